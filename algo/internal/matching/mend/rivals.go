package mend

import (
	"context"

	"kedge/algo/internal/matching/align"
)

// rivals grow from the shape that is surer to have counterparts, and that deforms.
var rivals = Generator{
	Name: "rivals", Offers: "small regions grown from other starts", from: Serious, times: 4,
	variants: func(ctx context.Context, s *Searches, m Mending, _ int) []*align.Alignment {
		if m.Pair.TargetLeads() || m.Pair.SourceIsGlued {
			return swapped(s.Grower(m.Pair.Swapped()).Rivals(ctx, m.Swapped()))
		}
		return s.Grower(m.Pair).Rivals(ctx, m.Alignment)
	},
}
