package seed

import (
	"context"

	"kedge/algo/internal/matching/bearing"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/numeric/work"
)

// effort is how many guesses a search makes, and how many of them it aligns.
type effort struct{ trials, hypotheses int }

// geodesicEffort tunes [geodesicSearch]. Several times as much finds little more.
var geodesicEffort = struct {
	// first serves where identical patches have given the answer, or it finds a close fit; otherwise full follows.
	first, full effort
}{first: effort{trials: 320, hypotheses: 5}, full: effort{trials: 1000, hypotheses: 12}}

// geodesicSearch proposes the placements of a few key nodes that best keep their distances and
// directions across the whole shape.
func geodesicSearch(ctx context.Context, c Clues) []rank.Hypothesis {
	e := c.Searches.Extender(ctx, c.Pair)
	search := func(chosen effort) []rank.Hypothesis {
		if c.Pair.TargetLeads() {
			return rank.Swapped(searchWith(ctx, e.Swapped(), chosen))
		}
		return searchWith(ctx, e, chosen)
	}
	if c.isDecided() || !c.Pair.IsPartial() {
		found := search(geodesicEffort.first)
		if c.isDecided() || c.isClear(found) {
			return found
		}
	}
	return search(geodesicEffort.full)
}

func searchWith(ctx context.Context, e *bearing.Extender, chosen effort) []rank.Hypothesis {
	guesses := e.Search(ctx, e.Links(e.Pair().Landmarks), chosen.trials, chosen.hypotheses)
	hypotheses := make([]rank.Hypothesis, len(guesses))
	work.Each(ctx, len(guesses), 1, func(k int) {
		origin := rank.Origin{From: "the keys", Pairs: e.Pairs(guesses[k].Links), Drawn: e.Pairs(guesses[k].Drawn)}
		hypotheses[k] = rank.Weigh(e.Extend(ctx, guesses[k].Links), origin)
	})
	return hypotheses
}
