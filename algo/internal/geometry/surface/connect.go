package surface

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

// renumberTriangles puts the triangles on the inner vertex numbers, in an order that
// follows from those alone.
func (s *Surface) renumberTriangles(ctx context.Context) {
	for t, c := range s.Triangles {
		c = [3]int32{s.Inner[c[0]], s.Inner[c[1]], s.Inner[c[2]]}
		for c[0] > min(c[1], c[2]) {
			c = [3]int32{c[1], c[2], c[0]}
		}
		s.Triangles[t] = c
	}
	byFirst := linalg.Group(ctx, s.Len(), func(add func(row, entry int32)) {
		for t, c := range s.Triangles {
			add(c[0], int32(t))
		}
	})
	for v := range int32(s.Len()) {
		work.Tick(ctx, v)
		slices.SortFunc(byFirst.Row(v), func(a, b int32) int { return slices.Compare(s.Triangles[a][1:], s.Triangles[b][1:]) })
	}
	s.Triangles, s.FileTriangle = linalg.Gather(s.Triangles, byFirst.Index), linalg.Gather(s.FileTriangle, byFirst.Index)
}

// weigh fills Mass and Area.
func (s *Surface) weigh() {
	s.Mass, s.Area = make([]float64, s.Len()), 0
	for t, c := range s.Triangles {
		area := areaVector(s.Points, c).Len() / 2 * float64(s.Share[t])
		s.Area += area
		for _, v := range c {
			s.Mass[v] += area / 3
		}
	}
	for v, mass := range s.Mass {
		s.Mass[v] = max(mass, 1e-6*s.Area/float64(s.Len()), 1e-200)
	}
}

func areaVector(points []geom.Vec, c [3]int32) geom.Vec {
	return points[c[1]].Sub(points[c[0]]).Cross(points[c[2]].Sub(points[c[0]]))
}

// VertexNormals returns area-weighted unit normals.
func VertexNormals(points []geom.Vec, triangles [][3]int32) []geom.Vec {
	normals := make([]geom.Vec, len(points))
	for _, c := range triangles {
		normal := areaVector(points, c)
		for _, v := range c {
			normals[v] = normals[v].Add(normal)
		}
	}
	for v, normal := range normals {
		normals[v] = normal.Unit()
		if normals[v] == (geom.Vec{}) {
			normals[v].Z = 1
		}
	}
	return normals
}

// connect derives the masses and the graph from the triangles.
func (s *Surface) connect(ctx context.Context) {
	work.Check(ctx)
	s.weigh()
	s.Around = linalg.Group(ctx, s.Len(), func(add func(row, entry int32)) {
		for t, c := range s.Triangles {
			for _, v := range c {
				add(v, int32(t))
			}
		}
	})
	bridges := s.bridges(ctx)
	edges := linalg.Symmetric(ctx, s.Len(), func(add func(i, j int32)) {
		for _, c := range s.Triangles {
			add(c[0], c[1])
			add(c[1], c[2])
			add(c[2], c[0])
		}
		for _, bridge := range bridges {
			add(bridge[0], bridge[1])
		}
	})
	s.Graph = geodesic.NewGraph(edges, s.Points)
}

// bridges returns edges that join the pieces where they come closest, so that every
// distance is finite, and counts the large pieces.
func (s *Surface) bridges(ctx context.Context) (bridges [][2]int32) {
	pieces := s.pieces().Members()
	slices.SortStableFunc(pieces, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	for s.Pieces = 1; s.Pieces < len(pieces) && len(pieces[s.Pieces]) > s.Len()/50; {
		s.Pieces++
	}
	joined := slices.Clone(pieces[0])
	for next := 1; next < len(pieces); next++ {
		work.Check(ctx)
		tree := spatial.NewTree(ctx, linalg.Gather(s.Points, joined))
		closest := func(piece []int32) (bridge [2]int32, gap float64) {
			gap = math.Inf(1)
			for _, v := range piece {
				if hit := tree.Closest(s.Points[v]); hit.Dist2 < gap {
					bridge, gap = [2]int32{v, joined[hit.Index]}, hit.Dist2
				}
			}
			return bridge, gap
		}
		if next >= s.Pieces { // the small pieces hang on the large ones
			for _, piece := range pieces[next:] {
				bridge, _ := closest(piece)
				bridges = append(bridges, bridge)
			}
			break
		}
		bridge, gap := closest(pieces[next])
		for other := next + 1; other < s.Pieces; other++ {
			if b, g := closest(pieces[other]); g < gap {
				bridge, gap, pieces[next], pieces[other] = b, g, pieces[other], pieces[next]
			}
		}
		bridges, joined = append(bridges, bridge), append(joined, pieces[next]...)
	}
	return bridges
}
