package algo

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/laplace"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/tune"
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
	// mostOfIt is the share of the overlap that exact anchors must cover to leave only gaps.
	mostOfIt = 0.7
)

// grow spreads exact anchors as far as the shapes share their sampling, and node anchors over the rest.
func (a *autoRun) grow(ctx context.Context, twins []seed.Twin) {
	if len(twins) == 0 || !a.growExact(ctx, twins) {
		a.growOnNodes(ctx)
		return
	}
	// The anchors know better than the seed did, so what they leave open is seeded again from them.
	extended := seed.FromPairs(ctx, a.pair, a.pair.Pinned)
	anchored, overlap := 0.0, 0.0
	for v, node := range a.pair.Source.Coarse.Cell {
		overlap += a.source.Mass[v] * extended.Forward.Trust[node]
		if a.exact[v] >= 0 {
			anchored += a.source.Mass[v]
		}
	}
	if a.mostlyExact = anchored > mostOfIt*overlap; a.mostlyExact {
		a.setAlignment(extended.Alignment)
		a.growStep(ctx, func() (mapping, anchors []int32) { return a.current(ctx).Map, a.trusted })
		return
	}
	a.kin = []*align.Alignment{a.alignment.Advanced(ctx, a.pair, align.Rough)}
	a.setAlignment(extended.Alignment)
	a.growOnNodes(ctx)
}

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
	if float64(grown.AnchorCount) < tune.F("least", leastGrowth)*float64(most) && grown.Number < a.Rounds {
		return false
	}
	a.exact, a.trusted, a.dense = a.withLandmarks(grown.Anchors), grown.Anchors, nil
	a.pair.Pinned = refine.Pairs(a.exact)
	return true
}

// nodeTolerance scales the tolerances to coarse nodes, which never coincide.
const nodeTolerance = 0.3

// growOnNodes is the growth between unrelated meshes. It runs on coarse nodes of equal density. Each
// round solves the sparse QAP round the anchors, grows the limbs again from the trunk, and keeps
// the regions of either map that are better.
func (a *autoRun) growOnNodes(ctx context.Context) {
	source, target := work.Both(ctx, a.pair.Source.Coarse, a.pair.Target.Coarse, func(l *proxy.Level) qap.Side {
		return qap.Side{Sheet: &l.Sheet, Operators: qap.KernelOperators(&l.Sheet, l.Step, a.MassWeight)}
	})
	settings := a.growth()
	settings.Rounds, settings.Oriented = min(a.Rounds, len(seed.TrunkShares)), true
	settings.FirstTolerance *= tune.F("nt0", nodeTolerance)
	settings.LastTolerance *= tune.F("nt1", nodeTolerance*0.7)
	for _, pin := range a.pair.Pinned {
		settings.Pinned = append(settings.Pinned, [2]int32{a.pair.Source.Coarse.Cell[pin[0]], a.pair.Target.Coarse.Cell[pin[1]]})
	}
	regrower, variants := seed.NewRegrower(ctx, a.pair), a.kin
	for round := range settings.Rounds {
		anchors := refine.NodeAnchors(ctx, a.alignment, round, settings)
		var solved *qap.Problem
		reassigned, regrown := work.Both(ctx, true, false, func(byQAP bool) (variant *align.Alignment) {
			if byQAP && tune.F("noqap", 0) > 0 || !byQAP && tune.F("noregrow", 0) > 0 {
				solved = &qap.Problem{}
				return a.alignment
			}
			if byQAP {
				variant, solved = refine.Reassigned(ctx, a.alignment, source, target, anchors, settings)
				return variant
			}
			return regrower.Regrow(ctx, a.alignment, seed.TrunkShares[round])
		})
		a.setAlignment(a.alignment.Fused(ctx, append(variants, regrown, reassigned)...))
		a.trusted, variants = refine.Rough(a.alignment, anchors), nil
		for _, pin := range a.pair.Pinned {
			a.trusted[pin[0]] = pin[1]
		}
		a.progress(float64(round+1) / float64(settings.Rounds))
		a.keepCandidates(solved, a.pair.Source.Coarse.Vertices, a.pair.Target.Coarse.Vertices)
		a.growStep(ctx, func() (mapping, anchors []int32) { return a.current(ctx).Map, a.trusted })
	}
}
