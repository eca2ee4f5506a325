package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/bearing"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/work"
)

// mending tunes [mendThoroughly].
var mending = struct {
	// starts is how many variants of the seed are mended too. Whole meshes that cost less than fair get only one.
	starts int
	fair   float64
	// mostDrift is the [rank.Gap] by which mending may move a part.
	mostDrift float64
}{starts: 3, fair: 1.2e-5, mostDrift: 0.4}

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
		s.Alignment = mendThoroughly(ctx, s)
	}
	job.Recorder.progress(0.7)
	return s.withSoundAnchors(ctx, job), nil
}

// mendThoroughly mends the alignment and, as mending is greedy, variants of the seed while the doubt lasts.
func mendThoroughly(ctx context.Context, s State) *align.Alignment {
	a, isPart := s.Alignment, s.Pair.SourceIsCut || s.Pair.TargetIsCut
	areWholeMeshes := !isPart && !s.Pair.Source.Surface.IsCloud && !s.Pair.Target.Surface.IsCloud
	// A part that is all one limb can jump to another, which the run-off has weighed more closely.
	accept := func(mended *align.Alignment) {
		if !isPart || rank.Gap(mended, s.Alignment) < mending.mostDrift {
			a = mended
		}
	}
	accept(s.Kit.Parts(ctx, a))
	others := s.Ranked[0].Variants(s.Proposed)
	for k, other := range others[:min(len(others), mending.starts)] {
		if rank.DoubtOf(a) < rank.Serious || k > 0 && areWholeMeshes && a.Cost() < mending.fair {
			break
		}
		accept(a.Fused(ctx, s.Kit.Parts(ctx, other.Repinned(ctx, a.Pair, align.CoarseShort))))
	}
	return a
}
