// Package matfile reads and writes the real, full matrices of MATLAB's level 5
// MAT-files, which save writes with -v6 and -v7.
package matfile

import (
	"bytes"
	"errors"
	"fmt"

	"kedge/meshio/internal/scalar"
	"kedge/meshio/internal/unpack"
)

const headerSize = 128

// The types of data elements.
const (
	typeInt8       = 1
	typeInt32      = 5
	typeUint32     = 6
	typeDouble     = 9
	typeMatrix     = 14
	typeCompressed = 15
)

var numberTypes = map[int]scalar.Type{
	typeInt8: scalar.Int8, 2: scalar.Uint8, 3: scalar.Int16, 4: scalar.Uint16, typeInt32: scalar.Int32, typeUint32: scalar.Uint32,
	7: scalar.Float32, typeDouble: scalar.Float64, 12: scalar.Int64, 13: scalar.Uint64,
}

// The classes of arrays; the numeric ones run from double to uint64.
const (
	classStruct = 2
	classDouble = 6
	classUint64 = 15
	complexFlag = 0x800
)

// Bounds on what is looked at, which keep hostile nesting cheap.
const (
	deepestStruct = 8
	longestName   = 64
	mostVariables = 10000
)

var (
	errHDF5 = errors.New("this is a MAT-file of version 7.3, or other HDF5 data, which cannot be read: " +
		"load it in MATLAB and save it again with save(filename, '-v7')")
	errOctave  = errors.New("this is Octave's own format, which cannot be read: load it in Octave and save it again with save('-v7', filename)")
	errCutOff  = errors.New("the MAT-file is cut off, or an element claims more than the file holds")
	errDamaged = errors.New("the MAT-file is damaged")
)

// Variable is a matrix, which may be a field of a struct.
type Variable struct {
	// Struct is the path of the struct with its final dot, as in "surface.", or "".
	Struct string
	Name   string
	scalar.Matrix
}

// Is reports whether data starts as the files do that MATLAB and Octave save.
func Is(data []byte) bool {
	return bytes.HasPrefix(data, []byte("MATLAB 5.0 MAT")) || foreignFormat(data) != nil ||
		len(data) >= headerSize && (string(data[124:headerSize]) == "\x00\x01IM" || string(data[124:headerSize]) == "\x01\x00MI")
}

func foreignFormat(data []byte) error {
	switch {
	case bytes.HasPrefix(data, []byte("MATLAB 7.3")), bytes.HasPrefix(data, []byte("\x89HDF\r\n")):
		return errHDF5
	case bytes.HasPrefix(data, []byte("Octave-1-")),
		bytes.HasPrefix(data, []byte("# Created by Octave")) && bytes.Count(data, []byte("# name: ")) > 1: // one matrix is a plain table
		return errOctave
	}
	return nil
}

type reader struct {
	bigEndian bool
	variables []Variable
}

// Read returns the file's matrices that are not empty, and passes over all else.
func Read(data []byte) ([]Variable, error) {
	if err := foreignFormat(data); err != nil {
		return nil, err
	}
	if len(data) < headerSize {
		return nil, errCutOff
	}
	r := reader{bigEndian: data[126] == 'M'}
	budget := unpack.Limit(len(data))
	for rest := data[headerSize:]; len(rest) > 0; {
		e, err := r.next(&rest)
		if err == nil && e.kind == typeCompressed {
			var unpacked []byte
			unpacked, err = unpack.Zlib(e.data, budget)
			if err == nil {
				budget -= len(unpacked)
				e, err = r.next(&unpacked)
			}
		}
		if err == nil {
			err = r.readArray(e, "", "", 0)
		}
		if err != nil {
			return nil, err
		}
	}
	return r.variables, nil
}

type element struct {
	kind int
	data []byte
}

func (r *reader) uint32(b []byte) uint32 { return uint32(scalar.Uint32.Read(b, r.bigEndian)) }

// next takes an element off the front of data.
func (r *reader) next(data *[]byte) (element, error) {
	b := *data
	if len(b) < 8 {
		return element{}, errCutOff
	}
	kind := r.uint32(b)
	if size := kind >> 16; size != 0 { // up to four bytes share the tag's eight
		if size > 4 {
			return element{}, errDamaged
		}
		*data = b[8:]
		return element{int(kind & 0xffff), b[4 : 4+size]}, nil
	}
	if int64(r.uint32(b[4:])) > int64(len(b)-8) {
		return element{}, errCutOff
	}
	end := 8 + int(r.uint32(b[4:]))
	*data = b[end:]
	if kind != typeCompressed {
		*data = b[min(len(b), (end+7)&^7):]
	}
	return element{int(kind), b[8:end]}, nil
}

// readArray reads a variable or, if field is set, a field of the struct at path.
func (r *reader) readArray(array element, path, field string, depth int) error {
	if array.kind != typeMatrix || len(array.data) == 0 {
		return nil
	}
	rest := array.data
	flags, err := r.next(&rest)
	if err != nil || len(flags.data) < 4 {
		return errDamaged
	}
	class := r.uint32(flags.data) & 0xff
	if class != classStruct && (class < classDouble || class > classUint64) || r.uint32(flags.data)&complexFlag != 0 {
		return nil
	}
	dimensions, err := r.next(&rest)
	if err != nil {
		return err
	}
	name, err := r.next(&rest)
	if err != nil {
		return err
	}
	if len(dimensions.data) != 8 { // not two dimensions
		return nil
	}
	if depth == 0 {
		field = cleanName(name.data)
	}
	rows, columns := uint64(r.uint32(dimensions.data)), uint64(r.uint32(dimensions.data[4:]))
	if rows*columns == 0 || class == classStruct && depth == deepestStruct {
		return nil
	}
	if class == classStruct {
		return r.readStructs(rest, path+field, rows*columns, depth+1)
	}
	// The numbers may be stored in a narrower type than the class.
	numbers, err := r.next(&rest)
	if err != nil {
		return err
	}
	t := numberTypes[numbers.kind]
	if t == 0 || rows*columns > uint64(len(numbers.data)/t.Size()) {
		return fmt.Errorf("%w: %s claims %d by %d numbers, but holds %d bytes", errDamaged, path+field, rows, columns, len(numbers.data))
	}
	if len(r.variables) == mostVariables {
		return fmt.Errorf("the MAT-file has more than the limit of %d matrices", mostVariables)
	}
	r.variables = append(r.variables, Variable{path, field, scalar.Matrix{
		Rows: int(rows), Columns: int(columns), Type: t, BigEndian: r.bigEndian, ColumnMajor: true, Data: numbers.data,
	}})
	return nil
}

func (r *reader) readStructs(rest []byte, name string, count uint64, depth int) error {
	length, err := r.next(&rest)
	if err != nil || len(length.data) < 4 {
		return errDamaged
	}
	fields, err := r.next(&rest)
	if err != nil || len(fields.data) == 0 {
		return err
	}
	nameSize := int(int32(r.uint32(length.data)))
	if nameSize <= 0 || len(fields.data)%nameSize != 0 {
		return errDamaged
	}
	for i := range count {
		path := name + "."
		if count > 1 {
			path = fmt.Sprintf("%s(%d).", name, i+1)
		}
		for start := 0; start < len(fields.data); start += nameSize {
			value, err := r.next(&rest)
			if err == nil {
				err = r.readArray(value, path, cleanName(fields.data[start:start+min(nameSize, longestName)]), depth)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// cleanName returns the identifier that a name starts with, which is safe to print.
func cleanName(name []byte) string {
	name = name[:min(len(name), longestName)]
	if end := bytes.IndexFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }); end >= 0 {
		name = name[:end]
	}
	return string(name)
}
