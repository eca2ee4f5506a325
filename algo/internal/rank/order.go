package rank

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/work"
)

// ByPatches orders hypotheses, the first of which extends decisive patches. Patches that are bunched
// together extend badly, so the cheapest hypothesis that most of them agree with leads.
func ByPatches(hypotheses []Hypothesis, patches []identical.Patch) []Hypothesis {
	hypotheses = slices.Clone(hypotheses)
	agreeing := func(h Hypothesis) float64 { return float64(len(identical.Agreeing(h.Alignment, patches))) }
	enough := ranking.leadingShare * agreeing(hypotheses[0])
	for k, h := range hypotheses {
		if h.Cost < hypotheses[0].Cost && agreeing(h) >= enough {
			hypotheses[0], hypotheses[k] = h, hypotheses[0]
		}
	}
	slices.SortStableFunc(hypotheses[1:], byCost)
	return hypotheses
}

// ByRunOff orders hypotheses by cost. Those that are close and different ways round have their limbs
// mended, and are weighed again on the middle level, which shows hands and faces, or, for a part in serious doubt, more closely still.
func ByRunOff(ctx context.Context, kit *mend.Kit, hypotheses []Hypothesis) []Hypothesis {
	if hypotheses[0].Pair.TargetLeads() {
		return Swapped(ByRunOff(ctx, kit, Swapped(hypotheses)))
	}
	hypotheses = slices.SortedStableFunc(slices.Values(hypotheses), byCost)
	var finalists, rest []Hypothesis
	for _, h := range hypotheses {
		if len(finalists) < ranking.finalists && h.Cost < ranking.closeCall*hypotheses[0].Cost && !slices.ContainsFunc(finalists, h.isSameWayRound) {
			finalists = append(finalists, h)
		} else {
			rest = append(rest, h)
		}
	}
	if len(finalists) < 2 {
		return hypotheses
	}
	isHard := DoubtOf(hypotheses[0].Alignment) == Serious
	isPartial := hypotheses[0].Pair.SourceIsCut || hypotheses[0].Pair.TargetIsCut
	regrower := kit.Extender(ctx, hypotheses[0].Pair).Regrower()
	work.Each(ctx, len(finalists), 1, func(k int) {
		h := &finalists[k]
		h.Alignment = regrower.Mended(ctx, h.Alignment, h.Variants(rest)...)
		if isHard {
			h.Alignment = kit.Parts(ctx, h.Alignment)
		}
		if isHard && isPartial {
			h.Cost = closeLook(ctx, h.Alignment)
		} else {
			h.Cost = h.Advanced(ctx, align.MidShort).Cost()
		}
	})
	slices.SortStableFunc(finalists, byCost)
	// Costs on the two levels differ in scale; the winner ties them together.
	scale := hypotheses[0].Cost / finalists[0].Cost
	for k := range finalists {
		finalists[k].Cost *= scale
	}
	finalists[0].Cost = hypotheses[0].Cost
	all := slices.Concat(finalists, rest)
	slices.SortStableFunc(all, byCost)
	return all
}

// closeLook is the geometric mean of two costs that err differently: that of the middle level
// without its worst, which forgives one misplaced limb, and that of the finest level.
func closeLook(ctx context.Context, a *align.Alignment) float64 {
	mid := a.Advanced(ctx, align.MidShort)
	fine := mid.Advanced(ctx, align.MidLong).Advanced(ctx, align.FineShort)
	return math.Sqrt(mid.TrimmedCost(ranking.trimmed) * fine.Cost())
}
