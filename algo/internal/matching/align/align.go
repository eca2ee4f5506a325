// Package align lays two shapes onto each other by non-rigid iterative closest points, with the
// as-rigid-as-possible (ARAP) deformation of Sorkine and Alexa (2007). Both shapes move at once,
// each into the other's space, and both are pulled by one set of nearest points.
package align

import (
	"context"
	"slices"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/work"
)

// Alignment is the state of both deformations, on one level.
type Alignment struct {
	Pair Pair
	// Forward moves the source, and Backward the target.
	Forward, Backward *Deformation
}

func newAlignment(pair Pair, source, target *proxy.Level) *Alignment {
	a := &Alignment{pair, newDeformation(source), newDeformation(target)}
	a.Forward.isGlued, a.Backward.isGlued = pair.SourceIsGlued, pair.TargetIsGlued
	swapped := pair.Swapped()
	a.Forward.pins, a.Backward.pins = a.Forward.pinsOf(pair, pair.Pins()), a.Backward.pinsOf(swapped, swapped.Pins())
	a.Forward.hints, a.Backward.hints = a.Forward.pinsOf(pair, pair.Hints), a.Backward.pinsOf(swapped, swapped.Hints)
	return a
}

// Swapped returns the same alignment seen from the target.
func (a *Alignment) Swapped() *Alignment { return &Alignment{a.Pair.Swapped(), a.Backward, a.Forward} }

func (a *Alignment) eachDirection(ctx context.Context, body func(d, other *Deformation)) {
	directions := [2]*Deformation{a.Forward, a.Backward}
	work.Each(ctx, 2, 1, func(k int) { body(directions[k], directions[1-k]) })
}

// judgeOverhang finds the nodes that have no counterpart, beyond a rim or inside a glued shape.
func (a *Alignment) judgeOverhang() {
	if a.Pair.SourceIsGlued {
		a.Forward.follow(a.Backward)
		a.Backward.distrustBuried(a.Forward)
	}
	if a.Pair.TargetIsGlued {
		a.Backward.follow(a.Forward)
		a.Forward.distrustBuried(a.Backward)
	}
	if a.Pair.TargetIsCut {
		a.Forward.distrustOverhang(a.Backward)
	}
	if a.Pair.SourceIsCut {
		a.Backward.distrustOverhang(a.Forward)
	}
}

// factorise prepares the global step for a reach.
func (d *Deformation) factorise(ctx context.Context, reach float64) {
	isEven := true
	for i, mass := range d.Level.Mass {
		d.pull[i] = mass / (reach * reach)
		if d.weight[i] == 0 {
			d.pull[i] *= tuning.idlePull
			isEven = false
		}
	}
	d.held = d.holdings()
	if isEven && len(d.held) == 0 {
		d.factor = d.Level.EvenFactor(ctx, reach)
		return
	}
	diagonal := slices.Clone(d.pull)
	for _, p := range d.held {
		diagonal[p.node] += p.stiffness
	}
	d.factor = d.Level.Factor(ctx, diagonal)
}

// run alternates between matching and deforming, and ends with matches that are up to date. The alignment is final then.
func (a *Alignment) run(ctx context.Context, legs ...leg) {
	smoothing := tuning.smoothing
	if a.Pair.IsRigid {
		smoothing = tuning.rigidSmoothing
	}
	for _, weights := range legs {
		for iteration := range weights.iterations {
			a.match(ctx, weights, weights.searchEvery > 0 && iteration%weights.searchEvery == 0)
			a.eachDirection(ctx, func(d, other *Deformation) {
				if d.isGlued {
					return
				}
				d.gatherGoals(other)
				if iteration == 0 {
					d.factorise(ctx, weights.reach)
				}
				d.globalStep()
				d.addMomentum(tuning.momentum * float64(min(iteration, 1)))
				d.localStep(smoothing, nil)
				if weights.scaling > 0 && iteration%2 == 1 {
					d.fitScales(ctx, weights.scaling)
				}
			})
		}
	}
	a.match(ctx, legs[len(legs)-1], false)
	a.Forward.release()
	a.Backward.release()
}

func (a *Alignment) match(ctx context.Context, weights leg, everywhere bool) {
	a.Forward.embed(0, weights, a.Backward)
	a.Backward.embed(poseSize, weights, a.Forward)
	a.eachDirection(ctx, func(d, other *Deformation) { d.findMatches(ctx, other, everywhere) })
	a.judgeOverhang()
}

// on returns the alignment carried over to levels of the same pair.
func (a *Alignment) on(ctx context.Context, pair Pair, source, target *proxy.Level) *Alignment {
	next := newAlignment(pair, source, target)
	next.eachDirection(ctx, func(d, other *Deformation) {
		old, oldOther := a.Forward, a.Backward
		if d == next.Backward {
			old, oldOther = oldOther, old
		}
		if d.Level == old.Level {
			copy(d.Placed, old.Placed)
			copy(d.Rotation, old.Rotation)
			copy(d.Trust, old.Trust)
			copy(d.Scale, old.Scale)
			copy(d.Match, old.Match)
			return
		}
		for i, p := range d.Level.Points {
			node := old.Level.CellOf(d.Level, int32(i))
			d.Placed[i], d.Rotation[i], d.Trust[i] = old.Carry(node, p), old.Rotation[node], old.Trust[node]
			d.Scale[i] = old.Scale[node]
			d.Match[i] = other.Level.Descend(other.Level.CellOf(oldOther.Level, old.Match[node]), d.Placed[i])
		}
	})
	return next
}
