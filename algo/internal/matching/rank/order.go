package rank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/numeric/work"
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
func ByRunOff(ctx context.Context, searches *mend.Searches, hypotheses []Hypothesis) []Hypothesis {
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
	isHard, generators := mend.DoubtOf(hypotheses[0].Alignment) == mend.Serious, mend.Quick
	if isHard {
		generators = mend.Thorough
	}
	work.Each(ctx, len(finalists), 1, func(k int) {
		h := &finalists[k]
		h.Mending = h.Beside(rest).Run(ctx, searches, generators)
		h.weighed = h.Advanced(ctx, align.MidShort)
		h.Cost = h.weighed.Cost()
		if isHard && h.Pair.IsPartial() {
			h.Cost = twoLevelCost(ctx, h.weighed)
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

// twoLevelCost is the geometric mean of two costs that err differently: that of the middle level
// without its worst, which forgives one misplaced limb, and that of the finest level.
func twoLevelCost(ctx context.Context, mid *align.Alignment) float64 {
	fine := mid.Advanced(ctx, align.MidLong).Advanced(ctx, align.FineShort)
	return math.Sqrt(mid.TrimmedCost(ranking.trimmed) * fine.Cost())
}

// Reason says in a sentence why one of some ordered hypotheses ranks where it does. patches are those that ordered them, if any.
func Reason(hypotheses []Hypothesis, k int, patches []identical.Patch) string {
	h, best := hypotheses[k], hypotheses[0]
	agreeing, most := len(identical.Agreeing(h.Alignment, patches)), len(identical.Agreeing(best.Alignment, patches))
	switch isDecided := identical.Decisive(patches); {
	case isDecided && k == 0:
		return fmt.Sprintf("It agrees with %d of the %d identical patches.", agreeing, len(patches))
	case isDecided && (agreeing < most || h.Cost < best.Cost):
		return fmt.Sprintf("It agrees with %d of the %d identical patches, and the best agrees with %d.", agreeing, len(patches), most)
	case len(hypotheses) == 1:
		return "The search found no other way round."
	case k == 0:
		return fmt.Sprintf("It costs least; the next costs %.2f times as much.", hypotheses[1].Cost/h.Cost)
	case h.weighed != nil && best.weighed != nil:
		return fmt.Sprintf("After mending it costs %.2f times as much as the best, chiefly because %s.", h.Cost/best.Cost, h.weighed.Drawback(best.weighed))
	}
	return fmt.Sprintf("It costs %.2f times as much as the best, chiefly because %s.", h.Cost/best.Cost, h.Drawback(best.Alignment))
}
