package surface

import (
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// subdividing tunes [Surface.Subdivided]. Lengths are for a shape of unit area.
var subdividing = struct {
	// A mesh is coarse if the share mostly of its area is in triangles with an edge longer than long.
	mostly, long float64
	// Its edges are then halved until they are shorter than short, or until it has gained mostAdded vertices.
	short     float64
	mostAdded int
}{mostly: 0.15, long: 0.08, short: 0.025, mostAdded: 60_000}

// longestEdge returns the corner from which a triangle's longest edge leaves, and that edge's length.
func longestEdge(points []geom.Vec, c [3]int32) (corner int, length float64) {
	for k, v := range c {
		// Of edges that are equal but for rounding the first counts, in whatever pose the file is.
		if edge := points[v].Dist(points[c[(k+1)%3]]); edge > length*(1+1e-4) {
			corner, length = k, edge
		}
	}
	return corner, length
}

// IsCoarse reports whether a mesh has triangles so large that its vertices do not stand for its surface.
func (s *Surface) IsCoarse() bool {
	if s.IsCloud {
		return false
	}
	large := 0.0
	for _, c := range s.Triangles {
		if _, length := longestEdge(s.Points, c); length > subdividing.long {
			large += areaVector(s.Points, c).Len() / 2
		}
	}
	return large > subdividing.mostly*s.Area
}

// Subdivided returns the same surface with vertices added on its long edges. The old ones keep their numbers.
// A new one's FileVertex is the nearest corner of the triangle that it lies in.
func (s *Surface) Subdivided(ctx context.Context) *Surface {
	c := *s
	c.Points, c.Triangles, c.Rim = slices.Clone(s.Points), slices.Clone(s.Triangles), slices.Clone(s.Rim)
	c.FileVertex = slices.Clone(s.FileVertex)
	parents := linalg.Iota(len(s.Triangles))
	// The longest edges go first, so that a limit on the vertices leaves them evenly spread.
	for bound := 64 * subdividing.short; bound > 0.9*subdividing.short && len(c.Halved) < subdividing.mostAdded; bound /= 2 {
		work.Check(ctx)
		parents = c.halve(s, parents, bound)
	}
	c.FileTriangle, c.Share = linalg.Gather(s.FileTriangle, parents), linalg.Filled(len(parents), float32(1))
	c.Normals = VertexNormals(c.Points, c.Triangles)
	c.connect(ctx)
	return &c
}

// halve splits triangles at their longest edges until none is longer than a bound. Both triangles at an edge get the
// same vertex there. parents are the triangles of the first surface in which they lie.
func (s *Surface) halve(first *Surface, parents []int32, bound float64) []int32 {
	type middle struct{ vertex, sides int32 }
	middles, before := map[[2]int32]middle{}, int32(s.Len())
	for t := 0; t < len(s.Triangles); {
		c := s.Triangles[t]
		k, length := longestEdge(s.Points, c)
		if length <= bound {
			t++
			continue
		}
		a, b, apex := c[k], c[(k+1)%3], c[(k+2)%3]
		edge := [2]int32{min(a, b), max(a, b)}
		m, known := middles[edge]
		if !known {
			p, corners := s.Points[a].Add(s.Points[b]).Scale(0.5), first.Triangles[parents[t]]
			nearest := corners[0]
			for _, v := range corners {
				if p.Dist2(s.Points[v]) < p.Dist2(s.Points[nearest])*(1-1e-4) {
					nearest = v
				}
			}
			m.vertex = int32(s.Len())
			s.Points, s.FileVertex, s.Halved = append(s.Points, p), append(s.FileVertex, s.FileVertex[nearest]), append(s.Halved, edge)
		}
		middles[edge] = middle{m.vertex, m.sides + 1}
		s.Triangles[t] = [3]int32{a, m.vertex, apex}
		s.Triangles, parents = append(s.Triangles, [3]int32{m.vertex, b, apex}), append(parents, parents[t])
	}
	for _, edge := range s.Halved[len(s.Halved)-s.Len()+int(before):] {
		s.Rim = append(s.Rim, middles[edge].sides == 1 && s.Rim[edge[0]] && s.Rim[edge[1]])
	}
	return parents
}

// FromFile returns how many of the vertices are the file's. They come first.
func (s *Surface) FromFile() int { return s.Len() - len(s.Halved) }

// OnFileTriangle converts weights on a triangle to those on the corners of the file's triangle in which it lies.
func (s *Surface) OnFileTriangle(corners [3]int32, triangle int32, weights [3]float64) (converted [3]float64) {
	own, inner := s.Triangles[triangle], [3]int32{s.Inner[corners[0]], s.Inner[corners[1]], s.Inner[corners[2]]}
	var spread func(v int32, weight float64)
	spread = func(v int32, weight float64) {
		if added := int(v) - s.FromFile(); added >= 0 {
			spread(s.Halved[added][0], weight/2)
			spread(s.Halved[added][1], weight/2)
		} else if k := slices.Index(inner[:], v); k >= 0 {
			converted[k] += weight
		}
	}
	for k, v := range own {
		spread(v, weights[k])
	}
	return converted
}

// Rows returns a row for each vertex, given those of the file's. An added vertex has the mean of its edge's ends.
func (s *Surface) Rows(file [][]float32) [][]float32 {
	rows := linalg.Gather(file, s.FileVertex[:s.FromFile()])
	for _, edge := range s.Halved {
		row := slices.Clone(rows[edge[0]])
		for c, x := range rows[edge[1]] {
			row[c] = (row[c] + x) / 2
		}
		rows = append(rows, row)
	}
	return rows
}
