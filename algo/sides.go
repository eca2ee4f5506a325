package algo

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/matching/pipeline"
)

// targetLeads reports whether the matcher is to work from the target to the source. The choice depends on
// the shapes and not on their roles, so that swapping them gives the same match the other way round.
// The shape that is likelier to be a part goes first, then a cloud before a mesh, and otherwise the more compact shape.
func (r *run) targetLeads() bool {
	if r.Preset == Paper || r.Init != nil { // these have a direction of their own
		return false
	}
	size := 1.0
	if !r.AutoScale {
		size = r.givenSimilarity().Size
	}
	return slices.Compare(r.target.precedence(1/size), r.source.precedence(size)) < 0
}

// precedence returns the keys by which shapes of unit area are ordered. size is the shape's over the other's.
func (p prepared) precedence(size float64) []float64 {
	const digits = 1e6 // more would tell two copies of one shape apart by their rounding
	first := func(is bool) float64 {
		if is {
			return 0
		}
		return 1
	}
	spread := 0.0
	for v, point := range p.Points {
		spread += p.Mass[v] * point.Dot(point)
	}
	return []float64{first(p.isOpen()), math.Round(digits * math.Log(size)), first(p.isPart()), first(p.IsCloud), math.Round(digits * spread), float64(p.Len())}
}

// orderedJob settles the mirroring and the scale, and returns the job that starts from the leading shape.
func (r *run) orderedJob(ctx context.Context, recorder *pipeline.Recorder) *pipeline.Job {
	isTurned := r.targetLeads()
	if isTurned {
		r.swapSides()
		defer r.swapSides()
	}
	job := r.job(recorder)
	job.IsTurned = isTurned
	return r.transform(job, r.findSimilarity(ctx, job))
}

// reversed returns the run from the target to the source, with no map in its result yet.
func (r *run) reversed() *run {
	reverse := &run{Options: r.Options, source: r.source, target: r.target, similarity: r.similarity}
	reverse.result.Mirrored, reverse.result.Scale = r.result.Mirrored, r.result.Scale
	reverse.swapSides()
	return reverse
}

// swapSides exchanges the roles of the shapes.
func (r *run) swapSides() {
	r.Options = r.Swapped()
	r.source, r.target = r.target, r.source
	if r.similarity.Size != 0 {
		r.similarity.Size, r.result.Scale = 1/r.similarity.Size, 1/r.result.Scale
	}
}

// Swapped returns the options for the match of the target to the source. It leaves Init out, which has one direction only.
func (o Options) Swapped() Options {
	o.IgnoreSource, o.IgnoreTarget, o.SourceFeatures, o.TargetFeatures = o.IgnoreTarget, o.IgnoreSource, o.TargetFeatures, o.SourceFeatures
	o.Landmarks, o.Init = slices.Clone(o.Landmarks), nil
	for k, l := range o.Landmarks {
		o.Landmarks[k] = Landmark{Source: l.Target, Target: l.Source}
	}
	if o.Scale != 0 {
		o.Scale = 1 / o.Scale
	}
	return o
}

// Swapped returns the result for the match of the target to the source, or nil if there is no Reverse.
// It shares its slices with r, and has no steps or hypotheses.
func (r *Result) Swapped() *Result {
	if r.Reverse == nil {
		return nil
	}
	swapped, back := *r.Reverse, *r
	back.Reverse, back.Steps, back.Hypotheses, back.Timings = nil, nil, nil, nil
	swapped.Reverse, swapped.Timings = &back, r.Timings
	return &swapped
}
