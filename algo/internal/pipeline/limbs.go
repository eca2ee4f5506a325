package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/bearing"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/work"
)

// restarts is how many variants of the seed are mended as well. A part's limbs have less to hold them.
var restarts = struct{ whole, part int }{whole: 1, part: 3}

// mayMove reports whether whole limbs are open to change. Exact anchors leave no doubt, and moving
// the limbs of a runner-up could bring it back to the best hypothesis.
func mayMove(job *Job, s State) bool { return !s.MostlyExact && job.Hypothesis == 0 }

// regrowLimbs grows the limbs again outward from the trunk, by geodesics, and keeps what is better.
func regrowLimbs(ctx context.Context, job *Job, s State) (State, error) {
	if !mayMove(job, s) {
		return s, nil
	}
	regrower := s.Kit.Extender(ctx, s.Alignment.Pair).Regrower()
	for k := 0; k < len(bearing.TrunkShares); k += 2 {
		first, second := work.Both(ctx, bearing.TrunkShares[k], bearing.TrunkShares[k+1], func(share float64) *align.Alignment {
			return regrower.Regrow(ctx, s.Alignment, share)
		})
		s.Alignment = s.Alignment.Fused(ctx, first, second)
	}
	job.Recorder.progress(0.5)
	return s.withSoundAnchors(ctx, job), nil
}

// mendParts tries other ways to lay the limbs and smaller parts, with an effort that follows the doubt.
func mendParts(ctx context.Context, job *Job, s State) (State, error) {
	if !mayMove(job, s) {
		return s, nil
	}
	switch rank.DoubtOf(s.Alignment) {
	case rank.None:
		return s, nil
	case rank.Slight:
		s.Alignment = s.Kit.Limbs(ctx, s.Alignment)
	case rank.Serious:
		s.Alignment = s.Kit.Parts(ctx, s.Alignment)
		// Mending is greedy, so a doubt that outlasts it is worth further starts.
		others, starts := s.Ranked[0].Variants(s.Proposed), restarts.whole
		if s.Pair.SourceIsCut || s.Pair.TargetIsCut {
			starts = restarts.part
		}
		for _, other := range others[:min(len(others), starts)] {
			if rank.DoubtOf(s.Alignment) == rank.Serious {
				s.Alignment = s.Alignment.Fused(ctx, s.Kit.Parts(ctx, other.Repinned(ctx, s.Alignment.Pair, align.CoarseShort)))
			}
		}
	}
	job.Recorder.progress(0.7)
	return s.withSoundAnchors(ctx, job), nil
}
