package algo

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
)

// autoRun is a run of the Auto preset.
type autoRun struct {
	*run
	pair      align.Pair
	alignment *align.Alignment
	// kin are the seeds that differ from the chosen one only in their limbs.
	kin []*align.Alignment
	// lead is the cost of the best other seed over that of the chosen one.
	lead float64
	// twins are all that were found, and starters those that agree with each other and with the seed.
	twins, starters []seed.Twin
	// exact holds the anchors between shapes that share their sampling, and is nil otherwise.
	exact []int32
	// mostlyExact says that they leave only gaps to fill.
	mostlyExact bool
	// trusted is a map whose entries mark the vertices that steps show as anchors.
	trusted []int32
	// dense is the map that alignment and exact imply, if it has been asked for.
	dense *refine.Dense
}

func (r *run) auto(ctx context.Context) (*Result, error) {
	a := autoRun{run: r}
	a.begin(StageSeed)
	if err := a.seed(ctx); err != nil {
		return nil, err
	}
	a.trusted = a.twinMap(a.starters[:min(len(a.starters), firstTwins)])
	a.report(ctx, "Seed")

	if !a.SkipGrow {
		a.begin(StageGrow)
		a.grow(ctx)
	}
	if !a.SkipComplete {
		a.begin(StageComplete)
		a.complete(ctx)
		a.report(ctx, "Complete")
	}
	// The evidence is read before the finest level, whose density is not the same for all meshes.
	confidence := refine.Confidence(ctx, a.alignment, a.exact, a.lead)
	if !a.SkipRefine {
		a.begin(StageRefine)
		a.refine(ctx)
		a.report(ctx, "Refine")
	}
	final := a.current(ctx)
	return a.finish(ctx, *final, a.covered(ctx), confidence), nil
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

func (a *autoRun) reportGrowth(ctx context.Context) { a.report(ctx, a.nextGrowName()) }

// complete places what growth left open, on the middle level, with the anchors held.
func (a *autoRun) complete(ctx context.Context) {
	if a.mostlyExact {
		a.setAlignment(a.alignment.Advanced(ctx, a.pair, align.Glance))
		return
	}
	a.setAlignment(a.alignment.Advanced(ctx, a.pair, align.Settle).Advanced(ctx, a.pair, align.Close))
}

// refine lets the shapes close in on each other on the finest level.
func (a *autoRun) refine(ctx context.Context) {
	if a.mostlyExact {
		a.setAlignment(a.alignment.Advanced(ctx, a.pair, align.Touch))
		return
	}
	a.setAlignment(a.alignment.Advanced(ctx, a.pair, align.Polish))
	if a.progress(0.5); !a.SkipGrow {
		a.closeTears(ctx)
	}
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
