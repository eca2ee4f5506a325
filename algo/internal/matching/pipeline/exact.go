package pipeline

import (
	"context"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/refine"
)

// sharing tunes the growth between shapes that share their vertices.
var sharing = struct {
	// leastShare is the share of the smaller shape's vertices below which anchors are put down to chance.
	leastShare float64
	// With less than the share patchy, the shapes share only patches, and a looser test would anchor what has no counterpart.
	patchy float64
	// Anchors that cover the share mostly of the overlap leave no limb in doubt, and with nearlyAll they leave only specks.
	mostly, nearlyAll float64
	// probes is how many windows are tried before the shapes are taken to share no sampling.
	probes int
	// trialRounds bounds the growth that tells true locks from false ones.
	trialRounds int
	// passes is how often anchors grow from the alignment.
	passes int
}{leastShare: 0.05, patchy: 0.15, mostly: 0.7, nearlyAll: 0.93, probes: 192, trialRounds: 20, passes: 2}

func hasStarters(_ *Job, s State) bool { return len(s.Starters) > 0 }
func isInexact(_ *Job, s State) bool   { return s.Anchored < sharing.mostly }

func hasGaps(job *Job, s State) bool {
	if s.Anchors == nil {
		return job.Hypothesis == 0 && !s.IsOnLattice // growth would bring a runner-up back to the best
	}
	return s.Anchored < sharing.nearlyAll && !job.isPatchy(s.Anchors)
}

func (t *Task) mostAnchors() int { return min(t.Source.Len(), t.Target.Len()) }

func (t *Task) isShared(anchors []int32) bool {
	return float64(len(refine.Pairs(anchors))) >= sharing.leastShare*float64(t.mostAnchors())
}

func (t *Task) isPatchy(anchors []int32) bool {
	return float64(len(refine.Pairs(anchors))) < sharing.patchy*float64(t.mostAnchors())
}

// growFromPatches grows anchors from identical patches. The first growth is strict. Its large regions
// know better than the seed where the limbs are, and so which other patches to believe.
func growFromPatches(ctx context.Context, job *Job, s State) (State, error) {
	g := job.newGrowth(ctx)
	g.run(ctx, s, identical.PairsOf(s.Starters), job.Growth.FirstTolerance)
	all := slices.Clone(g.Anchors)
	if !job.isShared(all) {
		g.keep(ctx, s, nil, "of them, which is all: they are too few for the shapes to share their vertices")
		return s, nil
	}
	g.keep(ctx, s, g.Mainland(), "in small islands, which may lie on a look-alike")
	s = realign(ctx, job, s, slices.Clone(g.Anchors), all)
	g.run(ctx, s, identical.PairsOf(identical.Agreeing(s.Alignment, s.Patches)), job.Growth.FirstTolerance)
	g.run(ctx, s, identical.PairsOf(believedPatches(job, s)), g.lastTolerance())
	return s.holding(ctx, job, g.Anchors, align.CoarseShort), nil
}

// growFromAlignment grows anchors from where the alignment lays vertex on vertex. That finds shared
// vertices whose triangles differ. Each pass leaves a better alignment for the next.
func growFromAlignment(ctx context.Context, job *Job, s State) (State, error) {
	probe := func(centres []int32) [][][2]int32 {
		dense := job.denseMap(ctx, s)
		return qap.Probe(ctx, &job.Source.Sheet, &job.Target.Sheet, centres, dense.Map, dense.Placed)
	}
	centres := s.Alignment.Pair.Source.Mid.Vertices
	if s.Anchors == nil && !job.takesRoot(ctx, probe(centres[:min(len(centres), sharing.probes)])) {
		return s, nil
	}
	g, before := job.newGrowth(ctx), s
	g.Restart(s.Anchors)
	plant := func() {
		free := slices.DeleteFunc(slices.Clone(centres), func(v int32) bool { return g.Anchors[v] >= 0 })
		g.run(ctx, s, probe(free), job.Growth.FirstTolerance)
	}
	takesHold := func() bool {
		plant()
		return job.isShared(g.Sound(ctx)) && !g.overrules(s)
	}
	for pass := range sharing.passes {
		if pass > 0 || s.Anchors != nil {
			g.keep(ctx, s, g.Sound(ctx), "at loose ends and where rows may have slipped")
			s = s.holding(ctx, job, g.Anchors, align.CoarseShort, align.MidLong)
			plant()
		} else if !job.Recorder.tentatively(takesHold) {
			return s, nil
		}
		g.run(ctx, s, nil, g.lastTolerance())
	}
	s = s.holding(ctx, job, g.Anchors, align.MidShort)
	factor := s.Alignment.LocalCost() / before.Alignment.Advanced(ctx, align.MidShort).LocalCost()
	if factor > mostSurcharge {
		job.showBelied(ctx, factor, before)
		return before, nil
	}
	return s, nil
}

// takesRoot reports whether a sound region grows from any of some patches. Those that lock by chance stall
// at once under the first tolerance. Under a looser one they would spread over any two regular meshes.
func (j *Job) takesRoot(ctx context.Context, patches [][][2]int32) bool {
	if len(patches) == 0 {
		return false
	}
	g := j.newGrowth(ctx)
	g.Rounds = min(g.Rounds, sharing.trialRounds)
	g.Run(ctx, patches, g.FirstTolerance, func() {})
	return slices.Max(g.Sound(ctx)) >= 0
}

// holding returns the state with some anchors, and its alignment carried through schedules with those held.
func (s State) holding(ctx context.Context, job *Job, anchors []int32, schedules ...align.Schedule) State {
	s.Anchors = job.WithLandmarks(anchors)
	pair := s.Alignment.Pair.WithAnchors(refine.Pairs(s.Anchors))
	for _, schedule := range schedules {
		s.Alignment = s.Alignment.Repinned(ctx, pair, schedule)
	}
	anchored, overlap := 0.0, 1e-300
	for v, node := range s.Alignment.Forward.Level.Cell {
		overlap += job.Source.Mass[v] * s.Alignment.Forward.Trust[node]
		if s.Anchors[v] >= 0 {
			anchored += job.Source.Mass[v]
		}
	}
	s.Anchored = anchored / overlap
	job.show(ctx, job.Recorder.nextGrowName(), "Aligned the shapes again with the anchors held, which places what lies between them.", s)
	return s
}

// realign aligns the coarse nodes to the large regions of anchors. Elsewhere it takes the best of what those
// imply, what all anchors imply, and the seed.
func realign(ctx context.Context, job *Job, s State, large, all []int32) State {
	extend := func(anchors []int32) *align.Alignment {
		e := job.searches(ctx).Extender(ctx, job.nodes(ctx).WithAnchors(refine.Pairs(anchors)))
		return e.Extend(ctx, e.Links(e.Pair().Pins()))
	}
	seed := s.Alignment
	s.Alignment, s.Anchors = extend(large), large
	job.show(ctx, job.Recorder.nextGrowName(), "Placed all nodes afresh by their distances from the anchors, and aligned the shapes.", s)
	if float64(len(s.Alignment.Pair.Anchors)) > sharing.nearlyAll*float64(job.Source.Len()) {
		return s
	}
	m := mend.Mending{Alignment: s.Alignment, Siblings: []*align.Alignment{extend(all), seed.Repinned(ctx, s.Alignment.Pair, align.CoarseShort)}}
	return job.fused(ctx, s, m.Run(ctx, job.searches(ctx), mend.Quick))
}

// believedPatches returns the patches that may still be planted: those that agree with the alignment of
// the first growth, unless its geodesics are likelier to be wrong than a patch is.
func believedPatches(job *Job, s State) []identical.Patch {
	agreeing := identical.Agreeing(s.Alignment, s.Patches)
	switch {
	case job.isChosen():
		return agreeing
	case job.Source.IsCloud && job.Target.IsCloud: // limbs that touch are joined
		return s.Patches
	case job.SourceIsCut && job.TargetIsCut: // paths go round different cuts
		return append(agreeing, s.Starters...)
	}
	return agreeing
}
