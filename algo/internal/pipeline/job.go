package pipeline

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/shot"
	"kedge/algo/internal/work"
)

// Task is what is to be matched, and how.
type Task struct {
	Source, Target Shape
	// Partial says that either shape may lack parts of the other.
	Partial bool
	// SourceIsCut and TargetIsCut say that a shape has a rim beyond which the other may go on.
	SourceIsCut, TargetIsCut bool
	// Landmarks are pairs of a source and a target vertex that every stage honours.
	Landmarks [][2]int32
	// Given is the user's map to start from, or nil.
	Given []int32
	// Features are the user's descriptors of each vertex of the source and of the target, or nil.
	Features [2][][]float32
	// Hypothesis is the index of the one to follow.
	Hypothesis int
	Parameters

	// reading is how the shapes came from unread, in which both have unit area.
	reading Reading
	unread  *Task
}

// Job is a task in progress. No stage changes its exported fields.
type Job struct {
	Task
	Recorder *Recorder

	// shown is the alignment whose whole map the last step has, if any.
	shown *align.Alignment
	dense work.Cache[*align.Alignment, refine.Dense]
	meter work.Cache[struct{}, *qap.DistortionMeter]
}

// Parameters are the numbers that a user can set; algo.Options explains them.
type Parameters struct {
	Growth                           qap.Settings
	MassWeight, SHOTRadius, HeatTime float64
	Eigenfunctions                   int
	// WholePaths makes the distortion test follow paths of any length.
	WholePaths bool
	// Frame and Search serve the paper's descriptors.
	Frame  shot.Frame
	Search linalg.Search
}

// Meter returns the job's one meter of distortion, which remembers the last map that it measured.
func (j *Job) Meter() *qap.DistortionMeter {
	return j.meter.Get(struct{}{}, func() *qap.DistortionMeter {
		meter := qap.NewDistortionMeter(&j.Source.Sheet, &j.Target.Sheet, j.Growth.TestRing)
		if j.WholePaths {
			meter.Reach = math.MaxInt
		}
		return meter
	})
}

// WithLandmarks returns a copy of a map in which the landmarks hold.
func (j *Job) WithLandmarks(mapping []int32) []int32 {
	mapping = slices.Clone(mapping)
	for _, l := range j.Landmarks {
		mapping[l[0]] = l[1]
	}
	return mapping
}

// denseMap returns the map of all vertices that a state's alignment implies.
func (j *Job) denseMap(ctx context.Context, s State) refine.Dense {
	return j.dense.Get(s.Alignment, func() refine.Dense { return refine.Interpolate(ctx, s.Alignment, s.Exact) })
}

// record reports a state as a step, if steps are wanted.
func (j *Job) record(ctx context.Context, name string, s State) {
	if !j.Recorder.wantsSteps() {
		return
	}
	mapping := s.Map
	if mapping == nil {
		mapping = j.denseMap(ctx, s).Map
	}
	j.shown = nil
	if s.Map == nil {
		j.shown = s.Alignment
	}
	mapping = j.WithLandmarks(mapping)
	j.Recorder.step(Step{Name: name, Map: mapping, Anchors: s.Anchors, Distortion: j.Meter().Measure(ctx, mapping)})
}
