package metrics

import (
	"math"
	"slices"
)

// TornDistortion is the local distortion from which a map counts as torn at a vertex.
const TornDistortion = 1

// DistortionSummary condenses the local distortion of [algo.Distortion] or of an [algo.Step].
type DistortionSummary struct {
	// Measured counts the vertices that have a value. Without any, the rest is 0.
	Measured int     `json:"measured"`
	Mean     float64 `json:"mean"`
	Median   float64 `json:"median"`
	// Torn is the share of them at [TornDistortion] or above.
	Torn float64 `json:"torn"`
}

// SummariseDistortion skips NaN. An infinite value counts as [TornDistortion].
func SummariseDistortion(distortion []float32) DistortionSummary {
	values := make([]float64, 0, len(distortion))
	for _, d := range distortion {
		if value := float64(d); math.IsInf(value, 0) {
			values = append(values, TornDistortion)
		} else if !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return DistortionSummary{}
	}
	slices.Sort(values)
	whole, _ := slices.BinarySearch(values, TornDistortion)
	summary := DistortionSummary{Measured: len(values), Torn: share(len(values)-whole, len(values))}
	summary.Mean, summary.Median = meanAndMedian(values)
	return summary
}
