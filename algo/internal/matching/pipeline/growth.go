package pipeline

import (
	"context"
	"fmt"
	"slices"

	"kedge/algo/internal/geometry/laplace"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/work"
)

// growth is a job's anchors, whose changes it records.
type growth struct {
	*qap.Growth
	job *Job
}

func (j *Job) newGrowth(ctx context.Context) growth {
	source, target := work.Both(ctx, j.Source, j.Target, func(shape Shape) qap.Shape {
		return qap.Shape{Sheet: &shape.Sheet, IsCloud: shape.IsCloud, Operators: shape.Derived.operators.Get(variant{shape.Surface, j.MassWeight}, func() *qap.Operators {
			stiffness, mass := laplace.Matrices(ctx, shape.Surface)
			return qap.UnitOperators(stiffness, mass, j.MassWeight)
		})}
	})
	return growth{qap.NewGrowth(source, target, j.Growth), j}
}

// run grows the anchors, while the state's alignment stands for the other vertices.
func (g growth) run(ctx context.Context, s State, patches [][][2]int32, tolerance float64) {
	most, since := g.job.mostAnchors(), g.Round
	record := func() {
		if g.AnchorCount > since.AnchorCount {
			g.job.showAnchors(ctx, roundsSummary(since, g.Round), s, g.Anchors)
		}
		since = g.Round
	}
	g.Run(ctx, patches, tolerance, func() {
		g.job.Recorder.progress(float64(g.AnchorCount) / float64(most))
		g.job.Recorder.keepCandidates(g.Solved)
		if g.AnchorCount-since.AnchorCount >= leastGain(most) {
			record()
		}
	})
	record()
}

// lastTolerance is the loosest that the anchors so far justify.
func (g growth) lastTolerance() float64 {
	if g.job.isPatchy(g.Anchors) {
		return g.FirstTolerance
	}
	return g.LastTolerance
}

// keep drops all anchors but some, and says which those were.
func (g growth) keep(ctx context.Context, s State, kept []int32, dropped string) {
	before := g.AnchorCount
	g.Restart(kept)
	if g.AnchorCount < before {
		g.job.showAnchors(ctx, fmt.Sprintf("Tested the anchors again, and dropped %s %s.", count(before-g.AnchorCount), dropped), s, g.Anchors)
	}
}

// overrules reports whether the anchors lie otherwise than in an alignment that the user chose.
func (g growth) overrules(s State) bool {
	agreeing := slices.DeleteFunc(refine.Pairs(g.Anchors), func(pair [2]int32) bool { return !identical.Agrees(s.Alignment, pair) })
	return g.job.isChosen() && float64(len(agreeing)) < seeding.givenShare*float64(g.AnchorCount)
}
