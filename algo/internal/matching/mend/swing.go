package mend

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/work"
)

// swing is what unswaps legs. In slight doubt it swings only the source's limbs.
var swing = Generator{
	Name: "swing", Offers: "limbs swung about their roots", from: Slight, times: 4,
	variants: func(ctx context.Context, s *Searches, m Mending, _ int) []*align.Alignment {
		if DoubtOf(m.Alignment) == Slight {
			return s.limbSearch(m.Pair).Variants(ctx, m.Alignment)
		}
		forward, backward := work.Both(ctx, m.Alignment, m.Swapped(), func(a *align.Alignment) []*align.Alignment {
			return s.limbSearch(a.Pair).Variants(ctx, a)
		})
		return append(forward, swapped(backward)...)
	},
}

// Swung returns a coarse alignment after one swing of the source's limbs, whatever the doubt.
func (s *Searches) Swung(ctx context.Context, a *align.Alignment) *align.Alignment {
	return a.Fuse(ctx, s.limbSearch(a.Pair).Variants(ctx, a)).After
}
