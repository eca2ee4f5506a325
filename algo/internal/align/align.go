// Package align lays two shapes onto each other by as-rigid-as-possible deformation. Both
// move at once, each into the other's space, and both are pulled by one set of nearest points.
package align

import (
	"context"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/tune"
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

// Stage is a number of iterations at one stiffness.
type Stage struct {
	// Reach is the length over which the shapes resist bending to meet their matches.
	Reach      float64
	Iterations int
	// Normals and Features are the lengths that a unit of difference in either counts as.
	Normals, Features float64
}

func newAlignment(pair Pair, source, target *proxy.Level) *Alignment {
	a := &Alignment{pair, newSide(source), newSide(target)}
	a.Forward.setPins(pair)
	a.Backward.setPins(pair.Swapped())
	return a
}

// setPins holds each node by the pinned vertex of its cell that is nearest to it.
func (s *Side) setPins(pair Pair) {
	place := linalg.Filled(s.Level.Len(), -1)
	for _, pinned := range pair.Pinned {
		node := s.Level.Cell[pinned[0]]
		p := pin{node, pair.Source.Surface.Points[pinned[0]].Sub(s.Level.Points[node]), pair.Target.Surface.Points[pinned[1]], tune.F("pin", 30)}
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

// Start begins an alignment of two levels from rough maps between their nodes.
func Start(ctx context.Context, pair Pair, source, target *proxy.Level, forward, backward []int32, reach float64) *Alignment {
	a := newAlignment(pair, source, target)
	copy(a.Forward.Match, forward)
	copy(a.Backward.Match, backward)
	a.judgeOverhang()
	a.eachSide(ctx, func(s, other *Side) {
		for i, j := range s.Match {
			s.Placed[i] = other.Level.Points[j]
		}
		s.gatherGoals(other)
		for range int(tune.F("turn0", 3)) {
			s.fitTurns(tune.F("smooth0", 8), 2)
		}
		s.stiffen(ctx, reach)
		for range int(tune.F("init", 2)) {
			s.place()
			s.fitTurns(tune.F("smooth0", 8), tune.F("facing", 0.5))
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
			s.pull[i] *= tune.F("idle", 0.05)
		}
		diagonal[i] = s.pull[i]
	}
	for _, p := range s.pins {
		diagonal[p.node] += p.stiffness
	}
	s.factor = s.Level.Factor(ctx, diagonal)
}

// exhaustiveLimit is the most pairs of nodes for which a search over all of them is quick.
const exhaustiveLimit = 3000 * 3000

// Run alternates between matching and deforming, and ends with matches that are up to date.
func (a *Alignment) Run(ctx context.Context, stages ...Stage) {
	smoothing, facing := tune.F("smooth", 4), tune.F("facing", 0.5)
	for _, stage := range stages {
		for iteration := range stage.Iterations {
			a.match(ctx, stage)
			a.eachSide(ctx, func(s, other *Side) {
				if s.gatherGoals(other); iteration == 0 {
					s.stiffen(ctx, stage.Reach)
				}
				s.place()
				s.fitTurns(smoothing, facing)
			})
		}
	}
	a.match(ctx, stages[len(stages)-1])
}

func (a *Alignment) match(ctx context.Context, stage Stage) {
	a.Forward.embed(0, stage)
	a.Backward.embed(poseSize, stage)
	everywhere := a.Forward.Level.Len()*a.Backward.Level.Len() <= exhaustiveLimit
	a.eachSide(ctx, func(s, other *Side) { s.findMatches(ctx, other, everywhere) })
	a.judgeOverhang()
}

// On returns the alignment carried over to other levels of the same pair, with its pins renewed.
func (a *Alignment) On(ctx context.Context, pair Pair, source, target *proxy.Level) *Alignment {
	next := newAlignment(pair, source, target)
	next.eachSide(ctx, func(s, other *Side) {
		old, oldOther := a.Forward, a.Backward
		if s == next.Backward {
			old, oldOther = oldOther, old
		}
		for i, p := range s.Level.Points {
			node := old.Level.CellOf(s.Level, int32(i))
			s.Placed[i], s.Turn[i], s.Trust[i] = old.Carry(node, p), old.Turn[node], old.Trust[node]
			s.Match[i] = other.Level.Descend(other.Level.CellOf(oldOther.Level, old.Match[node]), s.Placed[i])
		}
	})
	return next
}
