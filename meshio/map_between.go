package meshio

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// Between is a place between a shape's vertices, all counted from 0. It converts to algo.SurfacePoint.
type Between struct {
	// Triangle is -1 on a cloud, and with no counterpart. Vertices are -1 with no counterpart.
	Triangle int32
	Vertices [3]int32
	Weights  [3]float32
}

var noPlace = Between{Triangle: none, Vertices: [3]int32{none, none, none}}

// weightSlack is how far barycentric weights may be from summing to 1, or from being positive.
const weightSlack = 0.02

func areWeights(a, b, c float64) bool {
	return math.Abs(a+b+c-1) < weightSlack && min(a, b, c) > -weightSlack
}

// positionColumns is the number in a row of a triangle, its three vertices and their three weights.
const positionColumns = 7

// fillFromPositions reads such rows. Their vertices say where a place is, and the triangle only helps to tell the base.
func (x *indices) fillFromPositions(table *text.Table, shape *geom.Shape) error {
	x.custom, x.declared, x.between = BaseZero, BaseAuto, slices.Repeat([]Between{noPlace}, table.Rows)
	return x.fill(table.Rows, 1, func(row, _ int) (float64, error) {
		var numbers [4]int32
		for column := range numbers {
			value, err := indexAt(table, row, column)
			if err != nil {
				return 0, err
			}
			numbers[column] = none
			if number, isWhole := text.Whole(value); isWhole && number >= none && number <= math.MaxInt32 {
				numbers[column] = int32(number)
			} else if !math.IsNaN(value) {
				return 0, fmt.Errorf("line %d: %v is not a triangle's or a vertex's number, nor -1 for none", table.Line(row), value)
			}
		}
		p := Between{Triangle: numbers[0], Vertices: [3]int32(numbers[1:])}
		if p.Vertices == noPlace.Vertices {
			return none, nil
		}
		a, b, c := table.At(row, 4), table.At(row, 5), table.At(row, 6)
		if slices.Contains(p.Vertices[:], none) || !areWeights(a, b, c) {
			return 0, fmt.Errorf("line %d: a row of 7 numbers needs a triangle, 3 vertices, and 3 weights that sum to 1", table.Line(row))
		}
		p.Weights = [3]float32{float32(a), float32(b), float32(c)}
		x.between[row] = p
		if x.declared == BaseAuto {
			x.declared = baseShownBy(p, shape)
		}
		return float64(p.Vertices[slices.Index(p.Weights[:], slices.Max(p.Weights[:]))]), nil
	})
}

// baseShownBy returns the base that a row's numbers prove, if they do.
func baseShownBy(p Between, shape *geom.Shape) Base {
	switch {
	case slices.Contains(p.Vertices[:], 0):
		return BaseZero
	case shape == nil:
	case slices.Contains(p.Vertices[:], int32(len(shape.Points))):
		return BaseOne
	case p.Triangle >= 0 && int(p.Triangle) < len(shape.Triangles) && shape.Triangles[p.Triangle] == p.Vertices:
		return BaseZero
	case p.Triangle > 0 && int(p.Triangle) <= len(shape.Triangles) && shape.Triangles[p.Triangle-1] == [3]int32{p.Vertices[0] - 1, p.Vertices[1] - 1, p.Vertices[2] - 1}:
		return BaseOne
	}
	return BaseAuto
}

// zeroBasedBetween returns the places counted from 0, or an error for the first vertex out of range.
func (x indices) zeroBasedBetween(base Base, onto side) ([]Between, error) {
	if x.triangleBase != BaseAuto { // they were taken from the shape's own triangles
		return x.between, nil
	}
	first, places := int32(base-BaseZero), slices.Clone(x.between)
	for row := range places {
		p := &places[row]
		if *p == noPlace {
			continue
		}
		p.Triangle = max(p.Triangle-first, none)
		for k, v := range p.Vertices {
			if p.Vertices[k] -= first; v < first || int(v-first) >= onto.vertices {
				return nil, onto.outOfRange(x.place(row), v, first)
			}
		}
	}
	return places, nil
}

// WritePositions writes a line for each place, atomically: its triangle, its three vertices and their
// weights. Numbers count from base, and none is -1 in either.
func WritePositions(path string, places []Between, base int) error {
	numbered := func(index int32) int32 {
		if index == none {
			return index
		}
		return index + int32(base)
	}
	return writeEncoded(path, func(w *bufio.Writer) {
		for _, p := range places {
			_, _ = fmt.Fprintf(w, "%d %d %d %d %g %g %g\n", numbered(p.Triangle), // the writer keeps its error
				numbered(p.Vertices[0]), numbered(p.Vertices[1]), numbered(p.Vertices[2]), p.Weights[0], p.Weights[1], p.Weights[2])
		}
	})
}
