// Package surface brings a mesh or a cloud into the one form that the matcher works on:
// repaired, connected, of unit area, on its principal axes, and numbered by position. That
// is what makes results independent of a file's pose, units and vertex order.
package surface

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

// Sheet is what meshes, clouds and their coarse proxies have in common.
type Sheet struct {
	Points, Normals []geom.Vec
	// Mass is the area that each point stands for; it is positive.
	Mass []float64
	// Graph is connected, and its rows are sorted.
	Graph *geodesic.Graph
	// Rim marks the points on a boundary.
	Rim []bool
}

// Len returns the number of points.
func (s *Sheet) Len() int { return len(s.Points) }

// Spacing returns the side of a square with the area that point v stands for.
func (s *Sheet) Spacing(v int32) float64 { return math.Sqrt(s.Mass[v]) }

// Surface is a prepared shape. It is never changed once made.
type Surface struct {
	Sheet
	Triangles [][3]int32
	// Share is how much each triangle counts: 1 on a mesh, less where a cloud's local meshes overlap.
	Share []float32
	// Around lists the triangles at each vertex.
	Around linalg.Pattern
	Area   float64
	// RimLength is the length of the boundary over the square root of the area.
	RimLength float64
	// Pieces is the number of large connected pieces that the graph's bridges join.
	Pieces  int
	IsCloud bool
	Frame   Frame
	Report  repair.Report

	// FileVertex and FileTriangle give the file's numbers; a triangle that the file lacks has -1.
	FileVertex, FileTriangle []int32
	// Inner gives, for each vertex of the file, the vertex here that stands for it: itself,
	// the one it was welded to, the nearest if it is unused, floats or is aside, or -1 if it is not finite.
	Inner []int32
	// Halved has the edge in whose middle each added vertex lies. Those come after the file's: see [Surface.Subdivided].
	Halved [][2]int32
	// Floating lists the file's vertices on the small pieces that were set aside.
	Floating []int32
	// Aside marks the file's vertices that are no part of the object: those ignored, and clutter.
	Aside []bool
}

// fromMesh returns nil if no triangle has an area.
func fromMesh(ctx context.Context, shape *geom.Shape, mesh *repair.Mesh) *Surface {
	s := &Surface{Report: mesh.Report, Triangles: mesh.Triangles, FileTriangle: mesh.FileTriangle}
	s.Share = linalg.Filled(len(s.Triangles), float32(1))
	s.Points = shape.Points
	work.Check(ctx)
	s.weigh()
	work.Check(ctx)
	if !(s.Area > 0) || math.IsInf(s.Area, 0) {
		return nil
	}
	used := make([]bool, len(shape.Points))
	for _, c := range s.Triangles {
		used[c[0]], used[c[1]], used[c[2]] = true, true, true
	}
	for v := range int32(len(used)) {
		if used[v] {
			s.FileVertex = append(s.FileVertex, v)
		} else if mesh.Floating[v] {
			s.Floating = append(s.Floating, v)
		}
	}
	s.place(ctx, shape, linalg.Gather(s.Mass, s.FileVertex), math.Sqrt(s.Area), mesh.Welded)
	s.renumberTriangles(ctx)
	s.Rim = make([]bool, s.Len())
	for _, edge := range mesh.Rim {
		from, to := s.Inner[edge[0]], s.Inner[edge[1]]
		s.Rim[from], s.Rim[to] = true, true
		s.RimLength += s.Points[from].Dist(s.Points[to])
	}
	work.Check(ctx)
	s.Normals = VertexNormals(s.Points, s.Triangles)
	s.connect(ctx)
	return s
}

func fromCloud(ctx context.Context, sifted *Sifted, method cloud.Method) *Surface {
	s := &Surface{IsCloud: true, Aside: sifted.Aside, Report: sifted.Report, FileVertex: sifted.kept}
	s.place(ctx, sifted.shape, linalg.Filled(len(sifted.kept), 1.0), typicalSpan(linalg.Gather(sifted.shape.Points, sifted.kept)), sifted.welded)
	mesh := cloud.Build(ctx, s.Points, method)
	s.Points, s.Normals, s.Rim, s.Triangles, s.Share = mesh.Points, mesh.Normals, mesh.Rim, mesh.Triangles, mesh.Share
	s.FileTriangle = linalg.Filled(len(s.Triangles), int32(-1))
	s.connect(ctx)
	if s.Area > 1e-12 {
		s = s.Scaled(1 / math.Sqrt(s.Area))
	}
	for v, onRim := range s.Rim {
		if onRim {
			s.RimLength += s.Spacing(int32(v))
		}
	}
	return s
}

// place moves the vertices in FileVertex into their frame, sorts them by position, and fills Inner.
func (s *Surface) place(ctx context.Context, shape *geom.Shape, weights []float64, unit float64, welded []int32) {
	s.Points = linalg.Gather(shape.Points, s.FileVertex)
	work.Check(ctx)
	s.Frame = principalFrame(s.Points, weights, unit)
	for i, p := range s.Points {
		s.Points[i] = s.Frame.FromFile(p)
	}
	tree := spatial.NewTree(ctx, s.Points)
	order, unsorted := tree.Order(), s.FileVertex
	s.Points, s.FileVertex = linalg.Gather(s.Points, order), linalg.Gather(unsorted, order)
	s.Inner = linalg.Invert(s.FileVertex, len(shape.Points))
	for v, p := range shape.Points {
		work.Tick(ctx, v)
		switch {
		case s.Inner[welded[v]] >= 0:
			s.Inner[v] = s.Inner[welded[v]]
		case p.IsFinite():
			s.Inner[v] = s.Inner[unsorted[tree.Closest(s.Frame.FromFile(p)).Index]]
		}
	}
}

// Scaled returns a copy that is larger by a factor, sharing all that stays the same.
func (s *Surface) Scaled(factor float64) *Surface {
	c := *s
	c.Points, c.Mass = make([]geom.Vec, s.Len()), make([]float64, s.Len())
	for i, p := range s.Points {
		c.Points[i], c.Mass[i] = p.Scale(factor), s.Mass[i]*factor*factor
	}
	c.Graph = geodesic.NewGraph(s.Graph.Pattern, c.Points)
	c.Area *= factor * factor
	c.Frame.Unit /= factor
	return &c
}

// Corners returns the positions of a triangle's corners.
func (s *Surface) Corners(t int32) [3]geom.Vec {
	c := s.Triangles[t]
	return [3]geom.Vec{s.Points[c[0]], s.Points[c[1]], s.Points[c[2]]}
}
