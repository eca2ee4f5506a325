package gltf

import (
	"encoding/binary"
	"math"

	"kedge/algo/geom"
	"kedge/meshio/internal/scalar"
)

// AddFloats adds an attribute with so many values for each vertex, and returns its accessor.
func (e *Editor) AddFloats(values []float32, columns int) int {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // which fails only for types of no fixed size
	kind := map[int]string{2: "VEC2", 3: "VEC3", 4: "VEC4"}[columns]
	array := &Array{Rows: len(values) / columns, Columns: columns, data: data, kind: scalar.Float32, stride: 4 * columns}
	return e.addAttribute(Accessor{ComponentType: float, Type: kind}, array)
}

// AddVectors is AddFloats for positions and normals.
func (e *Editor) AddVectors(vectors []geom.Vec) int {
	values := make([]float32, 0, 3*len(vectors))
	for _, v := range vectors {
		values = append(values, float32(v.X), float32(v.Y), float32(v.Z))
	}
	return e.AddFloats(values, 3)
}

// AddRows adds some rows of one of the file's attributes, which has so many, in their own encoding.
func (e *Editor) AddRows(accessor, vertices int, rows []int32) int {
	from, err := e.file.Attribute(accessor, 1, vertices)
	if err != nil {
		e.fail(err)
		return 0
	}
	fill := padding(len(from.row(0)), 0)
	array := &Array{Rows: len(rows), Columns: from.Columns, kind: from.kind, stride: len(from.row(0)) + len(fill)}
	if e.grown += array.Rows * array.stride; e.isFull() {
		return 0
	}
	array.data = make([]byte, 0, array.Rows*array.stride)
	for _, row := range rows {
		array.data = append(append(array.data, from.row(int(row))...), fill...)
	}
	old := e.file.Accessors[accessor]
	return e.addAttribute(Accessor{ComponentType: old.ComponentType, Normalized: old.Normalized, Type: old.Type}, array)
}

// addAttribute states the bounds of any three columns, as the format demands them of positions.
func (e *Editor) addAttribute(accessor Accessor, array *Array) int {
	for column := 0; column < array.Columns && array.Columns == 3; column++ {
		low, high := math.MaxFloat32, -math.MaxFloat32
		for row := range array.Rows {
			if value := array.stored(row, column); value*0 == 0 {
				low, high = min(low, value), max(high, value)
			}
		}
		accessor.Min, accessor.Max = append(accessor.Min, low), append(accessor.Max, high)
	}
	accessor.Count, accessor.BufferView = array.Rows, new(e.addView(array.data, array.stride, vertexTarget))
	return e.Add("accessors", accessor)
}

// SetTriangles makes a primitive a list of triangles.
func (e *Editor) SetTriangles(primitive Object, triangles [][3]int32) {
	data := make([]byte, 0, 12*len(triangles))
	for i := range 3 * len(triangles) {
		data = binary.LittleEndian.AppendUint32(data, uint32(triangles[i/3][i%3]))
	}
	delete(primitive, "mode")
	primitive["indices"] = e.Add("accessors", Accessor{BufferView: new(e.addView(data, 0, indexTarget)), ComponentType: unsignedInt, Type: "SCALAR", Count: 3 * len(triangles)})
}
