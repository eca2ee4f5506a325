package mend

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/limb"
	"kedge/algo/internal/numeric/work"
)

// twistAngle is in radians.
const twistAngle = 1.7

var twist = Generator{
	Name: "twist", Offers: "limbs twisted about their axes", times: 1,
	variants: func(ctx context.Context, s *Searches, m Mending, _ int) []*align.Alignment {
		a := m.Alignment
		if m.Pair.SourceIsGlued {
			a = a.Swapped()
		}
		limbs := s.SourceLimbs(a.Pair)
		if len(limbs) == 0 {
			return nil
		}
		left, right := work.Both(ctx, -twistAngle, twistAngle, func(angle float64) *align.Alignment {
			return ToMiddle(ctx, limb.Twisted(ctx, a, limbs, angle))
		})
		if m.Pair.SourceIsGlued {
			left, right = left.Swapped(), right.Swapped()
		}
		return []*align.Alignment{left, right}
	},
}

// ToMiddle carries a coarse alignment to the middle level, as [Twists] need it.
func ToMiddle(ctx context.Context, a *align.Alignment) *align.Alignment {
	return a.Advanced(ctx, align.CoarseLong).Advanced(ctx, align.MidShort)
}
