package view

import (
	"math"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

type mapPair struct{ mapping, reference *int32 }

// comparison is how far a map is from another, along the target and in [LengthUnit].
type comparison struct {
	// values run over the source: NaN where the other map has no value, +Inf for a miss.
	values []float32
	mean   float64
	curve  metrics.Curve
}

// keptComparisons bounds the memory of the cache.
const keptComparisons = 64

// compare returns nil while the maps are being compared in the background.
func (v *Viewer) compare(mapping, reference []int32) *comparison {
	key, cache := mapPair{identity(mapping), identity(reference)}, v.measured
	if known, ok := cache[key]; ok {
		return known
	}
	if v.measuring {
		return nil
	}
	target := v.Subjects[session.Target].Surface
	var result *comparison
	work := func() { result = newComparison(target, mapping, reference) }
	done := func() {
		if len(cache) >= keptComparisons {
			clear(cache)
		}
		cache[key], v.measuring = result, false
	}
	if v.Background == nil {
		work()
		done()
		return result
	}
	v.measuring = true
	v.Background(work, done)
	return nil
}

func newComparison(target *algo.Surface, mapping, reference []int32) *comparison {
	errs, err := metrics.Compare(target, mapping, reference)
	if err != nil { // the reference is empty, or the target has no area: no vertex has a value
		return &comparison{values: filled(len(mapping), float32(math.NaN())), mean: math.NaN()}
	}
	c := &comparison{
		values: errs.PerVertex(metrics.SqrtArea),
		mean:   100 * errs.Summary(metrics.SqrtArea).Mean,
		curve:  errs.Curve(metrics.SqrtArea, metrics.CurveLimit, 250),
	}
	for s := range c.values {
		c.values[s] *= 100
	}
	return c
}

// comparisonFor returns the step on show against the truth for Error, or against the
// chosen step for Difference. It is nil for other modes, and if there is none yet.
func (v *Viewer) comparisonFor(mode session.Mode) *comparison {
	switch {
	case v.Unavailable(mode) != "":
		return nil
	case mode == session.Error:
		return v.compare(v.Step().Map, v.Session.Truth.Map)
	case mode == session.Difference:
		return v.compare(v.Step().Map, v.Session.Step(v.Session.View.Against).Map)
	}
	return nil
}

// ErrorCurve returns the cumulative error of the step on show, over the square root of
// the target's area. It is empty without a truth and while it is being measured.
func (v *Viewer) ErrorCurve() metrics.Curve {
	if c := v.comparisonFor(session.Error); c != nil {
		return c.curve
	}
	return metrics.Curve{}
}

// values returns what a mode shows for each source vertex, or nil.
func (v *Viewer) values(mode session.Mode) []float32 {
	switch {
	case v.Unavailable(mode) != "":
		return nil
	case mode == session.Distortion:
		return v.Step().Distortion
	case mode == session.Confidence:
		return v.Result().Confidence
	}
	if c := v.comparisonFor(mode); c != nil {
		return c.values
	}
	return nil
}

// Measuring reports whether the mode on show waits for its values.
func (v *Viewer) Measuring() bool {
	mode := v.Mode()
	return IsScalar(mode) && v.values(mode) == nil
}

func isNaN(x float32) bool { return math.IsNaN(float64(x)) }

func isFinite(x float32) bool { return x*0 == 0 }

// meanOver averages the finite values of the matched vertices in a mask.
func meanOver(values []float32, mapping []int32, mask []bool) float64 {
	sum, count := 0.0, 0.0
	for s, x := range values {
		if mask[s] && isFinite(x) && mapping[s] != algo.None {
			sum, count = sum+float64(x), count+1
		}
	}
	return sum / count
}
