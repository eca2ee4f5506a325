package mend

import (
	"context"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/work"
)

// collars are how far the trunk may have turned with the limbs, on a shape of unit area: the hips alone, or up to the chest.
var collars = []float32{0.12, 0.3}

// clearlyUncrossed is the degree of crossing below which nothing is tried. A twisted trunk can hide a crossing, so it is below 0.
const clearlyUncrossed = -0.5

// uncross offers nothing unless two limbs may cross at their roots. It is not known whether the arms or the legs are at fault.
var uncross = Generator{
	Name: "uncross", Offers: "crossed limbs exchanged", times: 2,
	variants: func(ctx context.Context, s *Searches, m Mending, _ int) []*align.Alignment {
		crossing := m.Crossing(proxy.AnyTips)
		if crossing.Degree < clearlyUncrossed {
			return nil
		}
		variants := make([]*align.Alignment, len(crossing.Twins)*len(collars))
		work.Each(ctx, len(variants), 1, func(k int) {
			variants[k] = s.Extender(ctx, m.Pair).Exchanged(ctx, m.Alignment, crossing.Twins[k%2], collars[k/2])
		})
		return variants
	},
}
