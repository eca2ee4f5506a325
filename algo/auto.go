package algo

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/tune"
)

// autoRun is a run of the Auto preset.
type autoRun struct {
	*run
	pair      align.Pair
	alignment *align.Alignment
	rivals    []seed.Hypothesis
	// exact holds the anchors between shapes that share their sampling, and is nil otherwise.
	exact []int32
	// trusted is a map whose entries mark the vertices that steps show as anchors.
	trusted []int32
	// dense is the map that alignment and exact imply, if it has been asked for.
	dense *refine.Dense
}

func (r *run) auto(ctx context.Context) (*Result, error) {
	a := autoRun{run: r}
	a.begin(StageSeed)
	twins, err := a.seed(ctx)
	if err != nil {
		return nil, err
	}
	a.trusted = a.twinMap(twins[:min(len(twins), firstTwins)])
	a.report(ctx, "Seed")

	if !a.SkipGrow {
		a.begin(StageGrow)
		if twins == nil || !a.growExact(ctx, twins) {
			a.growOnNodes(ctx)
		}
	}
	if !a.SkipComplete {
		a.begin(StageComplete)
		a.complete(ctx)
		a.report(ctx, "Complete")
	}
	if !a.SkipRefine {
		a.begin(StageRefine)
		a.refine(ctx)
		a.report(ctx, "Refine")
	}
	final := a.current(ctx)
	return a.finish(*final, a.covered(ctx), refine.Confidence(a.alignment, a.exact)), nil
}

func (a *autoRun) setAlignment(alignment *align.Alignment) { a.alignment, a.dense = alignment, nil }

func (a *autoRun) current(ctx context.Context) *refine.Dense {
	if a.dense == nil {
		dense := refine.Interpolate(ctx, a.alignment, a.exact)
		a.dense = &dense
	}
	return a.dense
}

func (a *autoRun) report(ctx context.Context, name string) {
	a.step(ctx, name, func() (mapping, anchors []int32) { return a.current(ctx).Map, a.trusted })
}

// complete places what growth left open, on the middle level, with the anchors held.
func (a *autoRun) complete(ctx context.Context) {
	alignment := a.alignment
	if a.exact != nil {
		alignment = seed.FromPairs(ctx, a.pair, a.pair.Pinned).Alignment
	}
	alignment = alignment.On(ctx, a.pair, a.pair.Source.Mid, a.pair.Target.Mid)
	it, n, f, r := int(tune.F("it", 8)), tune.F("n", 0.03), tune.F("f", 0.05), tune.F("r", 0.08)
	alignment.Run(ctx, align.Stage{Reach: r, Iterations: it, Normals: n, Features: f}, align.Stage{Reach: r / 2, Iterations: it, Normals: n, Features: f}, align.Stage{Reach: r / 4, Iterations: it, Normals: n, Features: f})
	a.setAlignment(alignment)
}

// refine lets the shapes close in on each other on the finest level.
func (a *autoRun) refine(ctx context.Context) {
	alignment := a.alignment.On(ctx, a.pair, a.pair.Source.Fine, a.pair.Target.Fine)
	it, n, f, r := int(tune.F("fit", 5)), tune.F("fn", 0.015), tune.F("ff", 0.03), tune.F("fr", 0.02)
	alignment.Run(ctx, align.Stage{Reach: r, Iterations: it, Normals: n, Features: f}, align.Stage{Reach: r / 2, Iterations: it, Normals: n, Features: f})
	a.setAlignment(alignment)
}

// covered marks the target's vertices that the source has a counterpart for.
func (a *autoRun) covered(ctx context.Context) []bool {
	covered := linalg.Filled(a.target.Len(), true)
	if !a.pair.SourceIsCut {
		return covered
	}
	var holders []int32
	if a.exact != nil {
		holders = linalg.Invert(a.exact, a.target.Len())
	}
	for v, image := range refine.Interpolate(ctx, a.alignment.Swapped(), holders).Map {
		covered[v] = image >= 0
	}
	return covered
}
