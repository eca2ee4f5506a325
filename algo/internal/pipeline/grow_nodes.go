package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/bearing"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/work"
)

// nodeGrowth bounds the local distortion of an anchor among the coarse nodes, in the first round
// and the last. Over the width of a node noise averages out, so these are lower than for vertices.
var nodeGrowth = struct{ firstTolerance, lastTolerance float64 }{firstTolerance: 0.105, lastTolerance: 0.22}

// growNodes is the growth between unrelated meshes. Each round solves the sparse QAP round the anchors
// among the coarse nodes, grows the limbs again from the trunk, and keeps the better regions of either map.
func growNodes(ctx context.Context, job *Job, s State) (State, error) {
	if s.MostlyExact {
		return s, nil
	}
	pair, settings := s.Alignment.Pair, job.Growth
	settings.Rounds, settings.Pinned = min(settings.Rounds, len(bearing.TrunkShares)), pair.Pins()
	settings.FirstTolerance, settings.LastTolerance = nodeGrowth.firstTolerance, nodeGrowth.lastTolerance
	nodes, regrower := refine.NewNodeQAP(ctx, s.Alignment, job.MassWeight, settings), bearing.NewRegrower(ctx, pair)
	for round := range settings.Rounds {
		anchors := nodes.Anchors(ctx, s.Alignment, round)
		var solved *qap.Problem
		var reassigned *align.Alignment
		regrown := s.Alignment
		work.Together(ctx, func() {
			reassigned, solved = nodes.Reassigned(ctx, s.Alignment, anchors)
		}, func() {
			// Regrowing a runner-up from its trunk could bring it back to the best hypothesis.
			if job.Hypothesis == 0 {
				regrown = regrower.Regrow(ctx, s.Alignment, bearing.TrunkShares[round])
			}
		})
		s.Alignment = s.Alignment.Fused(ctx, slices.Concat(s.Variants, []*align.Alignment{regrown, reassigned})...)
		s.Anchors, s.Variants = refine.Rough(s.Alignment, anchors), nil
		for _, pin := range settings.Pinned {
			s.Anchors[pin[0]] = pin[1]
		}
		job.Recorder.progress(float64(round+1) / float64(settings.Rounds))
		job.Recorder.keepCandidates(solved, pair.Source.Coarse.Vertices, pair.Target.Coarse.Vertices)
		job.record(ctx, job.Recorder.nextGrowName(), s)
	}
	return s, nil
}
