// Package align lays two shapes onto each other by as-rigid-as-possible deformation. Both
// move at once, each into the other's space, and both are pulled by one set of nearest points.
package align

import (
	"context"

	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/work"
)

// Pair is what is to be aligned.
type Pair struct {
	Source, Target *proxy.Proxy
	// SourceIsCut and TargetIsCut say that a shape may lack parts of the other.
	SourceIsCut, TargetIsCut bool
	// Pinned pairs of a source and a target vertex are held together.
	Pinned [][2]int32
}

// Swapped returns the pair with source and target exchanged.
func (p Pair) Swapped() Pair {
	swapped := Pair{Source: p.Target, Target: p.Source, SourceIsCut: p.TargetIsCut, TargetIsCut: p.SourceIsCut}
	for _, pin := range p.Pinned {
		swapped.Pinned = append(swapped.Pinned, [2]int32{pin[1], pin[0]})
	}
	return swapped
}

// Alignment is the state of both deformations, on one level.
type Alignment struct {
	Pair Pair
	// Forward moves the source, and Backward the target.
	Forward, Backward *Side
}

func newAlignment(pair Pair, source, target *proxy.Level) *Alignment {
	a := &Alignment{pair, newSide(source), newSide(target)}
	a.Forward.setPins(pair)
	a.Backward.setPins(pair.Swapped())
	return a
}

const (
	pinStiffness = 30
	// idlePull is what is left of the pull on a node with no counterpart, so that it follows its neighbours.
	idlePull = 0.05
)

// setPins holds each node by the pinned vertex of its cell that is nearest to it.
func (s *Side) setPins(pair Pair) {
	place := linalg.Filled(s.Level.Len(), -1)
	for _, pinned := range pair.Pinned {
		node := s.Level.Cell[pinned[0]]
		p := pin{node, pair.Source.Surface.Points[pinned[0]].Sub(s.Level.Points[node]), pair.Target.Surface.Points[pinned[1]], pinStiffness}
		if place[node] < 0 {
			place[node], s.pins = len(s.pins), append(s.pins, p)
		} else if held := &s.pins[place[node]]; p.offset.Dot(p.offset) < held.offset.Dot(held.offset) {
			*held = p
		}
	}
}

// Swapped returns the same alignment seen from the target.
func (a *Alignment) Swapped() *Alignment { return &Alignment{a.Pair.Swapped(), a.Backward, a.Forward} }

func (a *Alignment) eachSide(ctx context.Context, body func(s, other *Side)) {
	sides := [2]*Side{a.Forward, a.Backward}
	work.Each(ctx, 2, 1, func(k int) { body(sides[k], sides[1-k]) })
}

// start deforms the coarse levels to meet rough maps between their nodes.
func start(ctx context.Context, pair Pair, forward, backward []int32) *Alignment {
	// The maps are noisy, so rotations lean hard on their neighbours and start from the normals.
	const reach, smoothing, facing = 0.07, 8, 2
	a := newAlignment(pair, pair.Source.Coarse, pair.Target.Coarse)
	copy(a.Forward.Match, forward)
	copy(a.Backward.Match, backward)
	a.judgeOverhang()
	a.eachSide(ctx, func(s, other *Side) {
		for i, j := range s.Match {
			s.Placed[i] = other.Level.Points[j]
		}
		s.gatherGoals(other)
		for range 3 {
			s.fitTurns(smoothing, func(i int32) geom.Vec { return other.Level.Normals[s.Match[i]].Scale(facing) })
		}
		s.stiffen(ctx, reach)
		for range 2 {
			s.place()
			s.fitTurns(smoothing, nil)
		}
	})
	return a
}

func (a *Alignment) judgeOverhang() {
	if a.Pair.TargetIsCut {
		a.Forward.distrustOverhang(a.Backward)
	}
	if a.Pair.SourceIsCut {
		a.Backward.distrustOverhang(a.Forward)
	}
}

// stiffen prepares the global step for a reach.
func (s *Side) stiffen(ctx context.Context, reach float64) {
	diagonal := make([]float64, len(s.pull))
	for i, mass := range s.Level.Mass {
		s.pull[i] = mass / (reach * reach)
		if s.weight[i] == 0 {
			s.pull[i] *= idlePull
		}
		diagonal[i] = s.pull[i]
	}
	for _, p := range s.pins {
		diagonal[p.node] += p.stiffness
	}
	s.factor = s.Level.Factor(ctx, diagonal)
}

const (
	// Matches are sought everywhere once in exhaustiveEvery iterations, on levels with at most
	// exhaustiveLimit pairs of nodes; otherwise they walk downhill.
	exhaustiveEvery, exhaustiveLimit = 4, 3000 * 3000
	// momentum is the share of the last move that is made again. A limb turns about its own axis very slowly without it.
	momentum = 0.8
)

// run alternates between matching and deforming, and ends with matches that are up to date.
func (a *Alignment) run(ctx context.Context, stages ...stage) {
	for _, st := range stages {
		for iteration := range st.iterations {
			a.match(ctx, st, iteration%exhaustiveEvery == 0)
			a.eachSide(ctx, func(s, other *Side) {
				if s.gatherGoals(other); iteration == 0 {
					s.stiffen(ctx, st.reach)
				}
				s.place()
				s.hasten(momentum * float64(min(iteration, 1)))
				s.fitTurns(1, nil)
			})
		}
	}
	a.match(ctx, stages[len(stages)-1], false)
}

func (a *Alignment) match(ctx context.Context, st stage, everywhere bool) {
	a.Forward.embed(0, st)
	a.Backward.embed(poseSize, st)
	everywhere = everywhere && a.Forward.Level.Len()*a.Backward.Level.Len() <= exhaustiveLimit
	a.eachSide(ctx, func(s, other *Side) { s.findMatches(ctx, other, everywhere) })
	a.judgeOverhang()
}

// on returns the alignment carried over to levels of the same pair.
func (a *Alignment) on(ctx context.Context, pair Pair, source, target *proxy.Level) *Alignment {
	next := newAlignment(pair, source, target)
	next.eachSide(ctx, func(s, other *Side) {
		old, oldOther := a.Forward, a.Backward
		if s == next.Backward {
			old, oldOther = oldOther, old
		}
		if s.Level == old.Level {
			copy(s.Placed, old.Placed)
			copy(s.Turn, old.Turn)
			copy(s.Trust, old.Trust)
			copy(s.Match, old.Match)
			return
		}
		for i, p := range s.Level.Points {
			node := old.Level.CellOf(s.Level, int32(i))
			s.Placed[i], s.Turn[i], s.Trust[i] = old.Carry(node, p), old.Turn[node], old.Trust[node]
			s.Match[i] = other.Level.Descend(other.Level.CellOf(oldOther.Level, old.Match[node]), s.Placed[i])
		}
	})
	return next
}
