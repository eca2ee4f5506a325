package metrics

import (
	"errors"
	"math"
	"slices"

	"kedge/algo"
)

// RoundTrips returns, for each source vertex, how far from it one ends after going to the target and back. That
// is the straight line, over the square root of the source's area. It is NaN where either way has no counterpart.
func RoundTrips(source, target *algo.Surface, there, back []algo.SurfacePoint) ([]float32, error) {
	if err := errors.Join(checkPositions(there, source, target), checkPositions(back, target, source)); err != nil {
		return nil, err
	}
	points, unit := source.Shape().Points, math.Sqrt(source.Area())
	trips := make([]float32, len(points))
	for v, end := range Blend(there, Blend(back, points)) {
		trips[v] = float32(end.Dist(points[v]) / unit)
	}
	return trips, nil
}

// TripSummary condenses [RoundTrips].
type TripSummary struct {
	// Measured counts the vertices that come back. Without any, the rest is 0.
	Measured int     `json:"measured"`
	Mean     float64 `json:"mean"`
	Median   float64 `json:"median"`
	Max      float64 `json:"max"`
}

// SummariseTrips skips what is not finite.
func SummariseTrips(trips []float32) TripSummary {
	var values []float64
	for _, trip := range trips {
		if trip*0 == 0 {
			values = append(values, float64(trip))
		}
	}
	if len(values) == 0 {
		return TripSummary{}
	}
	slices.Sort(values)
	summary := TripSummary{Measured: len(values), Max: values[len(values)-1]}
	summary.Mean, summary.Median = meanAndMedian(values)
	return summary
}
