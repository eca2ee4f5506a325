package mend

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/work"
)

// trunkShares are the shares of a shape from which [regrow] starts, each time that it is asked.
var trunkShares = [][2]float64{{0.1, 0.45}, {0.28, 0.62}}

var regrow = Generator{
	Name: "regrow", Offers: "limbs grown again from the trunk", times: len(trunkShares),
	variants: func(ctx context.Context, s *Searches, m Mending, asked int) []*align.Alignment {
		regrower := s.Extender(ctx, m.Pair).Regrower()
		small, large := work.Both(ctx, trunkShares[asked][0], trunkShares[asked][1], func(share float64) *align.Alignment {
			return regrower.Regrow(ctx, m.Alignment, share)
		})
		return []*align.Alignment{small, large}
	},
}
