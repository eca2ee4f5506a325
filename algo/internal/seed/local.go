package seed

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/work"
)

// localEffort tunes [LocalGrowth]. Its time goes about equally to the growths and to the hypotheses.
var localEffort = struct {
	// growths is how many starts grow in full, and hypotheses how many regions are aligned.
	growths, hypotheses int
}{growths: 256, hypotheses: 32}

// LocalGrowth proposes regions grown outward from patches that look alike. It is not needed where
// identical patches have decided, nor between whole shapes that an earlier hypothesis fits clearly.
func LocalGrowth(ctx context.Context, c Clues) []rank.Hypothesis {
	areWhole := !c.Pair.SourceIsCut && !c.Pair.TargetIsCut
	if identical.Decisive(c.Patches) || areWhole && len(c.Earlier) > 0 && rank.DoubtOf(rank.Best(c.Earlier).Alignment) < rank.Serious {
		return nil
	}
	if c.Pair.TargetLeads() {
		return rank.Swapped(growLocally(ctx, c.Kit, c.Pair.Swapped()))
	}
	return growLocally(ctx, c.Kit, c.Pair)
}

func growLocally(ctx context.Context, kit *mend.Kit, pair align.Pair) []rank.Hypothesis {
	ground := kit.Ground(pair)
	starts := ground.Respecting(ground.Starts(ctx), pair.Landmarks)
	regions := ground.Search(ctx, starts, localEffort.growths, localEffort.hypotheses)
	hypotheses := make([]rank.Hypothesis, len(regions))
	work.Each(ctx, len(regions), 1, func(k int) { hypotheses[k] = rank.Weigh(align.FromPairs(ctx, pair, ground.Pairs(regions[k]))) })
	return hypotheses
}
