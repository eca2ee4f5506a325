package repair

import (
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
)

func add(s *geom.Shape, points ...geom.Vec) int32 {
	s.Points = append(s.Points, points...)
	return int32(len(s.Points) - len(points))
}

func TestEachDamageToASphereIsUndone(t *testing.T) {
	const vertices, triangles = 258, 512
	for name, c := range map[string]struct {
		damage func(s *geom.Shape)
		want   Report
	}{
		"none":   {func(*geom.Shape) {}, Report{}},
		"unused": {func(s *geom.Shape) { add(s, geom.Vec{X: 5}, geom.Vec{Y: 1e9}) }, Report{UnusedVertices: 2}},
		"soup": {func(s *geom.Shape) {
			points := s.Points
			s.Points = nil
			for t, c := range s.Triangles {
				v := add(s, points[c[0]], points[c[1]], points[c[2]])
				s.Triangles[t] = [3]int32{v, v + 1, v + 2}
			}
		}, Report{DuplicateVertices: 3*triangles - vertices}},
		"repeated and degenerate": {func(s *geom.Shape) {
			c := s.Triangles[9]
			s.Triangles = append(s.Triangles, c, [3]int32{c[2], c[1], c[0]}, [3]int32{4, 4, 7})
		}, Report{RepeatedTriangles: 2, DegenerateTriangles: 1}},
		"mostly inside out": {func(s *geom.Shape) {
			for t := range 400 {
				slices.Reverse(s.Triangles[t][:])
			}
		}, Report{FlippedTriangles: 400}},
		"fin": {func(s *geom.Shape) {
			s.Triangles = append(s.Triangles, [3]int32{s.Triangles[0][0], s.Triangles[0][1], add(s, geom.Vec{X: 1.1})})
		}, Report{NonManifoldEdges: 1, UnusedVertices: 1}},
		"floating": {func(s *geom.Shape) {
			v := add(s, geom.Vec{X: 2}, geom.Vec{X: 2.1}, geom.Vec{X: 2, Y: 0.1})
			s.Triangles = append(s.Triangles, [3]int32{v, v + 1, v + 2})
		}, Report{FloatingPieces: 1}},
		"holes that touch": {func(s *geom.Shape) { s.Triangles = slices.Delete(s.Triangles, 0, 2) }, Report{FilledHoles: 2}},
	} {
		t.Run(name, func(t *testing.T) {
			shape := shapetest.Sphere(3)
			c.damage(shape)
			mesh := Repair(t.Context(), shape, make([]bool, len(shape.Points)), FillHoles)
			if mesh.Report != c.want || len(mesh.Triangles) != triangles || len(mesh.Rim) != 0 {
				t.Errorf("%+v with %d triangles and %d rim edges, want %+v", mesh.Report, len(mesh.Triangles), len(mesh.Rim), c.want)
			}
			for _, c := range mesh.Triangles {
				if shape.Points[c[0]].Cross(shape.Points[c[1]]).Dot(shape.Points[c[2]]) <= 0 {
					t.Fatalf("triangle %v faces inward", c)
				}
			}
		})
	}
}

func TestAnInsideOutCapIsTurnedAndKeepsItsRim(t *testing.T) {
	shape := shapetest.Sphere(3)
	shape.Triangles = shape.Triangles[:256]
	for k := range shape.Triangles {
		slices.Reverse(shape.Triangles[k][:])
	}
	if mesh := Repair(t.Context(), shape, make([]bool, len(shape.Points)), FillHoles); mesh.Report.FlippedTriangles != 256 || len(mesh.Rim) != 32 {
		t.Errorf("%+v with %d rim edges", mesh.Report, len(mesh.Rim))
	}
}

func TestALoneSquareIsNoHole(t *testing.T) {
	if mesh := Repair(t.Context(), shapetest.Grid(2), make([]bool, 4), FillHoles); mesh.Report != (Report{}) || len(mesh.Rim) != 4 {
		t.Errorf("%+v with %d rim edges", mesh.Report, len(mesh.Rim))
	}
}
