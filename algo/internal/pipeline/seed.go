package pipeline

import (
	"context"
	"fmt"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

// seeding tunes the stages of this file.
var seeding = struct {
	// A shape with less area than smallPart gets as many nodes as one that has it, up to mostDensity times the usual density.
	smallPart, mostDensity float64
	// mostRanked is how many hypotheses the result keeps.
	mostRanked int
	// Exact growth starts from no fewer than fewestStarters patches, unless they are decisive. Beside
	// a given map, they must also be the share givenShare of all.
	fewestStarters int
	givenShare     float64
}{smallPart: 0.25, mostDensity: 2.5, mostRanked: 6, fewestStarters: 3, givenShare: 0.75}

// sampleNodes samples both shapes at one density.
func sampleNodes(ctx context.Context, job *Job, s State) (State, error) {
	s.Pair = job.nodes(ctx, job.density())
	s.Kit = job.Source.Derived.kit.Get([2]*proxy.Proxy{s.Pair.Source, s.Pair.Target}, func() *mend.Kit { return new(mend.Kit) })
	job.Recorder.progress(0.3)
	return s, nil
}

// density returns the factor on the usual number of nodes for a unit of area.
func (t *Task) density() float64 {
	return min(seeding.mostDensity, max(1, seeding.smallPart/min(t.Source.Area, t.Target.Area)))
}

// nodes returns the pair to align.
func (t *Task) nodes(ctx context.Context, density float64) align.Pair {
	pair := align.Pair{SourceIsCut: t.SourceIsCut, TargetIsCut: t.TargetIsCut, Landmarks: t.Landmarks, Hints: refine.Pairs(t.Given)}
	pair.Source, pair.Target = work.Both(ctx, t.Source, t.Target, func(shape Shape) *proxy.Proxy { return shape.proxy(ctx, density) })
	if t.Features[0] != nil {
		pair.Source, pair.Target = proxy.Described(ctx, pair.Source, pair.Target, t.Features[0], t.Features[1])
	}
	return pair
}

// propose returns the stage that adds a proposer's hypotheses.
func propose(proposer seed.Proposer) Func {
	return func(ctx context.Context, job *Job, s State) (State, error) {
		clues := seed.Clues{
			Pair: s.Pair, Kit: s.Kit,
			Patches: s.Votes, SHOTRadius: job.SHOTRadius, Earlier: s.Proposed,
		}
		s.Proposed = slices.Concat(s.Proposed, proposer(ctx, clues))
		return s, nil
	}
}

// choose ranks the hypotheses and follows one. Decisive patches outrank any other evidence.
func choose(ctx context.Context, job *Job, s State) (State, error) {
	if identical.Decisive(s.Votes) {
		s.Proposed = rank.ByPatches(s.Proposed, s.Votes)
	} else {
		s.Proposed = rank.ByRunOff(ctx, s.Kit, s.Proposed)
	}
	s.Ranked = rank.Distinct(s.Proposed)
	s.Ranked = s.Ranked[:min(len(s.Ranked), seeding.mostRanked)]
	if job.Hypothesis >= len(s.Ranked) {
		return s, noSuchHypothesis(job.Hypothesis, len(s.Ranked))
	}
	for _, h := range s.Ranked {
		s.Seeds = append(s.Seeds, Seed{Cost: max(1, h.Cost/s.Ranked[0].Cost), Map: refine.Rough(h.Alignment, h.Forward.TrustedMatches())})
	}
	chosen := s.Ranked[job.Hypothesis]
	s.Alignment, s.Variants = chosen.Alignment, chosen.Variants(s.Proposed)
	s.Starters = starters(job, s)
	s.Anchors = identical.Map(s.Starters[:min(len(s.Starters), sharedGrowth.firstBatch)], job.Source.Len())
	recordSeed(ctx, job, s)
	return s, nil
}

// recordSeed shows what growth starts from. Between unrelated meshes that is a few patches alone.
func recordSeed(ctx context.Context, job *Job, s State) {
	if job.Recorder.wantsSteps() && len(s.Starters) == 0 {
		ground, core := coreOf(s)
		s.Anchors = ground.Map(ctx, core)
		if job.Given == nil {
			s.Map = s.Anchors
		}
	}
	job.record(ctx, "Seed", s)
}

// starters returns those of the votes that exact growth may start from.
func starters(job *Job, s State) []identical.Patch {
	if job.Hypothesis == 0 && job.Given == nil && identical.Decisive(s.Votes) {
		return s.Votes
	}
	// A few patches agree with any seed by chance, or on an axis of symmetry. Growing from them would
	// overrule a seed that the user chose.
	agreeing := identical.Agreeing(s.Alignment, s.Votes)
	if len(agreeing) < max(seeding.fewestStarters, len(identical.Agreeing(s.Ranked[0].Alignment, s.Votes))) {
		return nil
	}
	if job.Given != nil && float64(len(agreeing)) < seeding.givenShare*float64(len(s.Votes)) {
		return nil
	}
	return agreeing
}

func noSuchHypothesis(asked, found int) error {
	return fmt.Errorf("there is no hypothesis %d: this match has %d, numbered from 0", asked, found)
}
