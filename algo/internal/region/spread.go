package region

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/qap"
)

// spreading tunes [Ground.Core] and [Ground.Spread].
var spreading = struct {
	// The core has up to patches patches, the length apart from each other, from the share sound of
	// the nodes that fit best.
	patches      int
	apart, sound float64
	// say is the share of the way from its own fit to the QAP's mean candidate that a node moves.
	say float64
}{patches: 6, apart: 0.25, sound: 0.3, say: 0.5}

// Core returns the few patches, far apart, at which a coarse alignment fits best, and those of the given vertices.
func (g *Ground) Core(a *align.Alignment, vertices []int32) *Region {
	from, fits := g.source.Coarse, g.fitsOf(a)
	order := slices.DeleteFunc(linalg.Iota(from.Len()), func(i int32) bool { return fits[i].Image < 0 })
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(fits[i].misfit, fits[j].misfit) })
	centres := linalg.Gather(from.Cell, vertices)
	for _, i := range order[:int(spreading.sound*float64(len(order)))] {
		isNear := func(j int32) bool { return float64(g.source.Table.Distance(i, j)) < spreading.apart }
		if len(centres) < spreading.patches && !slices.ContainsFunc(centres, isNear) {
			centres = append(centres, i)
		}
	}
	r := g.newRegion()
	for _, centre := range centres {
		for _, i := range append([]int32{centre}, from.Graph.Row(centre)...) {
			if r.Placed[i].Image < 0 && fits[i].Image >= 0 {
				g.admit(r, i, fits[i])
			}
		}
	}
	return r
}

// Spread grows a copy of a region by the sparse QAP between the coarse nodes, a ring of nodes in each
// round. A node's own fit gives its candidates, and the QAP weighs them against the anchors and the
// rest of the ring. Regions that meet merge, and what none reaches has no counterpart.
// Of the settings it reads Rounds and SolverSteps. onRound must copy what it keeps.
func (g *Ground) Spread(ctx context.Context, core *Region, massWeight float64, s qap.Settings, onRound func(*Region, *qap.Problem)) *Region {
	from, to := g.source.Coarse, g.target.Coarse
	r := &Region{Placed: slices.Clone(core.Placed), Order: slices.Clone(core.Order), holder: slices.Clone(core.holder)}
	solver := qap.NewSolver(qap.KernelOperators(&from.Sheet, from.Step, massWeight), qap.KernelOperators(&to.Sheet, to.Step, massWeight))
	anchors, tried := linalg.Filled(from.Len(), int32(-1)), make([]bool, from.Len())
	for _, i := range r.Order {
		anchors[i], tried[i] = g.cellOf(&r.Placed[i]), true
	}
	fresh := r.Order
	for round := 0; round < s.Rounds && len(fresh) > 0; round++ {
		free, fits := g.nextRing(r, fresh, tried)
		candidates := make([][]int32, len(free))
		for k := range fits {
			cell := g.cellOf(&fits[k])
			candidates[k] = append([]int32{cell}, to.Graph.Row(cell)...)
		}
		problem := qap.NewProblem(anchors, free, candidates)
		solver.Solve(ctx, problem, s.SolverSteps)
		fresh = nil
		for k, i := range free {
			if s.SolverSteps > 0 {
				fits[k] = g.drawn(fits[k], candidates[k], problem.Row(k))
			}
			if g.admit(r, i, fits[k]) {
				anchors[i], fresh = g.cellOf(&fits[k]), append(fresh, i)
			}
		}
		onRound(r, problem)
	}
	return r
}

// nextRing fits the untried neighbours of some placed nodes, and returns those that lie on the target.
func (g *Ground) nextRing(r *Region, placed []int32, tried []bool) (nodes []int32, fits []Placement) {
	for _, i := range placed {
		for _, j := range g.source.Coarse.Graph.Row(i) {
			if tried[j] {
				continue
			}
			tried[j] = true
			fit, onTarget := g.place(j, g.predict(r.Placed, j), 1)
			if onTarget {
				nodes, fits = append(nodes, j), append(fits, fit)
			}
		}
	}
	return nodes, fits
}

// drawn returns a placement moved along the target towards the weighted mean of its candidates.
func (g *Ground) drawn(p Placement, candidates []int32, weights []float32) Placement {
	var mean geom.Vec
	for k, j := range candidates {
		mean = mean.AddScaled(float64(weights[k]), g.target.Coarse.Points[j])
	}
	to := g.target.Mid
	p.Motion.To = onPlane(to, p.Image, p.Motion.To.AddScaled(spreading.say, mean.Sub(p.Motion.To)))
	p.Image = to.Descend(p.Image, p.Motion.To)
	return p
}
