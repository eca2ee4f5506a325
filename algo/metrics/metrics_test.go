package metrics_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
)

// side is the number of vertices along a test square: vertex x + side·y is at (x, y) times the spacing.
const side = 11

// square returns a flat square. Its cells are cut along the rising
// diagonal, so the other two corners are the furthest apart: twice the width.
func square(tb testing.TB, spacing float64) *algo.Surface {
	tb.Helper()
	shape := &geom.Shape{}
	for v := range int32(side * side) {
		x, y := v%side, v/side
		shape.Points = append(shape.Points, geom.Vec{X: float64(x), Y: float64(y)}.Scale(spacing))
		if x < side-1 && y < side-1 {
			shape.Triangles = append(shape.Triangles, [3]int32{v, v + 1, v + side + 1}, [3]int32{v, v + side + 1, v + side})
		}
	}
	surface, err := algo.NewSurface(shape)
	if err != nil {
		tb.Fatal(err)
	}
	return surface
}

func compare(tb testing.TB, target *algo.Surface, mapping, truth []int32) *metrics.Errors {
	tb.Helper()
	errs, err := metrics.Compare(target, mapping, truth)
	if err != nil {
		tb.Fatal(err)
	}
	return errs
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-5*math.Abs(b) }

func TestErrorsOnASquareInAnyUnits(t *testing.T) {
	// The answers are off by nothing, 1, 3 and the diagonal of 2 cells; the last has no truth.
	truth := []int32{5, 0, 0, 0, algo.None}
	mapping := []int32{5, 1, 3 * side, 2*side + 2, 7}
	mean, median := (4+2*math.Sqrt2)/4, (1+2*math.Sqrt2)/2
	for _, spacing := range []float64{1, 1e-6, 250} {
		errs := compare(t, square(t, spacing), mapping, truth)
		if errs.Known != 4 || errs.ExactShare() != 0.25 || errs.Missed != 0 {
			t.Errorf("known %d, exact %d, missed %d", errs.Known, errs.Exact, errs.Missed)
		}
		for by, cells := range map[metrics.Divisor]float64{metrics.SqrtArea: 10, metrics.Diameter: 20} {
			got := errs.Summary(by)
			if !near(got.Divisor, cells*spacing) || !near(got.Mean, mean/cells) || !near(got.Median, median/cells) || !near(got.Max, 3/cells) {
				t.Errorf("spacing %g, by %s: %+v", spacing, by, got)
			}
			if each := errs.PerVertex(by); !near(float64(each[2]), 3/cells) || !math.IsNaN(float64(each[4])) {
				t.Errorf("spacing %g, by %s: per vertex %v", spacing, by, each)
			}
		}
		curve := errs.Curve(metrics.SqrtArea, 0.58, 4)
		if !slices.Equal(curve.Shares, []float64{0.25, 0.5, 0.75, 1, 1}) || !near(curve.Thresholds[1], 0.145) {
			t.Errorf("spacing %g: %+v", spacing, curve)
		}
	}
}

func TestAMissIsChargedAndNeverOnTheCurve(t *testing.T) {
	errs := compare(t, square(t, 1), []int32{0, algo.None, algo.None, 3}, []int32{0, 1, 2, 3})
	if got := errs.Summary(metrics.SqrtArea); errs.Missed != 2 || !near(got.Mean, metrics.MissCost/2) || !near(got.Max, metrics.MissCost) {
		t.Errorf("%d missed, %+v", errs.Missed, got)
	}
	if got := errs.Curve(metrics.SqrtArea, 100, 1).Shares; got[1] != 0.5 {
		t.Errorf("the curve is %v", got)
	}
	if got := errs.PerVertex(metrics.SqrtArea); !math.IsInf(float64(got[1]), 1) || !math.IsInf(float64(got[2]), 1) {
		t.Errorf("per vertex %v", got)
	}
}

func TestAreaAboveTheCurveIsTheMean(t *testing.T) {
	target := square(t, 1)
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		mapping, truth := make([]int32, 200), make([]int32, 200)
		for v := range mapping {
			mapping[v], truth[v] = random.Int32N(side*side), random.Int32N(side*side)
		}
		errs := compare(t, target, mapping, truth)
		const intervals = 1000
		curve, above := errs.Curve(metrics.Diameter, 1, intervals), 0.0
		for _, share := range curve.Shares[1:] {
			above += (1 - share) / intervals
		}
		if mean := errs.Summary(metrics.Diameter).Mean; !slices.IsSorted(curve.Shares) || math.Abs(above-mean) > 1.0/intervals {
			t.Errorf("seed %d: the area is %g and the mean %g", seed, above, mean)
		}
	}
}

func TestCompareReportsProgressAndStopsWhenCancelled(t *testing.T) {
	target, truth, mapping := square(t, 1), make([]int32, 2000), make([]int32, 2000)
	mapping[len(mapping)-1] = 10
	var seen []float64
	errs, err := metrics.CompareContext(t.Context(), target, mapping, truth, func(done float64) { seen = append(seen, done) })
	if err != nil || !near(errs.Summary(metrics.SqrtArea).Mean, 1.0/2000) || len(seen) < 2 || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
		t.Fatalf("%v, after the shares %v", err, seen)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := metrics.CompareContext(ctx, target, mapping, truth, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	cancel()
}

func TestBadMapsAreRefused(t *testing.T) {
	target := square(t, 1)
	for want, maps := range map[string][2][]int32{
		"the map has 1 entries and the truth 2": {{0}, {0, 1}},
		"the map sends vertex 1 to 121":         {{0, 121}, {0, 1}},
		"the truth sends vertex 0 to -2":        {{0}, {-2}},
		"no vertex a counterpart":               {{0}, {algo.None}},
	} {
		if _, err := metrics.Compare(target, maps[0], maps[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := metrics.Coverage(target, []int32{121}); err == nil {
		t.Error("Coverage took a vertex out of range")
	}
	if _, err := metrics.MeasureOverlap([]int32{0}, nil); err == nil {
		t.Error("MeasureOverlap took a truth of another length")
	}
}

func TestOverlap(t *testing.T) {
	const no = algo.None
	truth := []int32{0, 1, 2, 3, no, no}
	if got, _ := metrics.MeasureOverlap([]int32{9, 9, no, no, 9, no}, truth); got != (metrics.Overlap{Precision: 2.0 / 3, Recall: 0.5, IoU: 0.4}) {
		t.Errorf("%+v", got)
	}
	if got, _ := metrics.MeasureOverlap(slices.Repeat([]int32{no}, 6), truth); got != (metrics.Overlap{}) {
		t.Errorf("with nothing matched: %+v", got)
	}
}

func TestCoverageWeighsEachVertexOnceByItsArea(t *testing.T) {
	// An inner vertex owns one of the 100 cells.
	got, err := metrics.Coverage(square(t, 3), []int32{12, 12, 13, algo.None, 60})
	if err != nil || !near(got, 0.03) {
		t.Errorf("%g, %v", got, err)
	}
}

func TestDistortionSummary(t *testing.T) {
	nan := float32(math.NaN())
	got := metrics.SummariseDistortion([]float32{2, nan, 0, 0.5, float32(math.Inf(1))})
	if want := (metrics.DistortionSummary{Measured: 4, Mean: 0.875, Median: 0.75, Torn: 0.5}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := metrics.SummariseDistortion([]float32{nan}); got != (metrics.DistortionSummary{}) {
		t.Errorf("with no values: %+v", got)
	}
}
