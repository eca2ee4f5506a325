// Package pipeline runs a match as a list of stages over one state. It works on the prepared
// surfaces' vertex numbers; maps hold a target vertex, or -1, for each source vertex.
package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/refine"
)

// State is what the stages know so far. A stage replaces fields, and changes nothing that they point to.
type State struct {
	// Patches are all identical patches found. Votes are the few hundred of them that the seed
	// rests on, and Starters those that exact growth starts from.
	Patches, Votes, Starters []identical.Patch
	// Proposed are all hypotheses. Ranked are the distinct ones among them, best first.
	Proposed, Ranked []rank.Hypothesis
	// Alignment is the chosen hypothesis, as far as it has been carried.
	Alignment *align.Alignment
	// Variants are the coarse alignments that mending has weighed against it.
	Variants []*align.Alignment
	// Witnesses are what may disagree with it.
	Witnesses rank.Witnesses
	// Map is the best guess for every vertex, in a preset that has no Alignment.
	Map []int32
	// Anchors maps the vertices that have passed the distortion test. It is nil if the shapes share none.
	Anchors []int32
	// Anchored is the share of the alignment's overlap that they cover.
	Anchored float64
	// IsOnLattice says that anchors have grown where the surfaces do not agree, so that none is to be believed.
	IsOnLattice bool

	Outcome
}

// Outcome is what a preset's last stages leave for the caller.
type Outcome struct {
	Way
	// Reverse leads from the target to the source. A preset that has none leaves it zero.
	Reverse Way
	// Signs hint at what may be wrong.
	Signs rank.Signs
	// Seeds are the distinct hypotheses, best first.
	Seeds []Seed
}

// Way is the finished map in one direction.
type Way struct {
	Final refine.Dense
	// Confidence runs over the vertices that it maps, and Covered over the other shape's.
	Confidence []float32
	Covered    []bool
}

// Seed is a hypothesis as the user sees it: a rough map, its cost relative to the best, and the reason for its rank.
type Seed struct {
	Cost   float64
	Map    []int32
	Reason string
	// Landing is nil unless steps are wanted.
	Landing *Step
}

// Phase is a group of stages, for progress and timings.
type Phase string

// The phases, in the order in which they run.
const (
	Preparing  Phase = "prepare"
	Seeding    Phase = "seed"
	Growing    Phase = "grow"
	Completing Phase = "complete"
	Refining   Phase = "refine"
)

// Skip is a set of reasons to leave stages out.
type Skip uint

// The reasons.
const (
	SkipGlobalSeed Skip = 1 << iota
	SkipMirrorCheck
	SkipSizeCheck
	SkipGrow
	SkipComplete
	SkipRefine
	SkipUntangle
)

// Stage is one entry of a preset.
type Stage struct {
	Run Func
	// When, unless it is nil, says whether the stage applies.
	When func(*Job, State) bool
	// Phase is empty for a stage that counts towards the one before it.
	Phase Phase
	// SkippedBy lists the reasons that remove it.
	SkippedBy Skip
}

// Func takes a state and returns the next. An error is one that the user can mend.
type Func func(ctx context.Context, job *Job, s State) (State, error)

// Without returns the stages that none of the reasons removes.
func Without(stages []Stage, skip Skip) []Stage {
	return slices.DeleteFunc(slices.Clone(stages), func(s Stage) bool { return s.SkippedBy&skip != 0 })
}

// Run runs the stages in order, from an empty state.
func Run(ctx context.Context, job *Job, stages []Stage) (Outcome, error) {
	state, err := run(ctx, job, stages, State{})
	return state.Outcome, err
}

// RunFrom runs the stages from the alignment of a map that matches at least one vertex. That does not hold them afterwards.
func RunFrom(ctx context.Context, job *Job, stages []Stage, start []int32) (Outcome, error) {
	state, err := run(ctx, job, stages, State{Alignment: align.FromPairs(ctx, job.nodes(ctx), refine.Pairs(start))})
	return state.Outcome, err
}

func run(ctx context.Context, job *Job, stages []Stage, state State) (State, error) {
	for _, stage := range stages {
		if stage.Phase != "" {
			job.Recorder.Enter(stage.Phase)
		}
		if stage.When != nil && !stage.When(job, state) {
			continue
		}
		next, err := stage.Run(ctx, job, state)
		if err != nil {
			return State{}, err
		}
		state = next
	}
	return state, nil
}
