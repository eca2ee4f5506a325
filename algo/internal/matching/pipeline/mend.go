package pipeline

import (
	"context"

	"kedge/algo/internal/matching/mend"
)

// mendLimbs tries other ways to lay the limbs and smaller parts, with an effort that follows the doubt.
func mendLimbs(ctx context.Context, job *Job, s State) (State, error) {
	m, generators := s.Ranked[job.Hypothesis].Beside(s.Proposed), mend.Thorough
	if s.Anchors != nil { // the hypothesis has been aligned to them since
		m = mend.Mending{Alignment: s.Alignment}
	}
	if job.Hypothesis > 0 { // moving its limbs could bring a runner-up back to the best
		generators = mend.Siblings
	}
	m.Fusions = nil // the seed has shown those of the run-off
	m = m.Run(ctx, job.searches(ctx), generators)
	s.Variants = m.Variants
	return job.fused(ctx, s, m), nil
}
