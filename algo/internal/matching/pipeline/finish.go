package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/matching/untangle"
	"kedge/algo/internal/numeric/work"
)

// complete places what growth left open, on the middle level, with the anchors held.
func complete(ctx context.Context, job *Job, s State) (State, error) {
	a, schedule := s.Alignment, align.MidShort
	summary := "Aligned the middle level of nodes, where the proportions of the shapes may differ."
	if isInexact(job, s) {
		schedule = align.MidLong
		if a.Forward.IsNearlyRigid() && job.Given == nil && !a.Pair.IsGlued() {
			pair := a.Pair
			pair.IsRigid = true
			a, schedule = a.Repinned(ctx, pair, align.CoarseStiff), align.MidRigid
			summary = "Aligned the middle level of nodes with their rotations held together, as the shapes have one pose."
		}
		m := mend.Mending{Alignment: mend.ToMiddle(ctx, a)}.Run(ctx, job.searches(ctx), mend.Twists)
		if len(m.Fusions) > 0 {
			s.Alignment = m.Fusions[0].Before
			job.show(ctx, job.Recorder.nextGrowName(), "Let the limbs finish turning, and moved on to the middle level of nodes.", s)
		}
		s = job.fused(ctx, s, m)
	}
	s.Alignment = s.Alignment.Advanced(ctx, schedule)
	job.show(ctx, "Complete", summary, s)
	return s, nil
}

// refineFinely lets the shapes close in on each other on the finest level.
func refineFinely(ctx context.Context, job *Job, s State) (State, error) {
	schedule := align.FineShort
	if isInexact(job, s) {
		schedule = align.FineLong
	}
	s.Alignment = s.Alignment.Advanced(ctx, schedule)
	job.show(ctx, "Refine", "Aligned the finest level of nodes, and landed each vertex on the target beneath it.", s)
	return s, nil
}

func isRigid(_ *Job, s State) bool { return s.Alignment.Pair.IsRigid }

func closeIn(ctx context.Context, _ *Job, s State) (State, error) {
	s.Alignment = s.Alignment.Advanced(ctx, align.FineClose)
	return s, nil
}

// interpolate carries the alignment to the vertices of both shapes.
func interpolate(ctx context.Context, job *Job, s State) (State, error) {
	if job.shown != s.Alignment { // the last step must hold the map, if the untangling is left out
		job.show(ctx, "Map", "Landed each vertex on the target beneath it.", s)
	}
	s.Final, s.Reverse.Final = job.denseMap(ctx, s), job.reverseMap(ctx, s)
	s.Covered, s.Reverse.Covered = s.Reverse.Final.Matched(), s.Final.Matched()
	return s, nil
}

// untangleBothWays moves each shape's vertices on the other's surface, until the maps have no folds and undo each other.
func untangleBothWays(ctx context.Context, job *Job, s State) (State, error) {
	source, target := work.Both(ctx, job.Source, job.Target, func(shape Shape) *untangle.Mesh { return shape.Mesh(ctx) })
	forward := refine.Tangle{Dense: s.Final, Anchors: s.Anchors, Landmarks: job.Landmarks, Hints: s.Alignment.Pair.Hints}
	backward := refine.Tangle{Dense: s.Reverse.Final, Anchors: job.holders(s.Anchors), Landmarks: align.Reversed(job.Landmarks)}
	work.Together(ctx, func() { forward = forward.Connected(ctx, source, target) }, func() { backward = backward.Connected(ctx, target, source) })
	there, back := refine.UntangleBoth(ctx, source, target, forward, backward)
	s.Final, s.Reverse.Final = there.Dense, back.Dense
	job.showUntangled(ctx, s, there, back)
	return s, nil
}
