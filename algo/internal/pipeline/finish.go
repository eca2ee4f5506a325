package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/refine"
)

// complete places what growth left open, on the middle level, with the anchors held.
func complete(ctx context.Context, job *Job, s State) (State, error) {
	a := s.Alignment
	switch {
	case s.MostlyExact:
		s.Alignment = a.Advanced(ctx, align.MidShort)
	case a.Forward.IsNearlyRigid() && job.Given == nil && !a.Pair.IsGlued():
		pair := a.Pair
		pair.IsRigid = true
		s.Alignment = s.Kit.Twists(ctx, a.Repinned(ctx, pair, align.CoarseStiff)).Advanced(ctx, align.MidRigid)
	default:
		s.Alignment = s.Kit.Twists(ctx, a).Advanced(ctx, align.MidLong)
	}
	job.record(ctx, "Complete", s)
	return s, nil
}

// rateAlignment reads the evidence before the finest level, whose density is not the same for all meshes.
func rateAlignment(ctx context.Context, job *Job, s State) (State, error) {
	evidence := s.Alignment.Evidence()
	s.Signs.Stretch, s.Signs.IsGlued, s.Signs.Lead = evidence.Mean(align.Stretch), s.Alignment.Pair.IsGlued(), rank.Lead(s.Ranked, job.Hypothesis)
	s.Confidence = rank.Confidence(ctx, s.Alignment, s.Exact, s.Signs.Lead)
	return s, nil
}

// refineFinely lets the shapes close in on each other on the finest level.
func refineFinely(ctx context.Context, job *Job, s State) (State, error) {
	if s.MostlyExact {
		s.Alignment = s.Alignment.Advanced(ctx, align.FineShort)
	} else {
		s.Alignment = s.Alignment.Advanced(ctx, align.FineLong)
	}
	job.record(ctx, "Refine", s)
	return s, nil
}

// interpolate carries the alignment to the vertices of both shapes.
func interpolate(ctx context.Context, job *Job, s State) (State, error) {
	if job.shown != s.Alignment { // the last step must hold the map
		job.record(ctx, "Map", s)
	}
	s.Final, s.Covered = job.denseMap(ctx, s), linalg.Filled(job.Target.Len(), true)
	if !s.Pair.SourceIsCut {
		return s, nil
	}
	var holders []int32
	if s.Exact != nil {
		holders = linalg.Invert(s.Exact, job.Target.Len())
	}
	for v, image := range refine.Interpolate(ctx, s.Alignment.Swapped(), holders).Map {
		s.Covered[v] = image >= 0
	}
	return s, nil
}
