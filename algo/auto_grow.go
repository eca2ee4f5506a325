package algo

import (
	"context"
	"slices"

	"kedge/algo/internal/laplace"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

const (
	// firstTwins is how many of the best twins start the growth. The others wait until it stalls,
	// by when a false one finds its place taken.
	firstTwins = 8
	// growthSteps is about how many steps report the growth, however many rounds it takes.
	growthSteps = 10
	// leastGrowth is the share of the smaller shape's vertices below which exact anchors are put down to chance.
	leastGrowth = 0.05
)

// growExact grows anchors vertex by vertex from the twins, and reports whether they spread.
func (a *autoRun) growExact(ctx context.Context, twins []seed.Twin) bool {
	source, target := work.Both(ctx, a.source, a.target, func(p party) qap.Side {
		return qap.Side{Sheet: &p.Sheet, Operators: p.owner.operators.Get(variant{p.Surface, a.MassWeight}, func() *qap.Operators {
			stiffness, mass := laplace.Matrices(ctx, p.Surface)
			return qap.UnitOperators(stiffness, mass, a.MassWeight)
		})}
	})
	most, reported := min(source.Len(), target.Len()), 0
	settings := a.growth()
	settings.OnRound = func(round qap.Round) {
		a.progress(float64(round.AnchorCount) / float64(most))
		a.keepCandidates(round.Solved, nil, nil)
		if round.AnchorCount-reported < most/growthSteps {
			return
		}
		reported = round.AnchorCount
		a.growStep(ctx, func() (mapping, anchors []int32) {
			mapping = slices.Clone(a.current(ctx).Map)
			for _, pair := range refine.Pairs(round.Anchors) {
				mapping[pair[0]] = pair[1]
			}
			return mapping, round.Anchors
		})
	}
	patches := make([][][2]int32, len(twins))
	for k, twin := range twins {
		patches[k] = twin.Pairs
	}
	grown := qap.GrowExact(ctx, source, target, patches, firstTwins, settings)
	if float64(grown.AnchorCount) < leastGrowth*float64(most) && grown.Number < a.Rounds {
		return false
	}
	a.exact, a.trusted, a.dense = a.withLandmarks(grown.Anchors), grown.Anchors, nil
	a.pair.Pinned = refine.Pairs(a.exact)
	a.growStep(ctx, func() (mapping, anchors []int32) { return a.current(ctx).Map, a.trusted })
	return true
}

func (a *autoRun) growOnNodes(ctx context.Context) {
}
