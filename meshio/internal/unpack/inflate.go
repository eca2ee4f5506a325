// Package unpack decompresses data without trusting it about its size.
package unpack

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
)

const (
	// MaxSize bounds the size of any file, packed or unpacked.
	MaxSize = 2<<30 - 1
	// Any file may unpack to freeSize. Beyond that it may grow by maxRatio, which
	// is ten times what geometry does.
	freeSize = 64 << 20
	maxRatio = 100
)

// ErrTooLarge is the answer to data that unpacks to more than its limit.
var ErrTooLarge = errors.New("the unpacked data is larger than the limit, which is 2 GiB and, above 64 MiB, 100 times the packed size")

// Limit returns the most that a file of some size may unpack to.
func Limit(packedSize int) int {
	return int(min(MaxSize, max(freeSize, maxRatio*int64(packedSize))))
}

// Gzip unpacks a gzip file to at most limit bytes.
func Gzip(packed []byte, limit int) ([]byte, error) {
	return inflate(limit, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(packed)) })
}

// Zlib unpacks a zlib stream to at most limit bytes.
func Zlib(packed []byte, limit int) ([]byte, error) {
	return inflate(limit, func() (io.Reader, error) { return zlib.NewReader(bytes.NewReader(packed)) })
}

// inflate measures a large stream before it allocates for it, so that one that
// is over the limit or damaged costs little memory.
func inflate(limit int, open func() (io.Reader, error)) ([]byte, error) {
	const keptSize = 8 << 20
	stream, err := open()
	if err != nil {
		return nil, damaged(err)
	}
	stream = io.LimitReader(stream, int64(limit)+1)
	data, err := io.ReadAll(io.LimitReader(stream, keptSize))
	if err != nil {
		return nil, damaged(err)
	}
	more, err := io.Copy(io.Discard, stream)
	switch {
	case err != nil:
		return nil, damaged(err)
	case int64(len(data))+more > int64(limit):
		return nil, ErrTooLarge
	case more == 0:
		return data, nil
	}
	if stream, err = open(); err != nil {
		return nil, damaged(err)
	}
	data = make([]byte, len(data)+int(more))
	_, err = io.ReadFull(stream, data)
	return data, err
}

func damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errors.New("the compressed data is cut off")
	}
	return fmt.Errorf("the compressed data is damaged: %w", err)
}
