package seed

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/region"
	"kedge/algo/internal/work"
)

// localEffort tunes [LocalGrowth]. Its time goes about equally to the growths and to the hypotheses.
var localEffort = struct {
	// starts is the number of places at which each coarse node is tried.
	starts int
	// growths is how many of those grow in full, and hypotheses how many regions are aligned.
	growths, hypotheses int
}{starts: 4, growths: 256, hypotheses: 32}

// LocalGrowth proposes regions grown outward from patches that look alike. It is not needed where
// identical patches have decided, nor between whole shapes that an earlier hypothesis fits clearly.
func LocalGrowth(ctx context.Context, c Clues) []rank.Hypothesis {
	areWhole := !c.Pair.SourceIsCut && !c.Pair.TargetIsCut
	if identical.Decisive(c.Patches) || areWhole && len(c.Earlier) > 0 && rank.DoubtOf(rank.Best(c.Earlier).Alignment) < rank.Serious {
		return nil
	}
	if c.Pair.TargetLeads() {
		return rank.Swapped(growLocally(ctx, c.Pair.Swapped()))
	}
	return growLocally(ctx, c.Pair)
}

func growLocally(ctx context.Context, pair align.Pair) []rank.Hypothesis {
	ground := region.NewGround(pair.Source, pair.Target)
	starts := ground.Respecting(ground.Starts(ctx, localEffort.starts), pair.Landmarks)
	regions := ground.Search(ctx, starts, localEffort.growths, localEffort.hypotheses)
	hypotheses := make([]rank.Hypothesis, len(regions))
	work.Each(ctx, len(regions), 1, func(k int) { hypotheses[k] = rank.Weigh(align.FromPairs(ctx, pair, ground.Pairs(regions[k]))) })
	return hypotheses
}
