package seed

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/numeric/work"
)

// localEffort tunes [localGrowth]. Its time goes about equally to the growths and to the hypotheses.
var localEffort = struct {
	// growths is how many starts grow in full, and hypotheses how many regions are aligned.
	growths, hypotheses int
}{growths: 256, hypotheses: 32}

// localGrowth proposes regions grown outward from patches that look alike.
func localGrowth(ctx context.Context, c Clues) []rank.Hypothesis {
	if c.Pair.TargetLeads() {
		return rank.Swapped(growLocally(ctx, c.Searches, c.Pair.Swapped()))
	}
	return growLocally(ctx, c.Searches, c.Pair)
}

func growLocally(ctx context.Context, searches *mend.Searches, pair align.Pair) []rank.Hypothesis {
	grower := searches.Grower(pair)
	starts := grower.Respecting(grower.Starts(ctx), pair.Landmarks)
	regions := grower.Search(ctx, starts, localEffort.growths, localEffort.hypotheses)
	hypotheses := make([]rank.Hypothesis, len(regions))
	work.Each(ctx, len(regions), 1, func(k int) {
		origin := rank.Origin{From: "the region", Pairs: grower.Pairs(regions[k]), Rotations: regions[k].Rotations()}
		hypotheses[k] = rank.Weigh(align.FromPairs(ctx, pair, origin.Pairs), origin)
	})
	return hypotheses
}
