package algo_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func TestASurfaceAnswersInItsShapesOwnTerms(t *testing.T) {
	square, number := shapetest.Disguised(shapetest.Grid(11), 5, shapetest.Random(1))
	s, corner := newSurface(t, square), number[0]
	distances := s.Distances(corner)
	for name, c := range map[string][2]float64{
		"area":              {s.Area(), 25},
		"vertex areas":      {floats.Sum(s.VertexAreas()), 25},
		"along a side":      {distances[number[10]], 5},
		"along the edges":   {s.PairDistances([]int32{corner}, []int32{number[120]})[0], 5 * math.Sqrt2},
		"across the edges":  {s.Diameter(), 10},
		"ball":              {float64(len(s.Ball(corner, 0.75))), 4},
		"spacing":           {s.Spacing()[number[60]], (4*0.5 + 2*0.5*math.Sqrt2) / 6},
		"normal to an edge": {s.Normals()[corner].Dot(square.Points[number[13]].Sub(square.Points[corner])), 0},
	} {
		if math.Abs(c[0]-c[1]) > 1e-4 {
			t.Errorf("%s: %g, want %g", name, c[0], c[1])
		}
	}
}

func TestRepairsAreListed(t *testing.T) {
	shape := shapetest.Sphere(2)
	if got := newSurface(t, shape).Repairs().String(); got != "" {
		t.Errorf("a clean shape has %q", got)
	}
	shape.Points, shape.Triangles = append(slices.Clone(shape.Points), geom.Vec{}, geom.Vec{X: 2}), shape.Triangles[1:]
	if got, want := newSurface(t, shape).Repairs().String(), "set aside 2 unused vertices, filled 1 small hole"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPartialIsSuggestedForPartsOnly(t *testing.T) {
	slow(t)
	patch := sample.Patch()
	whole, cloud, cut := newSurface(t, patch.Target), newSurface(t, asCloud(patch.Target)), newSurface(t, patch.Source)
	if got := algo.SuggestPartial(whole, cloud) + algo.SuggestPartial(cut, cut); got != "" {
		t.Errorf("got %q for shapes that are alike", got)
	}
	if got := algo.SuggestPartial(cloud, cut); !strings.HasPrefix(got, "The target") {
		t.Errorf("got %q for a cut target", got)
	}
	if got := algo.SuggestPartial(newSurface(t, asCloud(patch.Source)), whole); !strings.HasPrefix(got, "The source") {
		t.Errorf("got %q for a cut cloud", got)
	}
}
