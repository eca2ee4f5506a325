package view

import (
	"math"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// comparisonFor returns the step on show against the truth for Error, or against the
// chosen step for Difference. It is nil for other modes, and if there is none yet.
func (v *Viewer) comparisonFor(mode session.Mode) *comparison {
	if q, ok := v.quantities[mode].(interface{ comparison() *comparison }); ok && v.Unavailable(mode) == "" {
		return q.comparison()
	}
	return nil
}

// ErrorCurve returns the cumulative error of the step on show, over the square root of
// the target's area. It is empty without a truth, and an estimate while it is being measured.
func (v *Viewer) ErrorCurve() metrics.Curve {
	if c := v.comparisonFor(session.Error); c != nil {
		return c.curve
	}
	return metrics.Curve{}
}

// values returns what a mode shows for each source vertex, or nil.
func (v *Viewer) values(mode session.Mode) []float32 {
	if q, ok := v.quantities[mode].(numeric); ok && v.Unavailable(mode) == "" {
		return q.values()
	}
	return nil
}

// Measured returns the share of the vertices whose value, in the mode on show, is known.
// Until it is 1 the others show a neighbour's.
func (v *Viewer) Measured() float64 {
	if mode := v.Mode(); mode != session.Error && mode != session.Difference {
		return 1
	}
	if c := v.comparisonFor(v.Mode()); c != nil {
		return float64(c.batchesDone) / float64(c.batches)
	}
	return 0
}

func isNaN(x float32) bool { return math.IsNaN(float64(x)) }

func isFinite(x float32) bool { return x*0 == 0 }

// meanOver averages the finite values of the matched vertices in a mask, or of all for nil.
func meanOver(values []float32, mapping []int32, mask []bool) float64 {
	sum, count := 0.0, 0.0
	for s, x := range values {
		if (mask == nil || mask[s]) && isFinite(x) && mapping[s] != algo.None {
			sum, count = sum+float64(x), count+1
		}
	}
	return sum / count
}
