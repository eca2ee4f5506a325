// Package metrics scores a map from one shape to another, whichever tool made it.
//
// A map and a truth hold a target vertex, or [algo.None], for each source vertex.
// With a truth, [Compare] gives the geodesic errors and their cumulative [Curve],
// and [MeasureOverlap] says how well a partial map found the common part. Without
// one there are [Coverage] and [SummariseDistortion]. For a map with places between
// vertices, [Lay] finds folds and stretch, and [RoundTrips] compares it with its reverse.
//
// Shares run from 0 to 1, and errors are plain ratios: papers often print them times 100.
package metrics

import (
	"fmt"

	"kedge/algo"
)

// checkRange returns an error unless each entry is None or a vertex of the target.
func checkRange(name string, mapping []int32, target *algo.Surface) error {
	vertices := len(target.Shape().Points)
	for v, image := range mapping {
		if image < algo.None || int(image) >= vertices {
			return fmt.Errorf("the %s sends vertex %d to %d, but the target's vertices are 0 to %d", name, v, image, vertices-1)
		}
	}
	return nil
}

func checkLengths(mapping, truth []int32) error {
	if len(mapping) != len(truth) {
		return fmt.Errorf("the map has %d entries and the truth %d", len(mapping), len(truth))
	}
	return nil
}

// share is part over whole, and 0 where there is no whole.
func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// meanAndMedian takes sorted values, of which there must be some.
func meanAndMedian(sorted []float64) (mean, median float64) {
	n := len(sorted)
	for _, value := range sorted {
		mean += value
	}
	return mean / float64(n), (sorted[(n-1)/2] + sorted[n/2]) / 2
}
