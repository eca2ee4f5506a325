package metrics

import "sort"

// CurveLimit is the error up to which papers usually draw the cumulative curve.
const CurveLimit = 0.25

// Curve is the cumulative error curve: Shares[i] of the vertices with a truth
// have an error of at most Thresholds[i]. A miss is within no threshold.
type Curve struct {
	Thresholds []float64 `json:"thresholds"`
	Shares     []float64 `json:"shares"`
}

// Curve returns the curve from 0 to limit in equal intervals, of which there is at least one.
func (e *Errors) Curve(by Divisor, limit float64, intervals int) Curve {
	intervals = max(intervals, 1)
	length := e.length(by)
	curve := Curve{Thresholds: make([]float64, intervals+1), Shares: make([]float64, intervals+1)}
	for i := range curve.Thresholds {
		threshold := limit * float64(i) / float64(intervals)
		within := sort.Search(len(e.reached), func(k int) bool { return e.reached[k]/length > threshold })
		curve.Thresholds[i], curve.Shares[i] = threshold, share(within, e.Known)
	}
	return curve
}
