package gltf

import (
	"errors"
	"fmt"

	"kedge/algo/geom"
	"kedge/meshio/internal/scalar"
)

var (
	componentTypes = map[int]scalar.Type{
		5120: scalar.Int8, 5121: scalar.Uint8, 5122: scalar.Int16, 5123: scalar.Uint16, unsignedInt: scalar.Uint32, float: scalar.Float32,
	}
	// fullScale is the value that stands for 1 in a normalised accessor.
	fullScale = map[scalar.Type]float64{scalar.Int8: 127, scalar.Uint8: 255, scalar.Int16: 32767, scalar.Uint16: 65535}
	widths    = map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
)

// Array is the content of an accessor, which stays in its buffer.
type Array struct {
	Rows, Columns int

	// data is nil for an array of zeros.
	data   []byte
	kind   scalar.Type
	stride int
	scale  float64
	// replaced gives the row of replacements that stands in for a row of a sparse array.
	replaced     map[int]int
	replacements *Array
}

// At returns an element.
func (a *Array) At(row, column int) float64 {
	value := a.stored(row, column)
	if a.scale != 0 {
		return max(value/a.scale, -1)
	}
	return value
}

// Vec returns the first three elements of a row.
func (a *Array) Vec(row int) geom.Vec {
	return geom.Vec{X: a.At(row, 0), Y: a.At(row, 1), Z: a.At(row, 2)}
}

func (a *Array) values(row int) []float64 {
	values := make([]float64, a.Columns)
	for column := range values {
		values[column] = a.At(row, column)
	}
	return values
}

// stored returns an element before it is normalised.
func (a *Array) stored(row, column int) float64 {
	return a.kind.Read(a.row(row)[column*a.kind.Size():], false)
}

// zeros is as long as the longest row.
var zeros [64]byte

// row returns a row's bytes.
func (a *Array) row(row int) []byte {
	size := a.Columns * a.kind.Size()
	if other, isReplaced := a.replaced[row]; isReplaced {
		return a.replacements.row(other)
	}
	if a.data == nil {
		return zeros[:size]
	}
	return a.data[row*a.stride:][:size]
}

// Attribute returns an array that has a row for each of a primitive's vertices.
func (f *File) Attribute(accessor, leastColumns, vertices int) (*Array, error) {
	array, err := f.Array(accessor, leastColumns)
	if err == nil && array.Rows != vertices {
		return nil, fmt.Errorf("accessor %d has %d entries for %d vertices", accessor, array.Rows, vertices)
	}
	return array, err
}

// Array returns an accessor's content, which must have at least some columns.
func (f *File) Array(index, leastColumns int) (*Array, error) {
	accessor, err := Item(f.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	array, err := f.dense(*accessor)
	if err == nil && array.Columns < leastColumns {
		err = fmt.Errorf("it has %d components, not %d", array.Columns, leastColumns)
	}
	if err == nil && accessor.Sparse != nil {
		err = f.replace(array, *accessor)
	}
	if err != nil {
		return nil, fmt.Errorf("accessor %d: %w", index, err)
	}
	return array, nil
}

func (f *File) dense(accessor Accessor) (*Array, error) {
	a := &Array{Rows: accessor.Count, Columns: widths[accessor.Type], kind: componentTypes[accessor.ComponentType]}
	if a.Columns == 0 || a.kind == 0 || a.Rows <= 0 {
		return nil, errors.New("its type or its count is not valid")
	}
	if accessor.Normalized {
		a.scale = fullScale[a.kind]
	}
	if accessor.BufferView == nil {
		if a.Rows > f.Size {
			return nil, fmt.Errorf("it claims %d entries, but has no data", a.Rows)
		}
		return a, nil
	}
	data, err := f.View(*accessor.BufferView)
	if err != nil {
		return nil, err
	}
	rowSize := a.Columns * a.kind.Size()
	a.stride = max(f.BufferViews[*accessor.BufferView].ByteStride, rowSize)
	if offset := accessor.ByteOffset; offset < 0 || offset > len(data)-rowSize || a.Rows-1 > (len(data)-offset-rowSize)/a.stride {
		return nil, fmt.Errorf("it claims %d entries, but its buffer view has only %d bytes", a.Rows, len(data))
	}
	a.data = data[accessor.ByteOffset:]
	return a, nil
}

func (f *File) replace(a *Array, accessor Accessor) error {
	indices, values := accessor.Sparse.Indices, accessor.Sparse.Values
	indices.Count, indices.Type = accessor.Sparse.Count, "SCALAR"
	values.Count, values.Type, values.ComponentType, values.Normalized = indices.Count, accessor.Type, accessor.ComponentType, accessor.Normalized
	if indices.Count > a.Rows {
		return errors.New("it replaces more entries than it has")
	}
	rows, err := f.dense(indices)
	if err != nil {
		return err
	}
	a.replacements, err = f.dense(values)
	if err != nil {
		return err
	}
	a.replaced = make(map[int]int, rows.Rows)
	for i := range rows.Rows {
		a.replaced[int(rows.At(i, 0))] = i
	}
	return f.Spend(rows.Rows)
}
