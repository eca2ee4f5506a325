package pipeline

import (
	"context"
	"fmt"
)

// mostSurcharge is the factor by which holding anchors may raise the cost of an alignment. Two depth frames, or two
// segmentations, have the same pattern of vertices all over, so anchors grow between them in the wrong places. Such
// anchors pull the surfaces apart, and true ones do not.
const mostSurcharge = 2.8

// showBelied records that a state goes on without anchors that had some surcharge.
func (j *Job) showBelied(ctx context.Context, surcharge float64, s State) {
	summary := fmt.Sprintf("Dropped these anchors: the alignment costs %.1f times as much with them, so the shapes share only a pattern of sampling.", surcharge)
	j.show(ctx, j.Recorder.nextGrowName(), summary, s)
}

func sharesVertices(_ *Job, s State) bool { return s.Anchors != nil }

// testAnchors drops the anchors that grew from identical patches if the surfaces disagree under them. The
// hypothesis is then chosen again, as if there were no patches.
func testAnchors(ctx context.Context, job *Job, s State) (State, error) {
	factor := s.Alignment.LocalCost() / s.Ranked[job.Hypothesis].LocalCost()
	if factor < mostSurcharge {
		return s, nil
	}
	next := State{Proposed: s.Proposed, Ranked: s.Ranked, Alignment: s.Ranked[job.Hypothesis].Alignment, IsOnLattice: true, Outcome: s.Outcome}
	job.showBelied(ctx, factor, next)
	if !s.isDecided() { // the patches have had no say in the ranking
		return next, nil
	}
	next, err := State{Proposed: job.hypotheses(ctx, job.nodes(ctx), job.searches(ctx), job.Scope), IsOnLattice: true}.ranked(ctx, job)
	if err == nil {
		summary := fmt.Sprintf("Searched again without the identical patches; of %d hypotheses, the match follows this one.", len(next.Proposed))
		job.show(ctx, job.Recorder.nextGrowName(), summary, next)
	}
	return next, err
}
