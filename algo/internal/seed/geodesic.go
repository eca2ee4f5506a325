package seed

import (
	"context"

	"kedge/algo/internal/bearing"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/work"
)

// effort is how many guesses a search makes, and how many of them it aligns.
type effort struct{ trials, hypotheses int }

// geodesicEffort tunes [GeodesicSearch]. Several times as much finds little more.
var geodesicEffort = struct {
	// full is for finding the answer, and runnersUp for when identical patches have given it.
	full, runnersUp effort
}{full: effort{trials: 1000, hypotheses: 12}, runnersUp: effort{trials: 375, hypotheses: 4}}

// GeodesicSearch proposes the placements of a few key nodes that best keep their distances and
// directions across the whole shape.
func GeodesicSearch(ctx context.Context, c Clues) []rank.Hypothesis {
	chosen := geodesicEffort.full
	if identical.Decisive(c.Patches) {
		chosen = geodesicEffort.runnersUp
	}
	if c.Pair.TargetLeads() {
		return rank.Swapped(searchWith(ctx, c.Kit.Extender(ctx, c.Pair).Swapped(), chosen))
	}
	return searchWith(ctx, c.Kit.Extender(ctx, c.Pair), chosen)
}

func searchWith(ctx context.Context, e *bearing.Extender, chosen effort) []rank.Hypothesis {
	guesses := e.Search(ctx, e.Links(e.Pair().Landmarks), chosen.trials, chosen.hypotheses)
	hypotheses := make([]rank.Hypothesis, len(guesses))
	work.Each(ctx, len(guesses), 1, func(k int) { hypotheses[k] = rank.Weigh(e.Extend(ctx, guesses[k])) })
	return hypotheses
}
