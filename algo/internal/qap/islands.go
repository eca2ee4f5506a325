package qap

import (
	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/surface"
)

// LargeRegions returns the anchors without their small islands: the connected regions, on both shapes
// at once, that have less than a share of the largest one's area. An island may have grown from a
// patch that is identical to one in the wrong place, as one hoof is to another.
func LargeRegions(source, target *surface.Sheet, anchors []int32, share float64) []int32 {
	regions := geodesic.NewSets(source.Len())
	for v := range int32(source.Len()) {
		for _, w := range source.Graph.Row(v) {
			if w > v && anchors[v] >= 0 && anchors[w] >= 0 && target.Graph.Find(anchors[v], anchors[w]) >= 0 {
				regions.Join(v, w)
			}
		}
	}
	area, largest := make([]float64, source.Len()), 0.0
	for v, image := range anchors {
		if image >= 0 {
			region := regions.Find(int32(v))
			area[region] += source.Mass[v]
			largest = max(largest, area[region])
		}
	}
	kept := linalg.Filled(len(anchors), int32(-1))
	for v, image := range anchors {
		if area[regions.Find(int32(v))] >= share*largest {
			kept[v] = image
		}
	}
	return kept
}
