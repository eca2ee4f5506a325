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
	// Deformed is the source laid onto the target, in the target's coordinates. Once the map is untangled it
	// lies at Positions, less any noise that the target has. What has no counterpart follows its neighbours,
	// and so does a small loose piece, which keeps its form.
	Deformed []geom.Vec
	// Seams lists the source vertices along each tear of an untangled map, the longest first. A map
	// tears where the shapes differ in topology, as at fused limbs or round a hole.
	Seams [][]int32
	// Reverse is the map from the target to the source, as a match of the swapped shapes gives it. It has no
	// steps, hypotheses, timings or Reverse of its own. It is nil under the Paper preset.
	Reverse *Result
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
	// ColoursMayHelp says that the cause is a symmetry, and that both shapes have colours which the match did not use.
	ColoursMayHelp bool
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
	// Reason is a sentence that says why it ranks where it does.
	Reason string
	// Landing shows where it lays the source, with Reason as its summary. It is nil unless the options ask for steps.
	Landing *Step
}

// Timing is the wall time of a stage.
type Timing struct {
	Stage   Stage
	Elapsed time.Duration
}

// Step is a state that the match passed through. It is never changed once reported, and
// steps may share slices and alignments, so treat it as read-only.
type Step struct {
	// Name is for display. "Keys 1", "Region 1" and "Patches" are how the seed came about, and
	// "Seed" is its alignment. "Grow 1" and so on are fusions, rounds of the QAP and what follows from
	// them. "Complete" and "Refine" align the finer levels, and "Untangle" holds the finished map.
	// A step that only lands the vertices on the target is called "Map".
	Name  string
	Stage Stage
	// Summary is one sentence that says what was done and what it changed.
	Summary string
	// Map holds a target vertex, or None, for each source vertex. Before "Seed" it has only what
	// had been placed, which may be a few vertices.
	Map []int32
	// Alignment is nil if the step has none, as before "Seed" and under the Paper preset.
	Alignment *Alignment
	// Anchors marks the source vertices whose match is fixed, and AnchorKind says why.
	// An alignment between separately meshed shapes has none but the landmarks.
	Anchors    []bool
	AnchorKind AnchorKind
	// Fused marks the source vertices in the regions that a fusion took over. It is nil for other steps.
	Fused []bool
	// Distortion is the paper's local distortion, NaN where Map is None or has no neighbour. It is 0 for
	// an isometry, about 0.3 for a good map between unrelated meshes, and 1 or more
	// where the map tears.
	Distortion []float32
	// Candidates are the heaviest entries of the QAP's solution, for the vertices
	// that were solved for since the step before, sorted by source vertex.
	Candidates     []Candidate
	AnchorCount    int
	MeanDistortion float64
	// Elapsed is the time since the step before was reported. Steps wait until it is known that the
	// match builds on them, and are then reported together.
	Elapsed time.Duration
}

// AnchorKind says what makes a step's anchors anchors. It is empty if the step has none, or is from a file that does not say.
type AnchorKind string

const (
	// AnchorsHeld are pairs that the matcher holds in place without a test of distortion: keys, the nodes
	// of a growing region, identical patches and landmarks.
	AnchorsHeld AnchorKind = "held"
	// AnchorsTested have passed the distortion test, and are frozen in the QAP. The patches that they
	// grew from, and landmarks, count among them.
	AnchorsTested AnchorKind = "tested"
)

// Alignment is the source as it lay in the target's space at some step. Before "Untangle" it is not on the target's surface.
type Alignment struct {
	// Offsets lead from Origin to each source vertex, in the target's coordinates. They are NaN for a vertex that takes no part.
	Origin  geom.Vec
	Offsets [][3]float32
}

// At returns where a source vertex lay.
func (a *Alignment) At(v int) geom.Vec {
	offset := a.Offsets[v]
	return a.Origin.Add(geom.Vec{X: float64(offset[0]), Y: float64(offset[1]), Z: float64(offset[2])})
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
