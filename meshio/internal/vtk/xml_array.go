package vtk

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/text"
	"kedge/meshio/internal/unpack"
)

type xmlArray struct {
	Name       string `xml:"Name,attr"`
	Type       string `xml:"type,attr"`
	Format     string `xml:"format,attr"`
	Components int    `xml:"NumberOfComponents,attr"`
	Offset     int    `xml:"offset,attr"`
	Text       []byte `xml:",chardata"`
}

var xmlTypes = map[string]scalar.Type{
	"Int8": scalar.Int8, "UInt8": scalar.Uint8, "Int16": scalar.Int16, "UInt16": scalar.Uint16,
	"Int32": scalar.Int32, "UInt32": scalar.Uint32, "Int64": scalar.Int64, "UInt64": scalar.Uint64,
	"Float32": scalar.Float32, "Float64": scalar.Float64, "String": scalar.Uint8,
}

var errCutOff = errors.New("the data is cut off, or its header is wrong")

func (f *xmlFile) array(a xmlArray) (Array, error) {
	kind := xmlTypes[a.Type]
	if kind == 0 {
		return Array{}, fmt.Errorf("%.40q is not a VTK type of number", a.Type)
	}
	var from stream
	switch a.Format {
	case "ascii":
		return parseArray(a.Text)
	case "binary":
		from = stream{unread: bytes.Join(bytes.Fields(a.Text), nil), isBase64: true}
	case "appended":
		if a.Offset < 0 || a.Offset > len(f.appended) {
			return Array{}, errCutOff
		}
		from = stream{unread: f.appended[a.Offset:], isBase64: f.Appended.Encoding != "raw"}
	default:
		return Array{}, fmt.Errorf("%.40q is not a format of VTK's arrays", a.Format)
	}
	data, err := f.content(&from)
	return binaryArray(data, kind, f.ByteOrder == "BigEndian"), err
}

func parseArray(content []byte) (Array, error) {
	var values []float64
	for field := range bytes.FieldsSeq(content) {
		value, ok := text.ParseFloat(field)
		if !ok {
			return Array{}, fmt.Errorf("%s is not a number", text.Quote(field))
		}
		values = append(values, value)
	}
	return Array{parsed: values}, nil
}

// content reads an array's size and bytes or, with a compressor, its table of blocks and the blocks.
func (f *xmlFile) content(from *stream) ([]byte, error) {
	if f.Compressor == "" {
		size, err := f.sizes(from, 1)
		if err != nil {
			return nil, err
		}
		if err := f.spend(size[0]); err != nil {
			return nil, err
		}
		return from.take(size[0])
	}
	decompress := map[string]func([]byte, int) ([]byte, error){"vtkZLibDataCompressor": unpack.Zlib, "vtkLZ4DataCompressor": unpack.LZ4}[f.Compressor]
	if decompress == nil {
		return nil, fmt.Errorf("the compressor %.40q cannot be read: save the file with ZLib or LZ4", f.Compressor)
	}
	header, err := f.sizes(from, 3)
	if err != nil {
		return nil, err
	}
	blocks, blockSize, lastSize := header[0], header[1], header[2]
	packedSizes, err := f.sizes(from, blocks)
	if err != nil {
		return nil, err
	}
	if lastSize == 0 {
		lastSize = blockSize
	}
	if blocks > 0 {
		if err := f.spend((blocks-1)*blockSize + lastSize); err != nil {
			return nil, err
		}
	}
	var data []byte
	for i, packedSize := range packedSizes {
		size := blockSize
		if i == blocks-1 {
			size = lastSize
		}
		packed, err := from.take(packedSize)
		if err != nil {
			return nil, err
		}
		block, err := decompress(packed, size)
		if err != nil || len(block) != size {
			return nil, errors.New("the compressed data is damaged")
		}
		data = append(data, block...)
	}
	return data, nil
}

func (f *xmlFile) spend(size int) error {
	if size > f.budget {
		return unpack.ErrTooLarge
	}
	f.budget -= size
	return nil
}

func (f *xmlFile) sizes(from *stream, count int) ([]int, error) {
	kind := scalar.Uint32
	if f.HeaderType == "UInt64" {
		kind = scalar.Uint64
	}
	data, err := from.take(count * kind.Size())
	if err != nil {
		return nil, err
	}
	sizes := make([]int, count)
	for i := range sizes {
		sizes[i], _ = text.Whole(kind.Read(data[i*kind.Size():], f.ByteOrder == "BigEndian"))
	}
	return sizes, nil
}

// stream gives bytes that are raw or in base64. VTK pads the base64 of a header and starts
// afresh for the data, and other writers do not, so padding may come after any group of four.
type stream struct {
	unread, decoded []byte
	isBase64        bool
}

func (s *stream) take(size int) (data []byte, err error) {
	if !s.isBase64 {
		if size > len(s.unread) {
			return nil, errCutOff
		}
		data, s.unread = s.unread[:size], s.unread[size:]
		return data, nil
	}
	for len(s.decoded) < size {
		length := (size - len(s.decoded) + 2) / 3 * 4
		if length > len(s.unread) {
			return nil, errCutOff
		}
		if padding := bytes.IndexByte(s.unread[:length], '='); padding >= 0 {
			length = padding/4*4 + 4
		}
		s.decoded, err = base64.StdEncoding.AppendDecode(s.decoded, s.unread[:length])
		if err != nil {
			return nil, errors.New("the data is cut off, or is not base64")
		}
		s.unread = s.unread[length:]
	}
	data, s.decoded = s.decoded[:size:size], s.decoded[size:]
	return data, nil
}
