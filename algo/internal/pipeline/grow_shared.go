package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/laplace"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/work"
)

// sharedGrowth tunes [growShared].
var sharedGrowth = struct {
	// firstBatch is how many of the best patches start the growth. The others follow later, by when
	// most false ones find their place taken.
	firstBatch int
	// steps is about how many steps report the growth, however many rounds it takes.
	steps int
	// leastShare is the share of the smaller shape's vertices below which exact anchors are put down to chance.
	leastShare float64
	// islandShare is the area, relative to the largest region of anchors, below which a region needs a second opinion.
	islandShare float64
	// fewIslanders is the share of the anchors in such regions that is not worth growing again for.
	fewIslanders float64
	// nearlyAll is the share of the source in large regions that leaves no limb in doubt.
	nearlyAll float64
	// mostly is the share of the overlap that exact anchors must cover to leave only gaps.
	mostly float64
}{firstBatch: 8, steps: 10, leastShare: 0.05, islandShare: 0.15, fewIslanders: 0.01, nearlyAll: 0.9, mostly: 0.7}

// growShared grows exact anchors vertex by vertex, as far as the shapes share their sampling. The
// first growth is strict. Its large regions know better than the seed where the limbs are, and so
// which other patches to believe; the second goes on from there.
func growShared(ctx context.Context, job *Job, s State) (State, error) {
	if len(s.Starters) == 0 {
		return s, nil
	}
	source, target := work.Both(ctx, job.Source, job.Target, func(shape Shape) qap.Shape {
		return qap.Shape{Sheet: &shape.Sheet, Operators: shape.Derived.operators.Get(variant{shape.Surface, job.MassWeight}, func() *qap.Operators {
			stiffness, mass := laplace.Matrices(ctx, shape.Surface)
			return qap.UnitOperators(stiffness, mass, job.MassWeight)
		})}
	})
	most := min(source.Len(), target.Len())
	settings := job.Growth
	settings.Strict, settings.OnRound = true, roundRecorder(ctx, job, s, most)
	grown := qap.GrowExact(ctx, source, target, nil, pairsOf(s.Starters), sharedGrowth.firstBatch, settings)
	if float64(grown.AnchorCount) < sharedGrowth.leastShare*float64(most) && grown.Number < settings.Rounds {
		return s, nil
	}

	large := refine.Pairs(qap.LargeRegions(source.Sheet, target.Sheet, grown.Anchors, sharedGrowth.islandShare))
	realigned := realign(ctx, s, large, refine.Pairs(grown.Anchors))
	settings.Strict, settings.Rounds = false, settings.Rounds-grown.Number
	grown = qap.GrowExact(ctx, source, target, large, pairsOf(believedPatches(job, s, realigned)), sharedGrowth.firstBatch, settings)
	settings.Rounds -= grown.Number
	anchors := grown.Anchors
	if job.Source.IsCloud && job.Target.IsCloud { // only there are all patches believed
		anchors = overgrowIslands(ctx, source, target, grown, settings)
	}

	s.Exact, s.Anchors, s.Variants = job.WithLandmarks(anchors), anchors, nil
	s.Alignment = realigned.Repinned(ctx, s.Pair.WithAnchors(refine.Pairs(s.Exact)), align.CoarseShort)
	s.MostlyExact = isMostlyExact(job, s)
	if s.MostlyExact {
		job.record(ctx, job.Recorder.nextGrowName(), s)
	}
	return s, nil
}

// overgrowIslands lets the large regions of anchors grow over the small ones, which keep only what is
// left. A patch can recur in the wrong place, as a forepaw does in a hind one, and take root there.
func overgrowIslands(ctx context.Context, source, target qap.Shape, grown qap.Round, settings qap.Settings) []int32 {
	large := refine.Pairs(qap.LargeRegions(source.Sheet, target.Sheet, grown.Anchors, sharedGrowth.islandShare))
	if float64(grown.AnchorCount-len(large)) < sharedGrowth.fewIslanders*float64(grown.AnchorCount) {
		return grown.Anchors
	}
	settings.OnRound = nil
	anchors := qap.GrowExact(ctx, source, target, large, nil, 0, settings).Anchors
	holders := linalg.Invert(anchors, target.Len())
	for v, image := range grown.Anchors {
		if anchors[v] < 0 && image >= 0 && holders[image] < 0 {
			anchors[v] = image
		}
	}
	return anchors
}

// realign aligns the coarse nodes to the large regions of anchors. Elsewhere it takes the best of
// what they imply, what all anchors imply, and the seed.
func realign(ctx context.Context, s State, large, all [][2]int32) *align.Alignment {
	extend := func(anchors [][2]int32) *align.Alignment {
		e := s.Kit.Extender(ctx, s.Pair.WithAnchors(anchors))
		return e.Extend(ctx, e.Links(e.Pair().Pins()))
	}
	if float64(len(large)) > sharedGrowth.nearlyAll*float64(s.Pair.Source.Surface.Len()) {
		return extend(large)
	}
	fromLarge, fromAll := work.Both(ctx, large, all, extend)
	fromSeed := s.Alignment.Repinned(ctx, fromLarge.Pair, align.CoarseShort)
	return s.Kit.Extender(ctx, fromLarge.Pair).Regrower().Mended(ctx, fromLarge, fromAll, fromSeed)
}

func isMostlyExact(job *Job, s State) bool {
	anchored, overlap := 0.0, 0.0
	for v, node := range s.Pair.Source.Coarse.Cell {
		overlap += job.Source.Mass[v] * s.Alignment.Forward.Trust[node]
		if s.Exact[v] >= 0 {
			anchored += job.Source.Mass[v]
		}
	}
	return anchored > sharedGrowth.mostly*overlap
}

// believedPatches returns the patches for the second growth: those that agree with the alignment of
// the first, unless its geodesics are likelier to be wrong than a patch is.
func believedPatches(job *Job, s State, realigned *align.Alignment) []identical.Patch {
	agreeing := identical.Agreeing(realigned, s.Patches)
	switch {
	case job.Hypothesis > 0 || job.Given != nil || len(job.Landmarks) > 0: // the user has chosen
		return agreeing
	case job.Source.IsCloud && job.Target.IsCloud: // limbs that touch are joined
		return s.Patches
	case s.Pair.SourceIsCut && s.Pair.TargetIsCut: // paths go round different cuts
		return append(agreeing, s.Starters...)
	}
	return agreeing
}

func pairsOf(patches []identical.Patch) [][][2]int32 {
	pairs := make([][][2]int32, len(patches))
	for k, patch := range patches {
		pairs[k] = patch.Pairs
	}
	return pairs
}

// roundRecorder records a step each time the anchors have gained a share of the most there can be.
// Vertices that are not anchors yet show the seed.
func roundRecorder(ctx context.Context, job *Job, seeded State, most int) func(qap.Round) {
	recorded, peak := 0, 0
	return func(round qap.Round) {
		peak = max(peak, round.AnchorCount)
		job.Recorder.progress(0.9 * float64(peak) / float64(most))
		job.Recorder.keepCandidates(round.Solved, nil, nil)
		if !job.Recorder.wantsSteps() || round.AnchorCount-recorded < most/sharedGrowth.steps {
			return
		}
		recorded = round.AnchorCount
		mapping := slices.Clone(job.denseMap(ctx, seeded).Map)
		for _, pair := range refine.Pairs(round.Anchors) {
			mapping[pair[0]] = pair[1]
		}
		job.record(ctx, job.Recorder.nextGrowName(), State{Map: mapping, Anchors: round.Anchors})
	}
}
