package metrics_test

import (
	"math"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/metrics"
	"kedge/algo/transfer"
)

// onSquare returns a flat square, and where a function puts its vertices on itself.
func onSquare(t *testing.T, move func(geom.Vec) geom.Vec) (*algo.Surface, []algo.SurfacePoint) {
	t.Helper()
	square := shapetest.Grid(11)
	slices.Reverse(square.Triangles[17][:]) // a file may wind a triangle the other way
	surface, err := algo.NewSurface(square)
	if err != nil {
		t.Fatal(err)
	}
	locator, positions := transfer.NewLocator(square), make([]algo.SurfacePoint, len(square.Points))
	for v, p := range square.Points {
		positions[v], _ = locator.Closest(move(p))
	}
	return surface, positions
}

func TestFoldsAndStretchOfMapsOfASquare(t *testing.T) {
	for name, c := range map[string]struct {
		move    func(geom.Vec) geom.Vec
		scale   float64
		folds   metrics.FoldSummary
		stretch float64
	}{
		"identity": {func(p geom.Vec) geom.Vec { return p }, 0, metrics.FoldSummary{}, 1},
		"squeezed": {func(p geom.Vec) geom.Vec { return geom.Vec{X: p.X / 4, Y: p.Y} }, 0, metrics.FoldSummary{}, 4},
		"shrunk":   {func(p geom.Vec) geom.Vec { return p.Scale(0.25) }, 0, metrics.FoldSummary{Crushed: 200, Share: 1}, 4},
		"a part":   {func(p geom.Vec) geom.Vec { return p.Scale(0.25) }, 0.25, metrics.FoldSummary{}, 1},
		"mirrored": {func(p geom.Vec) geom.Vec { return geom.Vec{X: 1 - p.X, Y: p.Y} }, 0, metrics.FoldSummary{Mirrored: true}, 1},
		"folded":   {func(p geom.Vec) geom.Vec { return geom.Vec{X: math.Abs(p.X - 0.3), Y: p.Y} }, 0, metrics.FoldSummary{FaceDown: 60, Share: 0.3}, 1},
	} {
		square, positions := onSquare(t, c.move)
		laying, err := metrics.Lay(square, square, positions, c.scale)
		if err != nil {
			t.Fatal(err)
		}
		c.folds.Measured = 200
		if folds, stretch := laying.Summary(nil); folds != c.folds || math.Abs(stretch.Median-c.stretch)+math.Abs(stretch.Percentile95-c.stretch) > 1e-2 {
			t.Errorf("%s: %+v, %+v", name, folds, stretch)
		}
	}
}

func TestRoundTripsMeasureWhatComesBack(t *testing.T) {
	square, there := onSquare(t, func(p geom.Vec) geom.Vec { return p.Scale(0.5) })
	_, back := onSquare(t, func(p geom.Vec) geom.Vec { return geom.Vec{X: p.X, Y: p.Y / 2} })
	there[5] = metrics.AtVertices([]int32{algo.None})[0]
	trips, err := metrics.RoundTrips(square, square, there, back)
	if err != nil {
		t.Fatal(err)
	}
	for v, p := range square.Shape().Points {
		if want := math.Hypot(p.X/2, 3*p.Y/4); !(math.Abs(float64(trips[v])-want) < 1e-5) != (v == 5) {
			t.Errorf("vertex %d ends %g away, not %g", v, trips[v], want)
		}
	}
	if s := metrics.SummariseTrips(trips); s.Measured != 120 || math.Abs(s.Max-math.Hypot(0.5, 0.75)) > 1e-5 {
		t.Errorf("%+v", s)
	}
	stray := slices.Clone(there)
	stray[0].Vertices[1] = 121
	for _, bad := range [][]algo.SurfacePoint{there[1:], stray} {
		_, layErr := metrics.Lay(square, square, bad, 0)
		if _, err := metrics.RoundTrips(square, square, back, bad); err == nil || layErr == nil {
			t.Error("a map that does not fit the shapes is measured")
		}
	}
}
