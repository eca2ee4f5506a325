package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/region"
)

// nodeGrowthSteps is about how many steps report the growth on nodes, however many rounds it takes.
const nodeGrowthSteps = 8

// coreOf returns the patches from which anchors spread between unrelated meshes.
func coreOf(s State) (*region.Ground, *region.Region) {
	var pinned []int32
	for _, pin := range s.Alignment.Pair.Pins() {
		pinned = append(pinned, pin[0])
	}
	ground := s.Kit.Ground(s.Pair)
	return ground, ground.Core(s.Alignment, pinned)
}

// growNodes is the growth between unrelated meshes. Anchors spread over the coarse nodes from the
// patches where the seed fits best. Each region then goes to the growth, the seed or a variant of the
// seed, whichever has the best evidence there.
func growNodes(ctx context.Context, job *Job, s State) (State, error) {
	if s.MostlyExact {
		return s, nil
	}
	ground, core := coreOf(s)
	overlap, recorded := 0, len(core.Order)
	for _, trust := range s.Alignment.Forward.Trust {
		overlap += int(trust)
	}
	grown := ground.Spread(ctx, core, job.MassWeight, job.Growth, func(r *region.Region, solved *qap.Problem) {
		job.Recorder.progress(0.3 * float64(len(r.Order)) / float64(len(r.Placed)))
		job.Recorder.keepCandidates(solved, s.Pair.Source.Coarse, s.Pair.Target.Coarse)
		if job.Recorder.wantsSteps() && s.Exact == nil && len(r.Order)-recorded > overlap/nodeGrowthSteps {
			recorded = len(r.Order)
			mapping := ground.Map(ctx, r)
			job.record(ctx, job.Recorder.nextGrowName(), State{Map: mapping, Anchors: mapping})
		}
	})
	variants := slices.Clone(s.Variants)
	if len(grown.Order) > 0 && mayMove(job, s) {
		variants = append(variants, align.FromPairs(ctx, s.Alignment.Pair, ground.Pairs(grown)))
	}
	s.Alignment, s.Variants = s.Alignment.Fused(ctx, variants...), nil
	return s.withSoundAnchors(ctx, job), nil
}

// withSoundAnchors makes anchors of the pins and of the coarse nodes that the alignment is sure of, and records a step.
func (s State) withSoundAnchors(ctx context.Context, job *Job) State {
	s.Anchors = refine.Rough(s.Alignment, s.Alignment.MutualMatches())
	for _, pin := range s.Alignment.Pair.Pins() {
		s.Anchors[pin[0]] = pin[1]
	}
	job.record(ctx, job.Recorder.nextGrowName(), s)
	return s
}
