package algo

import (
	"slices"
	"time"

	"kedge/algo/geom"
)

// None stands in a map for a source vertex with no counterpart.
const None int32 = -1

// Stage is a part of the pipeline.
type Stage string

// The stages, in the order in which they run.
const (
	StagePrepare  Stage = "prepare"
	StageSeed     Stage = "seed"
	StageGrow     Stage = "grow"
	StageComplete Stage = "complete"
	StageRefine   Stage = "refine"
)

// Result is a finished match. All vertex and triangle numbers are the shapes' own,
// and slices run over the source's vertices unless they say otherwise.
type Result struct {
	// Map holds a target vertex, or None.
	Map []int32
	// Positions refine Map to points between the target's vertices.
	Positions []SurfacePoint
	// Deformed is the source laid onto the target, in the target's coordinates.
	Deformed []geom.Vec
	// Covered runs over the target's vertices: whether the source has a counterpart there.
	Covered []bool
	// Confidence is from 0 to 1, computed without truth; 0 where Map is None.
	Confidence []float32
	// OverallConfidence is the same for the whole map.
	OverallConfidence float64
	// Doubtful is set when OverallConfidence is too low to trust the map.
	Doubtful bool
	// Cause is the likeliest reason for the doubt, and is empty without one.
	Cause Cause
	// Mirrored says that the source was reflected. Deformed is then its mirror image, whose triangles face inward.
	Mirrored bool
	// Scale is the factor that brought the source's lengths to the target's.
	Scale float64
	// Hypotheses are the distinct seeds that were weighed, best first.
	Hypotheses []Hypothesis
	// Steps is empty unless the options ask for steps. The last one holds Map.
	Steps []Step
	// Timings has an entry for each stage that ran.
	Timings []Timing
	// Warnings are whole sentences for the user.
	Warnings []string
}

// SurfacePoint is a point of the target given by barycentric weights.
type SurfacePoint struct {
	// Triangle is the target's triangle, or None on a cloud or with no counterpart.
	Triangle int32
	// Vertices are the corners that Weights belong to; None with no counterpart.
	Vertices [3]int32
	Weights  [3]float32
}

// Hypothesis is one way to lay the source on the target; Options.Hypothesis takes its index.
type Hypothesis struct {
	// Cost is relative to the best hypothesis, which has 1.
	Cost float64
	// Map is its rough map.
	Map []int32
}

// Timing is the wall time of a stage.
type Timing struct {
	Stage   Stage
	Elapsed time.Duration
}

// Step is the state after a piece of work. It is never changed once reported, and
// steps may share slices, so treat it as read-only.
type Step struct {
	// Name is for display: "Guess", "Seed", "Grow 3", "Complete", "Refine". Between unrelated meshes the
	// first steps match only what has grown so far.
	Name  string
	Stage Stage
	// Map holds a target vertex, or None, for each source vertex.
	Map []int32
	// Anchors marks the source vertices whose match is trusted.
	Anchors []bool
	// Distortion is the paper's local distortion, NaN where Map is None. It is 0 for
	// an isometry, about 0.3 for a good map between unrelated meshes, and 1 or more
	// where the map tears.
	Distortion []float32
	// Candidates are the heaviest entries of the QAP's solution, for the vertices
	// that were solved for since the step before, sorted by source vertex.
	Candidates     []Candidate
	AnchorCount    int
	MeanDistortion float64
	// Elapsed is the time since the step before.
	Elapsed time.Duration
}

// Candidate is an entry of the relaxed assignment: a source vertex's weights sum to at most 1.
type Candidate struct {
	Source, Target int32
	Weight         float32
}

// CandidatesOf returns the candidates of a source vertex, heaviest first.
func (s Step) CandidatesOf(source int32) []Candidate {
	bySource := func(c Candidate, v int32) int { return int(c.Source - v) }
	first, _ := slices.BinarySearchFunc(s.Candidates, source, bySource)
	end, _ := slices.BinarySearchFunc(s.Candidates, source+1, bySource)
	return s.Candidates[first:end]
}
