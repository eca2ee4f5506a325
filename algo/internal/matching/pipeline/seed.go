package pipeline

import (
	"context"
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/geometry/tint"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/matching/seed"
	"kedge/algo/internal/numeric/work"
)

// seeding tunes the stages of this file.
var seeding = struct {
	// A shape with less area than smallPart gets as many nodes as one that has it, up to mostDensity times the usual density.
	smallPart, mostDensity float64
	// mostRanked is how many hypotheses the result keeps.
	mostRanked int
	// Exact growth starts from no fewer than fewestStarters patches, unless they are decisive. Beside
	// a user's choice, the share givenShare of all patches or anchors must agree with it.
	fewestStarters int
	givenShare     float64
}{smallPart: 0.25, mostDensity: 2.5, mostRanked: 6, fewestStarters: 3, givenShare: 0.75}

// density returns the factor on the usual number of nodes for a unit of area.
func (t *Task) density() float64 {
	return min(seeding.mostDensity, max(1, seeding.smallPart/min(t.Source.Area, t.Target.Area)))
}

// sample returns the pair to align, with both shapes at one density.
func (t *Task) sample(ctx context.Context, density float64) align.Pair {
	pair := align.Pair{SourceIsCut: t.SourceIsCut, TargetIsCut: t.TargetIsCut, Landmarks: t.Landmarks, Hints: refine.Pairs(t.Given)}
	pair.Source, pair.Target = work.Both(ctx, t.Source, t.Target, func(shape Shape) *proxy.Proxy { return shape.proxy(ctx, density) })
	if t.Features[0] != nil {
		pair.Source, pair.Target = proxy.Described(ctx, pair.Source, pair.Target, t.Features[0], t.Features[1])
	}
	if t.Colours[0] != nil {
		pair.Source, pair.Target = proxy.Described(ctx, pair.Source, pair.Target, coloured(ctx, pair.Source, t.Colours[0]), coloured(ctx, pair.Target, t.Colours[1]))
	}
	return pair
}

// coloured returns the descriptors of some colours, followed by any that the proxy has already.
func coloured(ctx context.Context, p *proxy.Proxy, colours []geom.Vec) [][]float32 {
	rows := tint.Rows(ctx, p, colours)
	if p.Fine.IsDescribed() {
		for v, node := range p.Fine.Cell {
			rows[v] = slices.Concat(rows[v], p.Fine.Descriptors.Row(int(node)))
		}
	}
	return rows
}

// propose finds the hypotheses, given those of the votes that agree with each other and with the landmarks.
func propose(ctx context.Context, job *Job, s State) (State, error) {
	s.Votes = identical.Consistent(job.nodes(ctx), s.Votes)
	job.Recorder.progress(0.3)
	s.Proposed = seed.Propose(ctx, seed.Clues{Pair: job.nodes(ctx), Searches: job.searches(ctx), Patches: s.Votes, SHOTRadius: job.SHOTRadius}, job.Scope)
	job.Recorder.progress(0.7)
	return s, nil
}

// choose ranks the hypotheses and follows one.
func choose(ctx context.Context, job *Job, s State) (State, error) {
	s, err := s.ranked(ctx, job)
	if err != nil {
		return s, err
	}
	chosen := s.Ranked[job.Hypothesis]
	s.Starters = starters(job, s)
	showSeed(ctx, job, s, chosen)
	return job.fused(ctx, s, chosen.Mending), nil
}

func (s State) isDecided() bool { return identical.Decisive(s.Votes) }

// ranked returns the state with its hypotheses in order, and the alignment of the one to follow. Decisive
// patches go first, until the anchors that grow from them have been tested.
func (s State) ranked(ctx context.Context, job *Job) (State, error) {
	if s.isDecided() {
		s.Proposed = rank.ByPatches(s.Proposed, s.Votes)
	} else {
		s.Proposed = rank.ByRunOff(ctx, job.searches(ctx), s.Proposed)
	}
	s.Ranked = rank.Distinct(s.Proposed)
	s.Ranked = s.Ranked[:min(len(s.Ranked), seeding.mostRanked)]
	if job.Hypothesis >= len(s.Ranked) {
		return s, noSuchHypothesis(job.Hypothesis, len(s.Ranked))
	}
	for k, h := range s.Ranked {
		seed := Seed{Cost: max(1, h.Cost/s.Ranked[0].Cost), Map: refine.Rough(told(job, h.Alignment, h.Swapped())), Reason: rank.Reason(s.Ranked, k, s.Votes)}
		if job.Recorder.wantsSteps() {
			seed.Landing = new(job.aligned(ctx, fmt.Sprint("Hypothesis ", k), seed.Reason, State{Alignment: h.Alignment}))
		}
		s.Seeds = append(s.Seeds, seed)
	}
	s.Alignment = s.Ranked[job.Hypothesis].Alignment
	return s, nil
}

// showSeed records how a hypothesis came to its first alignment.
func showSeed(ctx context.Context, job *Job, s State, h rank.Hypothesis) {
	if !job.Recorder.wantsSteps() {
		return
	}
	if identical.Decisive(s.Starters) {
		patches := job.toldPairs(slices.Concat(identical.PairsOf(s.Starters)...))
		summary := fmt.Sprintf("Found %d small patches that both shapes sample at the same points.", len(s.Starters))
		job.record(ctx, Step{Name: "Patches", Summary: summary, Map: patches, Anchors: patches})
	}
	job.showOrigin(ctx, h.Origin)
	summary := fmt.Sprintf("Deformed each shape onto the other, starting from %s; of %d such hypotheses, the match follows this one.", h.Origin.From, len(s.Proposed))
	if len(s.Proposed) == 1 {
		summary = fmt.Sprintf("Deformed each shape onto the other, starting from %s.", h.Origin.From)
	}
	job.show(ctx, "Seed", summary, State{Alignment: h.Seed})
}

// starters returns those of the votes that exact growth may start from.
func starters(job *Job, s State) []identical.Patch {
	if job.Hypothesis == 0 && job.Given == nil && s.isDecided() {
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
