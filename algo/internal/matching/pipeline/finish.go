package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/linalg"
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

// rateAlignment reads the evidence before the finest level, whose density is not the same for all meshes.
func rateAlignment(ctx context.Context, job *Job, s State) (State, error) {
	evidence := s.Alignment.Evidence()
	s.Signs.Stretch, s.Signs.IsGlued, s.Signs.Lead = evidence.Mean(align.Stretch), s.Alignment.Pair.IsGlued(), rank.Lead(s.Ranked, job.Hypothesis)
	s.Confidence = rank.Confidence(ctx, s.Alignment, s.Anchors, s.Signs.Lead)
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

// interpolate carries the alignment to the vertices of both shapes.
func interpolate(ctx context.Context, job *Job, s State) (State, error) {
	if job.shown != s.Alignment { // the last step must hold the map
		job.show(ctx, "Map", "Landed each vertex on the target beneath it.", s)
	}
	s.Final, s.Covered = job.denseMap(ctx, s), linalg.Filled(job.Target.Len(), true)
	if !job.SourceIsCut {
		return s, nil
	}
	var holders []int32
	if s.Anchors != nil {
		holders = linalg.Invert(s.Anchors, job.Target.Len())
	}
	for v, image := range refine.Interpolate(ctx, s.Alignment.Swapped(), holders).Map {
		s.Covered[v] = image >= 0
	}
	return s, nil
}
