// Package pipeline runs a match as a list of stages over one state. It works on the prepared
// surfaces' vertex numbers; maps hold a target vertex, or -1, for each source vertex.
package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/refine"
)

// State is what the stages know so far. A stage replaces fields, and changes nothing that they point to.
type State struct {
	// Patches are all identical patches found. Votes are the few hundred of them that the seed
	// rests on, and Starters those that exact growth starts from.
	Patches, Votes, Starters []identical.Patch
	// Pair is the two shapes' nodes, with the landmarks.
	Pair align.Pair
	// Kit serves that pair.
	Kit *mend.Kit
	// Proposed are all hypotheses. Ranked are the distinct ones among them, best first.
	Proposed, Ranked []rank.Hypothesis
	// Alignment is the chosen hypothesis, as far as it has been carried.
	Alignment *align.Alignment
	// Variants are coarse alignments that differ from it only in their limbs, and are still to be tried.
	Variants []*align.Alignment
	// Exact maps the vertices that both shapes share, and is nil if they share none.
	Exact []int32
	// MostlyExact says that Exact leaves only gaps to fill.
	MostlyExact bool

	// Map is the best guess for every vertex, in a preset that has no Alignment.
	Map []int32
	// Anchors maps the vertices whose match is trusted.
	Anchors []int32

	Outcome
}

// Outcome is what a preset's last stages leave for the caller.
type Outcome struct {
	Final refine.Dense
	// Covered runs over the target's vertices, and Confidence over the source's.
	Covered    []bool
	Confidence []float32
	// Signs hint at what may be wrong.
	Signs rank.Signs
	// Seeds are the distinct hypotheses, best first.
	Seeds []Seed
}

// Seed is a hypothesis as the user sees it: a rough map, and its cost relative to the best.
type Seed struct {
	Cost float64
	Map  []int32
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

// The reasons. SkipSearch is for a match that starts from the user's map.
const (
	SkipSearch Skip = 1 << iota
	SkipGlobalSeed
	SkipMirrorCheck
	SkipSizeCheck
	SkipGrow
	SkipComplete
	SkipRefine
)

// Stage is one entry of a preset.
type Stage struct {
	Run Func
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

func run(ctx context.Context, job *Job, stages []Stage, state State) (State, error) {
	for _, stage := range stages {
		if stage.Phase != "" {
			job.Recorder.Enter(stage.Phase)
		}
		next, err := stage.Run(ctx, job, state)
		if err != nil {
			return State{}, err
		}
		state = next
	}
	return state, nil
}
