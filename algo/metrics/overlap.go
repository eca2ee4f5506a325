package metrics

import "kedge/algo"

// Overlap says how well a partial map tells the source vertices that have a
// counterpart from those that have none, wherever it sends them.
type Overlap struct {
	// Precision is the share of the matched vertices that truly have a counterpart.
	Precision float64 `json:"precision"`
	// Recall is the share of the vertices with a true counterpart that are matched.
	Recall float64 `json:"recall"`
	// IoU is the intersection of the two sets over their union.
	IoU float64 `json:"iou"`
}

// MeasureOverlap needs a truth in which None means that there is no counterpart,
// not that it is unknown. A share of no vertices is 0.
func MeasureOverlap(mapping, truth []int32) (Overlap, error) {
	if err := checkLengths(mapping, truth); err != nil {
		return Overlap{}, err
	}
	both := 0
	for v, image := range mapping {
		if image != algo.None && truth[v] != algo.None {
			both++
		}
	}
	matched, known := Matched(mapping), Matched(truth)
	return Overlap{Precision: share(both, matched), Recall: share(both, known), IoU: share(both, matched+known-both)}, nil
}

// Matched counts the source vertices that have a counterpart.
func Matched(mapping []int32) (count int) {
	for _, image := range mapping {
		if image != algo.None {
			count++
		}
	}
	return count
}

// Coverage returns the share of the target's area whose vertices the map reaches.
// It is 1 for a bijection, and lower where the map collapses or the source is coarser.
func Coverage(target *algo.Surface, mapping []int32) (float64, error) {
	if err := checkRange("map", mapping, target); err != nil {
		return 0, err
	}
	areas := target.VertexAreas()
	reached := make([]bool, len(areas))
	for _, image := range mapping {
		if image != algo.None {
			reached[image] = true
		}
	}
	covered, total := 0.0, 0.0
	for v, area := range areas {
		total += area
		if reached[v] {
			covered += area
		}
	}
	if total == 0 {
		return 0, nil
	}
	return covered / total, nil
}
