package algo

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

// growOnNodes is the growth between unrelated meshes. It runs on the coarse nodes. Each round solves
// the sparse QAP round the anchors, grows the limbs again from the trunk, and keeps the regions of
// either map that are better.
func (a *autoRun) growOnNodes(ctx context.Context) {
	// The tolerances are a vertex's; over the width of a coarse node, noise averages out.
	const firstShare, lastShare = 0.3, 0.2
	settings := a.growth()
	settings.Rounds, settings.Pinned = min(a.Rounds, len(seed.TrunkShares)), a.pair.Pinned
	settings.FirstTolerance, settings.LastTolerance = firstShare*a.FirstTolerance, lastShare*a.LastTolerance
	nodes, regrower := refine.NewNodeQAP(ctx, a.alignment, a.MassWeight, settings), seed.NewRegrower(ctx, a.pair)
	for round := range settings.Rounds {
		anchors := nodes.Anchors(ctx, a.alignment, round)
		var solved *qap.Problem
		var reassigned, regrown *align.Alignment
		work.Together(ctx, func() {
			reassigned, solved = nodes.Reassigned(ctx, a.alignment, anchors)
		}, func() {
			// Regrowing a runner-up from its trunk could bring it back to the best hypothesis.
			if regrown = a.alignment; a.Hypothesis == 0 {
				regrown = regrower.Regrow(ctx, a.alignment, seed.TrunkShares[round])
			}
		})
		a.setAlignment(a.alignment.Fused(ctx, append(a.kin, regrown, reassigned)...))
		a.trusted, a.kin = refine.Rough(a.alignment, anchors), nil
		for _, pin := range a.pair.Pinned {
			a.trusted[pin[0]] = pin[1]
		}
		a.progress(float64(round+1) / float64(settings.Rounds))
		a.keepCandidates(solved, a.pair.Source.Coarse.Vertices, a.pair.Target.Coarse.Vertices)
		a.reportGrowth(ctx)
	}
}

// closeTears is the last growth, on the finest nodes, where only a tear fails the anchor test.
func (a *autoRun) closeTears(ctx context.Context) {
	const rounds, tolerance, mostCrowding = 4, 0.45, 1.25
	if a.pair.Target.Fine.Step > mostCrowding*a.pair.Source.Fine.Step {
		return // anchors would hold all of so coarse a target's nodes, and leave only wrong candidates
	}
	settings := a.growth()
	settings.Rounds, settings.FirstTolerance, settings.LastTolerance, settings.Pinned = rounds, tolerance, tolerance, a.pair.Pinned
	settings.OnRound = func(round qap.Round) {
		a.keepCandidates(round.Solved, a.pair.Source.Fine.Vertices, a.pair.Target.Fine.Vertices)
	}
	refine.NewNodeQAP(ctx, a.alignment, a.MassWeight, settings).CloseTears(ctx, a.alignment)
}
