package atlas

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"hash/crc32"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Store keeps records under keys, which are made of lower-case letters, digits and hyphens. It must be safe for concurrent use.
type Store interface {
	// Load returns nil if there is no such record. One that is damaged is noticed, and made again.
	Load(key string) []byte
	// Save must replace a record whole or not at all.
	Save(key string, record []byte) error
}

// records is a store, which may be nil, with the keys that have been asked for.
type records struct {
	store Store
	mutex sync.Mutex
	keys  map[string]bool
}

// keyOf returns the key for a kind of record that depends on some facts.
func keyOf(kind string, facts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(facts, "\x00")))
	return kind + "-" + hex.EncodeToString(sum[:12])
}

func (r *records) use(key string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.keys[key] = true
}

func (r *records) used() []string { return slices.Sorted(maps.Keys(r.keys)) }

// load returns nil unless the store has the record, intact.
func load[T any](r *records, key string) *T {
	if r.store == nil {
		return nil
	}
	r.use(key)
	data, record := r.store.Load(key), new(T)
	if len(data) < crc32.Size || binary.LittleEndian.Uint32(data) != crc32.ChecksumIEEE(data[crc32.Size:]) {
		return nil
	}
	if gob.NewDecoder(bytes.NewReader(data[crc32.Size:])).Decode(record) != nil {
		return nil
	}
	return record
}

func save[T any](r *records, key string, record *T) error {
	if r.store == nil {
		return nil
	}
	r.use(key)
	buffer := bytes.NewBuffer(make([]byte, crc32.Size))
	if err := gob.NewEncoder(buffer).Encode(record); err != nil {
		return err
	}
	data := buffer.Bytes()
	binary.LittleEndian.PutUint32(data, crc32.ChecksumIEEE(data[crc32.Size:]))
	return r.store.Save(key, data)
}
