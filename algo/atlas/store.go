package atlas

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"hash/crc32"
	"strings"
)

// Store keeps records under keys, which are made of lower-case letters, digits and hyphens. It must be safe for concurrent use.
type Store interface {
	// Load returns nil if there is no such record. One that is damaged is noticed, and made again.
	Load(key string) []byte
	// Save must replace a record whole or not at all.
	Save(key string, record []byte) error
}

// keyOf returns the key for a kind of record that depends on some facts.
func keyOf(kind string, facts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(facts, "\x00")))
	return kind + "-" + hex.EncodeToString(sum[:12])
}

// load returns nil unless the store, which may be nil, has the record, intact.
func load[T any](store Store, key string) *T {
	if store == nil {
		return nil
	}
	data, record := store.Load(key), new(T)
	if len(data) < crc32.Size || binary.LittleEndian.Uint32(data) != crc32.ChecksumIEEE(data[crc32.Size:]) {
		return nil
	}
	if gob.NewDecoder(bytes.NewReader(data[crc32.Size:])).Decode(record) != nil {
		return nil
	}
	return record
}

func save[T any](store Store, key string, record *T) error {
	if store == nil {
		return nil
	}
	buffer := bytes.NewBuffer(make([]byte, crc32.Size))
	if err := gob.NewEncoder(buffer).Encode(record); err != nil {
		return err
	}
	data := buffer.Bytes()
	binary.LittleEndian.PutUint32(data, crc32.ChecksumIEEE(data[crc32.Size:]))
	return store.Save(key, data)
}
