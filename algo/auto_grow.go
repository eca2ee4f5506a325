package algo

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/laplace"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

const (
	// firstTwins is how many of the best twins start the growth. The others follow later, by when
	// most false ones find their place taken.
	firstTwins = 8
	// growthSteps is about how many steps report the growth, however many rounds it takes.
	growthSteps = 10
	// leastGrowth is the share of the smaller shape's vertices below which exact anchors are put down to chance.
	leastGrowth = 0.05
	// islandShare is the area, relative to the largest region of anchors, below which a region needs a second opinion.
	islandShare = 0.15
	// mostOfIt is the share of the overlap that exact anchors must cover to leave only gaps.
	mostOfIt = 0.7
)

// grow spreads exact anchors as far as the shapes share their sampling, and node anchors over the rest.
func (a *autoRun) grow(ctx context.Context) {
	if len(a.starters) > 0 {
		a.growExact(ctx)
	}
	if a.mostlyExact {
		a.reportGrowth(ctx)
	} else {
		a.growOnNodes(ctx)
	}
}

// growExact grows anchors vertex by vertex, twice. The first growth is strict. Its large regions know
// better than the seed where the limbs are, and so which other twins to believe; the second goes on from there.
func (a *autoRun) growExact(ctx context.Context) {
	source, target := work.Both(ctx, a.source, a.target, func(p party) qap.Side {
		return qap.Side{Sheet: &p.Sheet, Operators: p.owner.operators.Get(variant{p.Surface, a.MassWeight}, func() *qap.Operators {
			stiffness, mass := laplace.Matrices(ctx, p.Surface)
			return qap.UnitOperators(stiffness, mass, a.MassWeight)
		})}
	})
	most := min(source.Len(), target.Len())
	settings := a.growth()
	settings.Strict, settings.OnRound = true, a.growthReporter(ctx, most)
	grown := qap.GrowExact(ctx, source, target, nil, patches(a.starters), firstTwins, settings)
	if float64(grown.AnchorCount) < leastGrowth*float64(most) && grown.Number < a.Rounds {
		return
	}

	mainland := refine.Pairs(qap.Mainland(source.Sheet, target.Sheet, grown.Anchors, islandShare))
	pair := a.pair
	pair.Pinned = slices.Concat(refine.Pairs(grown.Anchors), a.pins())
	withIslands := seed.FromPairs(ctx, pair, pair.Pinned)
	pair.Pinned = slices.Concat(mainland, a.pins())
	reseeded := seed.FromPairs(ctx, pair, pair.Pinned)
	reseeded.Alignment = seed.NewRegrower(ctx, pair).Mended(ctx, reseeded.Alignment, withIslands.Alignment, a.alignment.Advanced(ctx, pair, align.Rough))
	settings.Strict, settings.Rounds = false, a.Rounds-grown.Number
	grown = qap.GrowExact(ctx, source, target, mainland, patches(a.believedTwins(reseeded)), firstTwins, settings)

	a.exact, a.trusted, a.kin = a.withLandmarks(grown.Anchors), grown.Anchors, nil
	a.pair.Pinned = refine.Pairs(a.exact)
	a.setAlignment(reseeded.Advanced(ctx, a.pair, align.Rough))
	anchored, overlap := 0.0, 0.0
	for v, node := range a.pair.Source.Coarse.Cell {
		overlap += a.source.Mass[v] * a.alignment.Forward.Trust[node]
		if a.exact[v] >= 0 {
			anchored += a.source.Mass[v]
		}
	}
	a.mostlyExact = anchored > mostOfIt*overlap
}

// believedTwins returns the twins for the second growth: those that agree with the alignment of the
// first, unless its geodesics are likelier to be wrong than a twin is.
func (a *autoRun) believedTwins(reseeded seed.Hypothesis) []seed.Twin {
	switch {
	case a.Hypothesis > 0 || a.Init != nil || len(a.Landmarks) > 0:
	case a.source.IsCloud && a.target.IsCloud: // limbs that touch are joined
		return a.twins
	case a.pair.SourceIsCut && a.pair.TargetIsCut: // paths go round different cuts
		return append(reseeded.Agreeing(a.twins), a.starters...)
	}
	return reseeded.Agreeing(a.twins)
}

func patches(twins []seed.Twin) [][][2]int32 {
	pairs := make([][][2]int32, len(twins))
	for k, twin := range twins {
		pairs[k] = twin.Pairs
	}
	return pairs
}

// growthReporter reports a step each time the anchors have gained a share of the most there can be.
// Vertices that are not anchors yet show the seed.
func (a *autoRun) growthReporter(ctx context.Context, most int) func(qap.Round) {
	reported, peak := 0, 0
	return func(round qap.Round) {
		peak = max(peak, round.AnchorCount)
		a.progress(0.9 * float64(peak) / float64(most))
		a.keepCandidates(round.Solved, nil, nil)
		if round.AnchorCount-reported < most/growthSteps {
			return
		}
		reported = round.AnchorCount
		a.step(ctx, a.nextGrowName(), func() (mapping, anchors []int32) {
			mapping = slices.Clone(a.current(ctx).Map)
			for _, pair := range refine.Pairs(round.Anchors) {
				mapping[pair[0]] = pair[1]
			}
			return mapping, round.Anchors
		})
	}
}
