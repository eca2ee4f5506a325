package proxy

import (
	"math"
	"slices"
	"testing"

	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// radius is that of the sphere of unit area.
var radius = 1 / math.Sqrt(4*math.Pi)

func sphere(t *testing.T) *Proxy {
	t.Helper()
	return New(t.Context(), surface.FromMesh(t.Context(), shapetest.Sphere(6), repair.FillHoles), 1)
}

func TestLevelsAreNestedAndShareOutTheArea(t *testing.T) {
	p := sphere(t)
	for _, l := range []*Level{p.Coarse, p.Mid, p.Fine} {
		mass := 0.0
		for i, v := range l.Vertices {
			mass += l.Mass[i]
			if l.Cell[v] != int32(i) {
				t.Fatalf("node %d lies in the cell of %d", i, l.Cell[v])
			}
		}
		for v, node := range l.Cell {
			if p.Surface.Points[v].Dist(l.Points[node]) > 1.1*l.Step {
				t.Fatalf("vertex %d is more than a step from its node", v)
			}
		}
		if math.Abs(mass-1) > 1e-9 || !slices.Equal(l.Vertices, p.Fine.Vertices[:l.Len()]) {
			t.Errorf("the level of %d nodes has an area of %g, or is no part of the finest", l.Len(), mass)
		}
	}
}

func TestTheTableHoldsGreatCircles(t *testing.T) {
	p, random := sphere(t), shapetest.Random(1)
	for range 500 {
		i, j := random.Int32N(int32(p.Table.Nodes)), random.Int32N(int32(p.Table.Nodes))
		from, to := p.Coarse.Points[i].Unit(), p.Coarse.Points[j].Unit()
		angle := math.Acos(max(-1, min(1, from.Dot(to))))
		if got := float64(p.Table.Distance(i, j)); math.Abs(got-radius*angle) > 0.03*radius*angle+0.1*p.Mid.Step {
			t.Fatalf("nodes %d and %d are %g apart, want %g", i, j, got, radius*angle)
		}
		u, v := linalg.Tangents(p.Mid.Normals[i])
		x, y := p.Table.Direction(i, j)
		away := from.Scale(from.Dot(to)).Sub(to).Unit()
		if got := u.Scale(float64(x)).AddScaled(float64(y), v); angle > 0.3 && angle < 2.5 && got.Dot(away) < 0.8 {
			t.Fatalf("at node %d the way from %d is %v, want %v", i, j, got, away)
		}
	}
}

func TestASphereHasItsGirthAndNoRelief(t *testing.T) {
	l := sphere(t).Coarse
	want := curvature.girth * math.Asinh(1/radius/curvature.gentle)
	for i := range l.Len() {
		row := l.Features.Row(i)
		if math.Abs(float64(row[Girth])/want-1) > 0.1 || math.Abs(float64(row[Relief])) > 0.01 || math.Abs(float64(row[Detail])) > 0.01 {
			t.Fatalf("node %d has the features %v; its girth should be %g", i, row, want)
		}
	}
}

func TestSmoothingKeepsTheMeanAndDampsAHarmonicByItsEigenvalue(t *testing.T) {
	const length = 0.15
	l := sphere(t).Mid
	values := make([]float64, l.Len())
	for i, p := range l.Points {
		values[i] = 5 + p.Z/radius
	}
	damping := 1 / (1 + length*length*2/(radius*radius))
	iterated := l.BlurredOnce(t.Context(), length, values)
	for i, got := range l.Blurred(t.Context(), length, values) {
		if want := 5 + damping*(values[i]-5); math.Abs(got-want) > 0.05 || math.Abs(iterated[i]-got) > 0.01 {
			t.Fatalf("node %d has %g, and by iteration %g, want %g", i, got, iterated[i], want)
		}
	}
}

func TestAMirroredProxyIsThatOfTheMirroredSurface(t *testing.T) {
	s := surface.FromMesh(t.Context(), sample.FigureOfSize(1500).Source, repair.FillHoles)
	got, want := New(t.Context(), s, 1).Mirrored(s.Mirrored()), New(t.Context(), s.Mirrored(), 1)
	for i := range int32(want.Table.Nodes) {
		x, y := got.Table.Direction(i, 0)
		wantX, wantY := want.Table.Direction(i, 0)
		if math.Hypot(float64(x-wantX), float64(y-wantY)) > 1e-4 || got.Coarse.Tangents[i][1].Dist(want.Coarse.Tangents[i][1]) > 1e-9 {
			t.Fatalf("node %d has the direction (%g, %g), want (%g, %g)", i, x, y, wantX, wantY)
		}
	}
}
