// Package algo finds the dense correspondence between two shapes: meshes, patches or point
// clouds, in different poses. It needs no training, and no cgo.
//
// [Match] does it in one call. To match a shape more than once, keep its [Surface] and call
// [MatchSurfaces]. A match uses all cores, and the same input gives the same map however many there are.
//
// The [Auto] preset deforms each shape onto the other in many ways, and follows the way that costs
// least. That cost is fitted on generated bodies and some real ones. The errors in docs/benchmarks.md run from
// under 0.1% of the root of the area, between poses of one mesh, to about 25% between parts of very
// different animals, where many pairs fail. Only where the shapes share their vertices does it
// solve the sparsity-enforced quadratic assignment (QAP) of Xiang, Lai and Zhao (CVPR 2020), which
// makes the map exact. The [Paper] preset is their algorithm throughout.
package algo

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/work"
)

// ShapeError says which of the two shapes cannot be matched, so that a caller can name its file.
type ShapeError struct {
	// Role is "source" or "target".
	Role string
	Err  error
}

func (e *ShapeError) Error() string { return e.Role + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *ShapeError) Unwrap() error { return e.Err }

// Match maps each vertex of source to its counterpart on target. If ctx is cancelled it soon returns ctx.Err().
// A panic inside it, on any goroutine, is returned as an error too.
func Match(ctx context.Context, source, target *geom.Shape, options Options) (*Result, error) {
	from, err := NewSurface(source)
	if err != nil {
		return nil, &ShapeError{"source", err}
	}
	to, err := NewSurface(target)
	if err != nil {
		return nil, &ShapeError{"target", err}
	}
	return MatchSurfaces(ctx, from, to, options)
}

// MatchSurfaces is [Match] for shapes whose preparation is kept.
func MatchSurfaces(ctx context.Context, source, target *Surface, options Options) (result *Result, err error) {
	defer work.Catch(&err)
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if err := options.checkVertices(source.shape, target.shape); err != nil {
		return nil, err
	}
	r := &run{Options: options.WithDefaults()}
	r.KeepSteps = r.KeepSteps || r.OnStep != nil
	recorder := r.recorder(ctx)
	recorder.Enter(pipeline.Preparing)
	if err := r.prepare(ctx, source, target); err != nil {
		return nil, err
	}
	if err := cmp.Or(r.source.check("source"), r.target.check("target")); err != nil {
		return nil, err
	}
	if r.Preset == Auto && r.Init != nil && slices.Max(r.innerMap(r.Init)) < 0 {
		return nil, errors.New("the initial map matches no vertex")
	}
	r.subdivide(ctx)
	job := r.orderedJob(ctx, recorder)
	if err := checkSize(r.similarity); err != nil {
		return nil, err
	}
	outcome, err := r.runPreset(ctx, job)
	if err != nil {
		return nil, err
	}
	if job.IsTurned {
		outcome.Way, outcome.Reverse = outcome.Reverse, outcome.Way
	}
	r.finish(ctx, outcome)
	recorder.End()
	for _, timing := range recorder.Timings {
		r.result.Timings = append(r.result.Timings, Timing{Stage(timing.Phase), timing.Elapsed})
	}
	return &r.result, nil
}

// Distortion returns the local distortion of any map, as [Step] has it. Of the options it
// reads Preset, Partial, Scale, Points, KeepClutter and TestRing.
func Distortion(source, target *Surface, mapping []int32, options Options) (distortion []float32, err error) {
	defer work.Catch(&err)
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if err := checkMap("the map", mapping, source.shape, target.shape); err != nil {
		return nil, err
	}
	ctx := context.Background()
	r := run{Options: options.WithDefaults()}
	r.Landmarks, r.Init, r.SourceFeatures, r.IgnoreSource, r.IgnoreTarget, r.Colours = nil, nil, nil, nil, nil, false // they are not checked, nor read
	if err := r.prepare(ctx, source, target); err != nil {
		return nil, err
	}
	return r.fileValues(r.transform(r.job(nil), r.givenSimilarity()).Meter().Measure(ctx, r.innerMap(mapping))), nil
}
