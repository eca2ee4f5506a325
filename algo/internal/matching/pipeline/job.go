package pipeline

import (
	"context"
	"math"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/shot"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/matching/seed"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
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
	// Colours are those of each vertex of both, if they are to count.
	Colours [2][]geom.Vec
	// Hypothesis is the index of the one to follow.
	Hypothesis int
	// IsTurned says that Target is the shape that the user matches from. Steps and seeds are told from its side.
	IsTurned bool
	Parameters

	// similarity is how the shapes came from untransformed, in which both have unit area.
	similarity    Similarity
	untransformed *Task
}

// Job is a task in progress. No stage changes its exported fields.
type Job struct {
	Task
	Recorder *Recorder

	pair    work.Cache[struct{}, align.Pair]
	between work.Cache[struct{}, *mend.Searches]
	dense   work.Cache[*align.Alignment, refine.Dense]
	back    work.Cache[*align.Alignment, refine.Dense]
	placed  work.Cache[*align.Alignment, [][3]float32]
	meter   work.Cache[struct{}, *qap.DistortionMeter]
	// shown is the alignment whose map the last step has, if any.
	shown *align.Alignment
}

// Parameters are the numbers that a user can set; algo.Options explains them.
type Parameters struct {
	Growth                           qap.Settings
	MassWeight, SHOTRadius, HeatTime float64
	Eigenfunctions                   int
	// Without names, with commas between them, the generators of variants that are left out.
	Without string
	// Scope is that of the search for hypotheses.
	Scope seed.Scope
	// WholePaths makes the distortion test follow paths of any length.
	WholePaths bool
	// Frame and Search serve the paper's descriptors.
	Frame  shot.Frame
	Search linalg.Search
}

// Meter returns the job's one meter of distortion, for maps from the user's source. It remembers the last map that it measured.
func (j *Job) Meter() *qap.DistortionMeter {
	return j.meter.Get(struct{}{}, func() *qap.DistortionMeter {
		source, target := told(j, j.Source, j.Target), told(j, j.Target, j.Source)
		meter := qap.NewDistortionMeter(&source.Sheet, &target.Sheet, j.Growth.TestRing)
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

// denseMap returns the map of all vertices that a state's alignment implies. Anchors change only with the alignment.
func (j *Job) denseMap(ctx context.Context, s State) refine.Dense {
	return j.dense.Get(s.Alignment, func() refine.Dense { return refine.Interpolate(ctx, s.Alignment, s.Anchors) })
}

// reverseMap is [Job.denseMap] for the target's vertices.
func (j *Job) reverseMap(ctx context.Context, s State) refine.Dense {
	return j.back.Get(s.Alignment, func() refine.Dense { return refine.Interpolate(ctx, s.Alignment.Swapped(), j.holders(s.Anchors)) })
}

// holders returns anchors as a map from the target, or nil for nil.
func (t *Task) holders(anchors []int32) []int32 {
	if anchors == nil {
		return nil
	}
	return linalg.Invert(anchors, t.Target.Len())
}

// nodes returns the two shapes' nodes, with the landmarks. An alignment's own pair may have anchors and glue too.
func (j *Job) nodes(ctx context.Context) align.Pair {
	return j.pair.Get(struct{}{}, func() align.Pair { return j.sample(ctx, j.density()) })
}

// searches returns those between the job's nodes.
func (j *Job) searches(ctx context.Context) *mend.Searches {
	// The job holds on to them, since the source may be in another match at the same time.
	return j.between.Get(struct{}{}, func() *mend.Searches {
		pair := j.nodes(ctx)
		return j.Source.Derived.searches.Get(searchesKey{pair.Source, pair.Target, j.Without}, j.newSearches)
	})
}

func (t *Task) newSearches() *mend.Searches {
	return &mend.Searches{Without: strings.Split(t.Without, ",")}
}

func (t *Task) isPartial() bool { return t.SourceIsCut || t.TargetIsCut }

func (t *Task) isDescribed() bool { return t.Features[0] != nil || t.Colours[0] != nil }

// isChosen reports whether the user has a say in which way round the shapes lie.
func (t *Task) isChosen() bool { return t.Hypothesis > 0 || t.Given != nil || len(t.Landmarks) > 0 }
