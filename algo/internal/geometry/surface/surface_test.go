package surface

import (
	"math"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func TestASphereHasUnitAreaAndRadialNormals(t *testing.T) {
	for name, s := range map[string]*Surface{
		"mesh":  FromMesh(t.Context(), shapetest.Sphere(4), repair.FillHoles),
		"cloud": FromCloud(t.Context(), shapetest.Spiral(1500), cloud.Robust),
	} {
		mass := 0.0
		for v, p := range s.Points {
			mass += s.Mass[v]
			if s.Normals[v].Dot(p.Unit()) < 0.99 {
				t.Fatalf("%s: the normal at %v is %v", name, p, s.Normals[v])
			}
		}
		if math.Abs(mass-1) > 1e-9 || math.Abs(s.Frame.Unit/math.Sqrt(4*math.Pi)-1) > 0.01 || s.IsOpen() {
			t.Errorf("%s: mass %g, unit %g, rim %g", name, mass, s.Frame.Unit, s.RimLength)
		}
	}
}

func TestASquareHasItsPerimeterAsItsRim(t *testing.T) {
	s := FromMesh(t.Context(), shapetest.Grid(9), repair.FillHoles)
	if math.Abs(s.RimLength-4) > 1e-9 || !s.IsOpen() {
		t.Errorf("the rim is %g long", s.RimLength)
	}
}

func TestThePreparedFormIgnoresPoseUnitsAndOrder(t *testing.T) {
	shape := sample.FigureOfSize(800).Source
	want := FromMesh(t.Context(), shape, repair.FillHoles)
	for seed := range uint64(5) {
		disguised, number := shapetest.Disguised(shape, math.Pow(10, float64(seed)-2), shapetest.Random(seed))
		got := FromMesh(t.Context(), disguised, repair.FillHoles)
		if !slices.Equal(got.FileVertex, linalg.Gather(number, want.FileVertex)) || !slices.Equal(got.Triangles, want.Triangles) {
			t.Fatalf("seed %d: the numbering differs", seed)
		}
		for v, p := range got.Points {
			if p.Dist(want.Points[v]) > 1e-9 || got.Frame.FromFile(disguised.Points[got.FileVertex[v]]).Dist(p) > 1e-9 || got.Frame.FromFile(got.Frame.ToFile(p)).Dist(p) > 1e-9 {
				t.Fatalf("seed %d: vertex %d is at %v, want %v", seed, v, p, want.Points[v])
			}
		}
	}
}

func TestPiecesAreJoinedWhereTheyComeClosest(t *testing.T) {
	shape := shapetest.Sphere(2)
	n := int32(len(shape.Points))
	for _, p := range shape.Points[:n] {
		shape.Points = append(shape.Points, p.Add(geom.Vec{X: 3}))
	}
	for _, c := range slices.Clone(shape.Triangles) {
		shape.Triangles = append(shape.Triangles, [3]int32{c[0] + n, c[1] + n, c[2] + n})
	}
	s := FromMesh(t.Context(), shape, repair.FillHoles)
	const east, west = 0, 2 // the octahedron's corners on X
	gap := float64(geodesic.NewSearch(s.Graph).Between(s.Inner[east], s.Inner[n+west])) * s.Frame.Unit
	if s.Pieces != 2 || math.Abs(gap-1) > 1e-5 {
		t.Errorf("%d pieces, %g apart", s.Pieces, gap)
	}
}

func TestDescendAndProjectFindTheNearestPointOfAPlane(t *testing.T) {
	s, random := FromMesh(t.Context(), shapetest.Grid(12), repair.FillHoles), shapetest.Random(1)
	for range 100 {
		foot := geom.Vec{X: random.Float64(), Y: random.Float64()}
		p := s.Frame.FromFile(foot.Add(geom.Vec{Z: 0.1}))
		triangle, weights := s.Project(s.Descend(random.Int32N(144), p), p)
		var got geom.Vec
		for k, corner := range s.Corners(triangle) {
			got = got.AddScaled(weights[k], corner)
		}
		if s.Frame.ToFile(got).Dist(foot) > 1e-9 {
			t.Fatalf("%v was projected to %v", foot, s.Frame.ToFile(got))
		}
	}
}
