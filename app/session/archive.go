package session

import (
	"archive/zip"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
)

// maxUnpacked bounds the memory that opening a session takes.
const maxUnpacked = 8 << 30

// element is a type that arrays are stored as, little-endian.
type element interface {
	bool | uint8 | int32 | float32 | float64
}

// archiveWriter keeps its first error, so that a record can be written in one expression.
type archiveWriter struct {
	zip *zip.Writer
	err error
}

func newArchiveWriter(w io.Writer) *archiveWriter {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(out, flate.BestSpeed)
	})
	return &archiveWriter{zip: archive}
}

func put[T element](a *archiveWriter, name string, values []T) member {
	if len(values) == 0 || a.err != nil {
		return ""
	}
	var w io.Writer
	w, a.err = a.zip.Create(name)
	if a.err == nil {
		a.err = binary.Write(w, binary.LittleEndian, values)
	}
	return member(name)
}

// archiveReader keeps its first error, and then returns only empty arrays.
type archiveReader struct {
	zip      *zip.Reader
	unpacked int64
	err      error
}

func (a *archiveReader) failf(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

// bytes unpacks a member. Memory grows with the data that is there, whatever size the archive claims.
func (a *archiveReader) bytes(name member) []byte {
	if name == "" || a.err != nil {
		return nil
	}
	file, err := a.zip.Open(string(name))
	if err != nil {
		a.failf("%s is missing", name)
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	if info, err := file.Stat(); err != nil || info.Size() < 0 || info.Size() > maxUnpacked-a.unpacked {
		a.failf("it unpacks to more than %d GiB", maxUnpacked>>30)
		return nil
	}
	data, err := io.ReadAll(file)
	if err != nil {
		a.failf("%s: %w", name, err)
		return nil
	}
	a.unpacked += int64(len(data))
	return data
}

// anyRows is the number of rows of an array that sets its own length.
const anyRows = -1

// get reads an array of rows × width values, or none if name is "".
func get[T element](a *archiveReader, name member, rows, width int) []T {
	data := a.bytes(name)
	if name == "" || a.err != nil {
		return nil
	}
	var one T
	rowSize := width * binary.Size(one)
	if rows == anyRows {
		rows = len(data) / rowSize
	}
	if len(data) != rows*rowSize {
		a.failf("%s has %d bytes, not %d", name, len(data), rows*rowSize)
		return nil
	}
	values := make([]T, rows*width)
	if _, err := binary.Decode(data, binary.LittleEndian, values); err != nil {
		a.failf("%s: %w", name, err)
	}
	return values
}

// flatten lays out width values for each item.
func flatten[Item any, T element](items []Item, width int, fill func(Item, []T)) []T {
	values := make([]T, len(items)*width)
	for i, item := range items {
		fill(item, values[i*width:(i+1)*width])
	}
	return values
}

// gather is the inverse of flatten.
func gather[Item any, T element](values []T, width int, build func([]T) Item) []Item {
	if len(values) == 0 {
		return nil
	}
	items := make([]Item, len(values)/width)
	for i := range items {
		items[i] = build(values[i*width : (i+1)*width])
	}
	return items
}
