package meshio

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// readOnto reads a file of numbers of a shape's vertices. Besides all that parseIndices takes,
// the rows may be a 0-based vertex and its position, as in the benchmark of Kim, Lipman and
// Funkhouser, or a triangle and three barycentric weights, with or without its three vertices between. The shape may be nil.
func readOnto(path string, shape *geom.Shape, base Base) (indices, error) {
	data, err := load(path)
	if err != nil {
		return indices{}, err
	}
	x, err := parseIndices(bytes.Clone(data))
	if err == nil {
		return x, nil
	}
	table, tableErr := decodeTable(data)
	if tableErr == nil && table.Columns == positionColumns && table.Rows > 1 && len(table.Counts) == 0 {
		x = indices{place: linePlace(table)}
		err = x.fillFromPositions(table, shape)
		return x, err
	}
	if tableErr != nil || table.Columns != 4 || len(table.Counts) > 0 {
		return x, err
	}
	x = indices{declared: BaseZero, place: linePlace(table)}
	if holdsWeights(table) && (shape == nil || strayRow(table, shape, 0) >= 0) {
		return x, x.fillFromTriangles(table, shape, base)
	}
	if extension(path) != ".vts" && (shape == nil || strayRow(table, shape, 0) >= 0) {
		return x, err
	}
	if shape != nil && strayRow(table, shape, 0) >= 0 && strayRow(table, shape, 1) < 0 {
		x.declared = BaseOne
	}
	return x, x.fill(table.Rows, 1, func(row, _ int) (float64, error) { return indexAt(table, row, 0) })
}

// holdsWeights reports whether the last three columns are barycentric weights, in each row that has a triangle.
func holdsWeights(table *text.Table) (found bool) {
	for row := range table.Rows {
		if areWeights(table.At(row, 1), table.At(row, 2), table.At(row, 3)) {
			found = true
		} else if table.At(row, 0) > 0 {
			return false
		}
	}
	return found
}

// strayRow returns the first row whose position is not that of its vertex, or -1.
func strayRow(table *text.Table, shape *geom.Shape, first int) int {
	reach := 1e-3 * shape.Diagonal()
	for row := range table.Rows {
		number, isWhole := text.Whole(table.At(row, 0))
		v, at := number-first, geom.Vec{X: table.At(row, 1), Y: table.At(row, 2), Z: table.At(row, 3)}
		if number != none && (!isWhole || v < 0 || v >= len(shape.Points) || !(shape.Points[v].Dist(at) <= reach)) {
			return row
		}
	}
	return -1
}

// fillFromTriangles takes each row's heaviest corner. Triangles count from 1, with 0 or
// -1 for none, unless the base is given or a triangle 0 has weights.
func (x *indices) fillFromTriangles(table *text.Table, shape *geom.Shape, base Base) error {
	if shape == nil || shape.IsCloud() {
		return fmt.Errorf("line %d: the rows are a triangle and three weights, which need the triangles of a mesh", table.Line(0))
	}
	for row := range table.Rows {
		if base == BaseAuto && table.At(row, 0) == 0 && table.At(row, 1)+table.At(row, 2)+table.At(row, 3) > 0.5 {
			base = BaseZero
		}
	}
	first := 1
	if base == BaseZero {
		first = 0
	}
	x.triangleBase, x.between = BaseZero+Base(first), slices.Repeat([]Between{noPlace}, table.Rows)
	return x.fill(table.Rows, 1, func(row, _ int) (float64, error) {
		value, err := indexAt(table, row, 0)
		number, _ := text.Whole(value)
		if err != nil || math.IsNaN(value) || number == none || number == first-1 {
			return none, err
		}
		if number < first || number-first >= len(shape.Triangles) {
			return 0, fmt.Errorf("line %d: triangle %v is out of the range %d to %d", table.Line(row), value, first, len(shape.Triangles)-1+first)
		}
		heaviest := 0
		x.between[row] = Between{Triangle: int32(number - first), Vertices: shape.Triangles[number-first]}
		for k := range 3 {
			x.between[row].Weights[k] = float32(table.At(row, 1+k))
			if table.At(row, 1+k) > table.At(row, 1+heaviest) {
				heaviest = k
			}
		}
		return float64(shape.Triangles[number-first][heaviest]), nil
	})
}
