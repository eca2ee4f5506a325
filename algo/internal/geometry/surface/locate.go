package surface

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/spatial"
)

// Descend walks along edges from start to the vertex nearest to p. Staying on the surface
// keeps it off another limb that happens to be nearer in space.
func (s *Sheet) Descend(start int32, p geom.Vec) int32 {
	best, nearest := start, s.Points[start].Dist2(p)
	try := func(vertices []int32) {
		for _, v := range vertices {
			if d := s.Points[v].Dist2(p); d < nearest {
				best, nearest = v, d
			}
		}
	}
	for from := int32(-1); from != best; {
		from = best
		try(s.Graph.Row(from))
		if best == from {
			// Long, thin triangles make false minima, which a second ring gets past.
			for _, v := range s.Graph.Row(from) {
				try(s.Graph.Row(v))
			}
		}
	}
	return best
}

// Project returns the point nearest to p on the triangles at vertex v, or -1 if v has none.
func (s *Surface) Project(v int32, p geom.Vec) (triangle int32, weights [3]float64) {
	triangle, nearest := -1, math.Inf(1)
	for _, t := range s.Around.Row(v) {
		if w, d := spatial.OnTriangle(p, s.Corners(t)); d < nearest {
			triangle, weights, nearest = t, w, d
		}
	}
	return triangle, weights
}

// DescendFacing is [Sheet.Descend] for a point with a normal. A unit of difference between normals counts as the length given.
func (s *Sheet) DescendFacing(v int32, p, normal geom.Vec, length float64) int32 {
	lean := normal.Scale(2 * length * length)
	least := s.Points[v].Dist2(p) - s.Normals[v].Dot(lean)
	for from := int32(-1); from != v; {
		from = v
		for _, w := range s.Graph.Row(from) {
			cost := s.Points[w].Dist2(p) - s.Normals[w].Dot(lean)
			if cost < least {
				v, least = w, cost
			}
		}
	}
	return v
}
