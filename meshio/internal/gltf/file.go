package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"kedge/meshio/internal/unpack"
)

const (
	glbMagic    = "glTF"
	jsonChunk   = "JSON"
	binaryChunk = "BIN\x00"
	headerSize  = 12
	// mostObjects bounds the JSON, each object of which becomes a record many times its size.
	mostObjects = 1_000_000
)

// IsBinary reports whether data starts as a GLB file does.
func IsBinary(data []byte) bool {
	return len(data) >= headerSize && bytes.HasPrefix(data, []byte(glbMagic)) && data[len(glbMagic)+1] == 0
}

// Is reports whether data is glTF, as JSON or as GLB.
func Is(data []byte) bool {
	return IsBinary(data) || bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("{")) && bytes.Contains(data, []byte(`"asset"`))
}

// File is a document and its buffers.
type File struct {
	Document
	// JSON and Binary are the document's text and, in a GLB file, the binary chunk.
	JSON, Binary []byte
	// Size is that of the file and of the other files that were loaded so far.
	Size int

	open   Opener
	loaded map[string][]byte
	parts  map[int][]byte
	// worlds and joints keep the transforms of nodes, and those of each skin's joints.
	worlds map[int]Affine
	joints map[int][]Affine
	// parents is nil until a transform is asked for.
	parents map[int]int
	spent   int
}

// Spend counts entries that were read against a limit, as nodes may use the same data any number of times.
func (f *File) Spend(entries int) error {
	const bytesPerEntry = 32 // about what one takes in memory
	f.spent += entries
	if f.spent > unpack.Limit(f.Size)/bytesPerEntry && f.spent > f.Size {
		return errRepeats
	}
	return nil
}

var errRepeats = errors.New("the scene repeats its data more often than the limit allows")

// Opener returns the content of another file that a document names.
type Opener func(document *Document, uri string) ([]byte, error)

// Parse reads a file. It calls open for the other files that it names, when they are needed.
func Parse(data []byte, open Opener) (*File, error) {
	f := &File{JSON: bytes.TrimPrefix(data, []byte("\ufeff")), Size: len(data), open: open}
	f.loaded, f.parts, f.worlds, f.joints = map[string][]byte{}, map[int][]byte{}, map[int]Affine{}, map[int][]Affine{}
	if IsBinary(data) {
		if err := f.readChunks(data); err != nil {
			return nil, err
		}
	}
	if bytes.Count(f.JSON, []byte("{")) > mostObjects {
		return nil, fmt.Errorf("the file has more than the limit of %d JSON objects", mostObjects)
	}
	err := json.Unmarshal(f.JSON, &f.Document)
	if version := f.Asset.Version; version != "" && !strings.HasPrefix(version, "2.") {
		return nil, fmt.Errorf("the file is of glTF version %.20q: convert it to 2.0", version)
	}
	if err != nil {
		return nil, fmt.Errorf("the glTF's JSON is cut off or damaged: %w", err)
	}
	for _, name := range f.ExtensionsRequired {
		if strings.HasSuffix(name, "_compression") {
			return nil, fmt.Errorf("the file needs the extension %.60q, which cannot be read: export it without that", name)
		}
	}
	return f, nil
}

func (f *File) readChunks(data []byte) error {
	errCutOff := errors.New("the GLB file is cut off")
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return fmt.Errorf("the file is of glTF version %d: convert it to 2.0", version)
	}
	length := int64(binary.LittleEndian.Uint32(data[8:]))
	if length > int64(len(data)) || length < headerSize {
		return errCutOff
	}
	f.JSON = nil
	for rest := data[headerSize:length]; len(rest) >= 8; {
		size, kind := int64(binary.LittleEndian.Uint32(rest)), string(rest[4:8])
		if size > int64(len(rest)-8) {
			return errCutOff
		}
		switch chunk := rest[8 : 8+size]; {
		case kind == jsonChunk && f.JSON == nil:
			f.JSON = bytes.TrimRight(chunk, "\x00")
		case kind == binaryChunk && f.Binary == nil:
			f.Binary = chunk
		}
		rest = rest[8+size:]
	}
	return nil
}

// Item returns the entry of a list at an index that the file gives.
func Item[T any](list []T, index int, kind string) (*T, error) {
	if index < 0 || index >= len(list) {
		return nil, fmt.Errorf("the file refers to %s %d, but has %d", kind, index, len(list))
	}
	return &list[index], nil
}

// IsDataURI reports whether a URI holds its content itself.
func IsDataURI(uri string) bool { return strings.HasPrefix(uri, "data:") }

// DataURI returns the URI that holds some bytes.
func DataURI(data []byte) string {
	return "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(data)
}

// Content returns what a URI holds or names.
func (f *File) Content(uri string) ([]byte, error) {
	if IsDataURI(uri) {
		_, encoded, _ := strings.Cut(uri, ";base64,")
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
		if err != nil {
			return nil, errors.New("a data URI is not base64")
		}
		return data, nil
	}
	if data, known := f.loaded[uri]; known {
		return data, nil
	}
	data, err := f.open(&f.Document, uri)
	if err != nil {
		return nil, fmt.Errorf("its data file %.200q: %w", uri, err)
	}
	f.loaded[uri], f.Size = data, f.Size+len(data)
	return data, nil
}

func (f *File) buffer(index int) ([]byte, error) {
	buffer, err := Item(f.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	if buffer.URI == "" {
		return f.Binary, nil
	}
	if f.parts[index] == nil {
		f.parts[index], err = f.Content(buffer.URI)
	}
	return f.parts[index], err
}

// View returns the bytes of a buffer view.
func (f *File) View(index int) ([]byte, error) {
	view, err := Item(f.BufferViews, index, "buffer view")
	if err != nil {
		return nil, err
	}
	data, err := f.buffer(view.Buffer)
	if err != nil {
		return nil, err
	}
	if view.ByteOffset < 0 || view.ByteLength < 0 || view.ByteOffset > len(data) || view.ByteLength > len(data)-view.ByteOffset {
		return nil, fmt.Errorf("buffer view %d reaches beyond the %d bytes of its buffer: the data is cut off or the file is damaged", index, len(data))
	}
	return data[view.ByteOffset:][:view.ByteLength], nil
}

// padding returns what extends some bytes to a multiple of four, as chunks and arrays must be aligned.
func padding(length int, with byte) []byte { return bytes.Repeat([]byte{with}, -length&3) }

// glb returns the file that holds a document's text and its binary chunk, whose length is a multiple of four.
func glb(text, data []byte) []byte {
	text = append(text, padding(len(text), ' ')...)
	number := func(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }
	return slices.Concat([]byte(glbMagic), number(2), number(headerSize+8+len(text)+8+len(data)),
		number(len(text)), []byte(jsonChunk), text, number(len(data)), []byte(binaryChunk), data)
}
