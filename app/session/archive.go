package session

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"kedge/algo"
	"kedge/algo/geom"
)

// These bound the memory that opening a session takes. Deflate packs zeros a thousandfold, and no shape a quarter as well.
const (
	maxUnpacked = 8 << 30
	// Any session may unpack to freeSize, and beyond that grow by maxRatio.
	freeSize = 64 << 20
	maxRatio = 250
	// The same holds for each array that sets its own length, as the points do that all other lengths follow from.
	freeArraySize = 8 << 20
)

// element is a type that arrays are stored as, little-endian.
type element interface {
	bool | uint8 | int32 | float32 | float64
}

// archiveWriter keeps its first error, so that a record can be written in one expression.
type archiveWriter struct {
	zip      *zip.Writer
	err      error
	pictures map[*geom.Picture]member
	// alignments and features are large and shared, so each is written once.
	alignments map[*algo.Alignment]*alignmentRecord
	features   map[*[]float32]member
	// quick and plain are kept from one member to the next, as making one takes longer than packing a small array.
	quick, plain *flate.Writer
}

func newArchiveWriter(w io.Writer) *archiveWriter {
	a := &archiveWriter{zip: zip.NewWriter(w), pictures: map[*geom.Picture]member{}}
	a.alignments, a.features = map[*algo.Alignment]*alignmentRecord{}, map[*[]float32]member{}
	a.quick, _ = flate.NewWriter(nil, flate.BestSpeed) // which fails only for an unknown level
	a.plain, _ = flate.NewWriter(nil, flate.HuffmanOnly)
	return a
}

func put[T element](a *archiveWriter, name string, values []T) member {
	if len(values) == 0 || a.err != nil {
		return ""
	}
	var data []byte
	data, a.err = binary.Append(nil, binary.LittleEndian, values)
	if a.err == nil {
		a.err = a.add(name, data)
	}
	return member(name)
}

// add packs a member less tightly than it could where that would break the reader's limits, so that whatever is saved opens.
func (a *archiveWriter) add(name string, data []byte) error {
	var packed bytes.Buffer
	for _, packer := range []*flate.Writer{a.quick, a.plain} {
		packed.Reset()
		packer.Reset(&packed)
		_, _ = packer.Write(data) // into memory
		_ = packer.Close()
		if len(data) <= maxRatio*packed.Len() {
			break
		}
	}
	const deflateVersion = 20
	w, err := a.zip.CreateRaw(&zip.FileHeader{
		Name: name, Method: zip.Deflate, CreatorVersion: deflateVersion, ReaderVersion: deflateVersion, CRC32: crc32.ChecksumIEEE(data),
		CompressedSize64: uint64(packed.Len()), UncompressedSize64: uint64(len(data)),
	})
	if err == nil {
		_, err = packed.WriteTo(w)
	}
	return err
}

// archiveReader keeps its first error, and then returns only empty arrays.
type archiveReader struct {
	files map[member]*zip.File
	// size is the archive's, and left what may still be unpacked.
	size, left int64
	err        error
}

func newArchiveReader(archive *zip.Reader, size int64) *archiveReader {
	a := &archiveReader{files: map[member]*zip.File{}, size: size, left: min(maxUnpacked, freeSize+maxRatio*size)}
	var claimed, packed float64
	for _, file := range archive.File {
		a.files[member(file.Name)] = file
		claimed, packed = claimed+float64(file.UncompressedSize64), packed+float64(file.CompressedSize64)
	}
	if packed > float64(size) {
		a.failf("its parts claim more bytes than the file has")
	}
	if claimed > float64(a.left) {
		a.failTooLarge()
	}
	return a
}

func (a *archiveReader) failTooLarge() {
	a.failf("it unpacks to more than the limit, which is %d GiB and, above %d MiB, %d times the packed size", maxUnpacked>>30, freeSize>>20, maxRatio)
}

func (a *archiveReader) failf(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

// anySize is the size of a member that sets its own.
const anySize = -1

// bytes unpacks a member, once its size is known to be right. Memory grows with the data that is there, whatever size the archive claims.
func (a *archiveReader) bytes(name member, size int) []byte {
	if name == "" || a.err != nil {
		return nil
	}
	file := a.files[name]
	switch {
	case file == nil:
		a.failf("%s is missing", name)
	case size != anySize && file.UncompressedSize64 != uint64(size):
		a.failf("%s has %d bytes, not %d", name, file.UncompressedSize64, size)
	case size == anySize && file.UncompressedSize64 > freeArraySize+maxRatio*file.CompressedSize64:
		a.failf("%s unpacks to more than the limit of %d times its packed size", name, maxRatio)
	case file.UncompressedSize64 > uint64(a.left): // one that is named again and again
		a.failTooLarge()
	}
	if a.err != nil {
		return nil
	}
	a.left -= int64(file.UncompressedSize64)
	data, err := unpack(file)
	if err != nil {
		a.failf("%s: %w", name, err)
		return nil
	}
	return data
}

func unpack(file *zip.File) ([]byte, error) {
	stream, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = stream.Close() }() // it was only read
	return io.ReadAll(stream)
}

// anyRows is the number of rows of an array that sets its own length.
const anyRows = -1

// get reads an array of rows × width values, or none if name is "".
func get[T element](a *archiveReader, name member, rows, width int) []T {
	var one T
	rowSize := width * binary.Size(one)
	data := a.bytes(name, max(rows*rowSize, anySize))
	if name == "" || a.err != nil {
		return nil
	}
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
