package batch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/internal/advice"
	"kedge/app/internal/guard"
	"kedge/meshio"
)

// A result is all that an attempt at a job gives.
type result struct {
	record
	shapes  shapes
	mapping []int32
}

// attempt matches and scores a job, and writes nothing. It returns as soon as ctx
// is cancelled, which scoring would not notice, and turns a panic into this
// pair's failure, which would otherwise stop every resumed run at the same place.
func (b *Batch) attempt(ctx context.Context, j *job, c *cache, progress func(algo.Stage, float64)) (result, error) {
	var r result
	finished := make(chan error, 1)
	go func() {
		finished <- guard.Run(func() error { return b.compute(ctx, j, c, progress, &r) })
	}()
	select {
	case err := <-finished:
		return r, err
	case <-ctx.Done():
		return result{}, ctx.Err()
	}
}

func (b *Batch) compute(ctx context.Context, j *job, c *cache, progress func(algo.Stage, float64), r *result) (err error) {
	if err := b.checkFiles(j); err != nil {
		return err
	}
	r.shapes, err = c.shapesOf(j)
	if err != nil {
		return err
	}
	r.SourceVertices, r.TargetVertices = len(r.shapes.source.Shape().Points), len(r.shapes.target.Shape().Points)
	var (
		truth []int32
		info  meshio.MapInfo
	)
	if j.truth != "" { // before the match, which a bad truth would waste
		options := meshio.MapOptions{Base: b.Settings.TruthBase, Direction: b.Settings.TruthDirection}
		truth, info, err = meshio.ReadTruth(j.truth, options.Between(r.shapes.source.Shape(), r.shapes.target.Shape()))
		if err != nil {
			return err
		}
		if info.BaseAssumed || info.DirectionAssumed {
			r.Notes = append(r.Notes, fmt.Sprintf("The truth was read as %s.", info))
		}
	}
	if err := r.match(ctx, j, progress); err != nil {
		if bad, ok := errors.AsType[*algo.ShapeError](err); ok {
			return fmt.Errorf("%s: %w", map[string]string{"source": j.sourcePath, "target": j.targetPath}[bad.Role], advice.Explain(bad.Err))
		}
		return err
	}
	progress("score", 0)
	if err := r.measure(j); err != nil || truth == nil {
		return err
	}
	// The gaps in a list of samples, or in an inverted map, are not missing parts.
	return r.compare(truth, len(meshio.TruthFiles(j.truth)) < 2 && info.Direction == meshio.Forward)
}

// checkFiles refuses inputs that cannot be fingerprinted, or that the job's map would replace.
func (b *Batch) checkFiles(j *job) error {
	output, _ := os.Stat(b.mapPath(j))
	for _, path := range j.inputs() {
		input, err := os.Stat(path)
		switch {
		case err != nil: // reading gives the better message
		case !input.IsDir() && !input.Mode().IsRegular():
			return fmt.Errorf("%s: a batch needs files that can be read again, not pipes or devices", path)
		case output != nil && os.SameFile(input, output):
			return fmt.Errorf("%s: the pair's map would overwrite this input", path)
		}
	}
	return nil
}

func (r *result) match(ctx context.Context, j *job, progress func(algo.Stage, float64)) (err error) {
	options := j.options
	options.OnProgress = progress
	var match *algo.Result
	start := time.Now()
	if j.method == "" {
		r.Reused = r.shapes.reused
		match, err = algo.MatchSurfaces(ctx, r.shapes.source, r.shapes.target, options)
	} else { // from scratch, so that no method's time gains from another's work
		match, err = algo.Match(ctx, r.shapes.source.Shape(), r.shapes.target.Shape(), options)
	}
	if err != nil {
		return err
	}
	r.Seconds, r.mapping, r.Matched, r.Doubtful = time.Since(start).Seconds(), match.Map, metrics.Matched(match.Map), match.Doubtful
	if !math.IsNaN(match.OverallConfidence) {
		r.Confidence = match.OverallConfidence
	}
	r.Cause, r.Mirrored = match.Cause, match.Mirrored
	if options.AutoScale || options.Scale != 0 {
		r.Scale = match.Scale
	}
	r.Notes = append(r.Notes, advice.Warnings(match, options)...)
	return nil
}

// measure finds what needs no truth.
func (r *result) measure(j *job) error {
	source, target := r.shapes.source, r.shapes.target
	for i, surface := range []*algo.Surface{source, target} {
		if repairs := surface.Repairs().String(); repairs != "" {
			r.Notes = append(r.Notes, fmt.Sprintf("The %s was repaired in memory: %s.", []string{"source", "target"}[i], repairs))
		}
	}
	if warning := advice.Partial(source, target, j.options); warning != "" {
		r.Notes = append(r.Notes, warning)
	}
	options := j.options
	options.Scale, options.AutoScale = r.Scale, false
	distortion, err := algo.Distortion(source, target, r.mapping, options)
	if err != nil {
		return err
	}
	r.Distortion, r.DistortionShares = metrics.SummariseDistortion(distortion).Mean, distortionCurve(distortion)
	r.Coverage, err = metrics.Coverage(target, r.mapping)
	return err
}

func (r *result) compare(truth []int32, gapsAreMissing bool) error {
	errs, err := metrics.Compare(r.shapes.target, r.mapping, truth)
	if err != nil {
		return err
	}
	r.Score = &score{Exact: errs.ExactShare()}
	for i, divisor := range divisors {
		r.Score.Errors[i] = dividedErrors{errs.Summary(divisor.by), curve(errs.Curve(divisor.by, metrics.CurveLimit, curveIntervals).Shares)}
	}
	if !gapsAreMissing || !slices.Contains(truth, algo.None) && r.Matched == len(truth) {
		return nil
	}
	overlap, err := metrics.MeasureOverlap(r.mapping, truth)
	r.Score.Overlap = &overlap
	return err
}
