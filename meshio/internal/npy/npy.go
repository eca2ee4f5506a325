// Package npy reads and writes NumPy's .npy files, versions 1 to 3, as far as
// they hold vectors and matrices of numbers, or vectors of words. Unlike the general libraries it
// allocates nothing on a header's word.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"kedge/meshio/internal/scalar"
)

const magic = "\x93NUMPY"

// Is reports whether data starts as an .npy file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

var (
	typeKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([iubf])([1248])['"]`)
	wordKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([US])([1-9]\d{0,5})['"]`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// Read returns the array as a matrix. Axes of length 1 are dropped, and a vector is a column.
func Read(data []byte) (scalar.Matrix, error) {
	var m scalar.Matrix
	header, body, err := cutHeader(data)
	if err != nil {
		return m, err
	}
	if match := typeKey.FindSubmatch(header); match != nil {
		m.BigEndian, m.Type = string(match[1]) == ">", scalar.Of(match[2][0], int(match[3][0]-'0'))
	}
	if m.Type == 0 {
		return m, noMatrixError("the NumPy array holds neither integers nor floats nor booleans: convert it with astype before saving")
	}
	m.Rows, m.Columns, err = dimensions(header, len(body), m.Type.Size())
	m.ColumnMajor, m.Data = orderKey.Match(header), body
	return m, err
}

// dimensions returns the header's shape, if so many items of some size fit into the body.
func dimensions(header []byte, bodySize, itemSize int) (rows, columns int, err error) {
	shape := shapeKey.FindSubmatch(header)
	if shape == nil {
		return 0, 0, errors.New("the NumPy header gives no shape")
	}
	var lengths []int
	room := bodySize / itemSize
	for _, word := range strings.FieldsFunc(string(shape[1]), func(r rune) bool { return r < '0' || r > '9' }) {
		length, err := strconv.Atoi(word)
		switch {
		case err != nil || length > room:
			return 0, 0, fmt.Errorf("the header claims an array of shape (%.60s), but only %d bytes follow: the file is cut off or the header is wrong", shape[1], bodySize)
		case length == 0:
			return 0, 0, noMatrixError("the NumPy array is empty")
		case length > 1:
			lengths, room = append(lengths, length), room/length
		}
	}
	if len(lengths) > 2 {
		return 0, 0, noMatrixError(fmt.Sprintf("the NumPy array has %d dimensions, not 1 or 2", len(lengths)))
	}
	if room == 0 {
		return 0, 0, errCutOff
	}
	lengths = append(lengths, 1, 1)
	return lengths[0], lengths[1], nil
}

// ReadWords returns a vector of strings, or nil for an array of anything else.
func ReadWords(data []byte) ([]string, error) {
	header, body, err := cutHeader(data)
	match := wordKey.FindSubmatch(header)
	if match == nil {
		return nil, err
	}
	size, _ := strconv.Atoi(string(match[3]))
	isWide := string(match[2]) == "U"
	if isWide {
		size *= 4
	}
	rows, columns, err := dimensions(header, len(body), size)
	if err != nil || columns > 1 {
		return nil, err
	}
	words := make([]string, rows)
	for i := range words {
		word := body[i*size:][:size]
		if isWide {
			var narrow []byte
			for letter := range slices.Chunk(word, 4) {
				narrow = utf8.AppendRune(narrow, rune(scalar.Int32.Read(letter, string(match[1]) == ">")))
			}
			word = narrow
		}
		words[i] = string(bytes.TrimRight(word, "\x00"))
	}
	return words, nil
}

// ErrNoMatrix matches the errors about a sound array that is no vector or matrix of numbers.
var ErrNoMatrix = errors.New("the array is no matrix of numbers")

type noMatrixError string

func (e noMatrixError) Error() string { return string(e) }
func (noMatrixError) Unwrap() error   { return ErrNoMatrix }

var errCutOff = errors.New("the file is cut off")

func cutHeader(data []byte) (header, body []byte, err error) {
	const lengthAt = len(magic) + 2 // after the major and minor version
	if len(data) < lengthAt+4 {
		return nil, nil, errCutOff
	}
	lengthType := scalar.Uint32
	switch version := data[len(magic)]; version {
	case 1:
		lengthType = scalar.Uint16
	case 2, 3:
	default:
		return nil, nil, fmt.Errorf("version %d of the NumPy format is unknown", version)
	}
	length, rest := lengthType.Read(data[lengthAt:], false), data[lengthAt+lengthType.Size():]
	if length > float64(len(rest)) {
		return nil, nil, errCutOff
	}
	return rest[:int(length)], rest[int(length):], nil
}

// Encode returns a file that holds a vector of int32.
func Encode(values []int32) []byte {
	data := header("<i4", fmt.Sprintf("(%d,)", len(values)))
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(v))
	}
	return data
}

// EncodeFloats returns a file that holds rows of float64, or a vector for one column.
func EncodeFloats(values []float64, columns int) []byte {
	shape := fmt.Sprintf("(%d,)", len(values))
	if columns > 1 {
		shape = fmt.Sprintf("(%d, %d)", len(values)/columns, columns)
	}
	data := header("<f8", shape)
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

func header(kind, shape string) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", kind, shape)
	const alignment, beforeHeader = 64, len(magic) + 4
	header += strings.Repeat(" ", alignment-1-(beforeHeader+len(header))%alignment) + "\n"
	data := binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(header)))
	return append(data, header...)
}
