package algo

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/work"
)

// Refit aligns two shapes from a map that is the right way round, with no search. Unlike Options.Init, the map
// is only where the alignment starts, and the result has no confidence. It takes about a third of a match's time.
//
// It reads the options that [Untangle] reads, and those that skip a stage. The result has what that gives with both directions.
func Refit(ctx context.Context, source, target *Surface, start []int32, options Options) (result *Result, err error) {
	defer work.Catch(&err)
	options = options.forGivenMap()
	if err := cmp.Or(options.Validate(), options.checkVertices(source.shape, target.shape), checkMap("the map", start, source.shape, target.shape)); err != nil {
		return nil, err
	}
	r, err := prepareGiven(ctx, source, target, options)
	if err != nil {
		return nil, err
	}
	r.subdivide(ctx)
	job, inner := r.transform(r.job(&pipeline.Recorder{}), r.givenSimilarity()), r.innerMap(start)
	if slices.Max(inner) < 0 {
		return nil, errors.New("the map matches no vertex")
	}
	outcome, err := pipeline.RunFrom(ctx, job, pipeline.Without(pipeline.Refit, r.skip()), inner)
	if err != nil {
		return nil, err
	}
	r.fill(ctx, outcome.Way)
	reverse := r.reversed()
	reverse.fill(ctx, outcome.Reverse)
	r.result.Reverse = &reverse.result
	return &r.result, nil
}

// forGivenMap returns the options without what serves only the search.
func (o Options) forGivenMap() Options {
	o.Preset, o.Init, o.SourceFeatures, o.TargetFeatures, o.Colours = Auto, nil, nil, nil, false
	return o
}

// prepareGiven returns the run for shapes whose mirroring and scale the options give.
func prepareGiven(ctx context.Context, source, target *Surface, options Options) (*run, error) {
	r := &run{Options: options.WithDefaults()}
	if err := r.prepare(ctx, source, target); err != nil {
		return nil, err
	}
	return r, cmp.Or(r.source.check("source"), r.target.check("target"), checkSize(r.givenSimilarity()))
}
