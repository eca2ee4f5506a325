package cloud

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// star builds a point's local mesh: the Delaunay triangles round it in its tangent plane,
// found as the dual of its Voronoi cell.
type star struct {
	cell, spare []corner
}

// corner is a vertex of the cell, with the neighbour whose bisector leaves it, or -1.
type corner struct {
	x, y      float64
	neighbour int32
}

// build cuts the cell of point i, within reach of it, with neighbours sorted by distance. The
// bisectors are those of their projections or, inSpace, of the points themselves, so that one on
// another sheet that projects nearby does not cut the cell.
func (s *star) build(points []geom.Vec, i int32, normal geom.Vec, neighbours []int32, reach float64, inSpace bool) {
	u, v := linalg.Tangents(normal)
	s.cell = append(s.cell[:0], corner{reach, reach, -1}, corner{-reach, reach, -1}, corner{-reach, -reach, -1}, corner{reach, -reach, -1})
	for _, j := range neighbours {
		offset := points[j].Sub(points[i])
		x, y, limit := offset.Dot(u), offset.Dot(v), offset.Dot(offset)/2
		if !inSpace {
			s.cut(x, y, (x*x+y*y)/2, j)
			continue
		}
		farthest := 0.0
		for _, c := range s.cell {
			farthest = max(farthest, c.x*c.x+c.y*c.y)
		}
		if limit > 2*farthest {
			break
		}
		s.cut(x, y, limit, j)
	}
}

// cut keeps the part of the cell where (x, y)·p ≤ limit.
func (s *star) cut(x, y, limit float64, neighbour int32) {
	kept := s.spare[:0]
	for k, a := range s.cell {
		b := s.cell[(k+1)%len(s.cell)]
		overA, overB := a.x*x+a.y*y-limit, b.x*x+b.y*y-limit
		if overA <= 0 {
			kept = append(kept, a)
		}
		if (overA <= 0) != (overB <= 0) {
			t := overA / (overA - overB)
			crossing := corner{a.x + t*(b.x-a.x), a.y + t*(b.y-a.y), a.neighbour}
			if overA <= 0 {
				crossing.neighbour = neighbour
			}
			kept = append(kept, crossing)
		}
	}
	s.cell, s.spare = kept, s.cell
}

// fan appends the pairs of neighbours that make a triangle, anticlockwise, with the point.
// It reports whether they leave a gap, as they do on a rim.
func (s *star) fan(pairs [][2]int32, reach float64) (_ [][2]int32, gap bool) {
	for k, c := range s.cell {
		before := s.cell[(k+len(s.cell)-1)%len(s.cell)].neighbour
		if before < 0 || c.neighbour < 0 || before == c.neighbour || math.Sqrt(c.x*c.x+c.y*c.y) > reach {
			gap = true
			continue
		}
		pairs = append(pairs, [2]int32{before, c.neighbour})
	}
	return pairs, gap
}
