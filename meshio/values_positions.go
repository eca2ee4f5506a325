package meshio

import (
	"math"
	"slices"

	"kedge/algo/geom"
)

// mostRounding is how far a table may round positions, as a share of the diagonal.
const mostRounding = 0.01

// liesAtVertices reports whether each row's position is its vertex's, up to rounding, in LPS or in RAS.
func liesAtVertices(positions, points []geom.Vec, vertexAt func(row int) int) bool {
	reach := mostRounding * (&geom.Shape{Points: points}).Diagonal()
	return slices.ContainsFunc([]float64{1, -1}, func(sign float64) bool {
		agreeing := 0
		for row, p := range positions {
			if gap := points[vertexAt(row)].Dist(geom.Vec{X: sign * p.X, Y: sign * p.Y, Z: p.Z}); gap <= reach {
				agreeing++
			} else if gap*0 == 0 {
				return false
			}
		}
		return 2*agreeing > len(positions) // the others have no position
	})
}

// verticesAt returns a vertex of its own at each position, as for a table that was sorted, or nil if one has none.
func verticesAt(positions, points []geom.Vec) []int32 {
	const mostInCell, leastRounding = 256, 1e-3
	spacing := 1 / math.Sqrt(float64(len(points))) // about, as a share of the diagonal
	reach := min(mostRounding, max(leastRounding, spacing/5)) * (&geom.Shape{Points: points}).Diagonal()
	cellOf := func(p geom.Vec) geom.Vec {
		return geom.Vec{X: math.Floor(p.X / reach), Y: math.Floor(p.Y / reach), Z: math.Floor(p.Z / reach)}
	}
	free := map[geom.Vec][]int32{}
	for v, p := range points {
		if cell := cellOf(p); len(free[cell]) < mostInCell {
			free[cell] = append(free[cell], int32(v))
		}
	}
	vertices := make([]int32, len(positions))
	for row, p := range positions {
		best, gap := int32(none), reach
		for i := range 27 {
			for _, v := range free[cellOf(p).Add(geom.Vec{X: float64(i%3 - 1), Y: float64(i/3%3 - 1), Z: float64(i/9 - 1)})] {
				if distance := points[v].Dist(p); distance < gap {
					best, gap = v, distance
				}
			}
		}
		if best == none {
			return nil
		}
		cell := cellOf(points[best])
		vertices[row], free[cell] = best, slices.DeleteFunc(free[cell], func(v int32) bool { return v == best })
	}
	return vertices
}
