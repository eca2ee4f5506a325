package qap

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Shape is a shape with its pairwise descriptors.
type Shape struct {
	*surface.Sheet
	Operators *Operators
	// IsCloud says that its edges were made from its points, and so are no evidence of their own.
	IsCloud bool
}

// Settings steer anchor growth.
type Settings struct {
	Rounds                        int
	FirstTolerance, LastTolerance float64
	TestRing, CandidateRing       int
	SolverSteps                   int
	// UnitSums makes [Grow] project by [OnUnitSums], and FirstStep, unless it is 0, sets its solver's.
	UnitSums  bool
	FirstStep float32
	// WarmStart starts each round of [Grow] from the last one's weights, and the first from the map.
	// RandomStart starts the first at random. Otherwise a row's weights start equal.
	WarmStart, RandomStart bool
	// AllCandidates lifts [Grow]'s bound on the candidates of a row.
	AllCandidates bool
	// Oriented admits an anchor only where the map keeps the orientation.
	Oriented bool
	// Pinned pairs of a source and a target vertex are anchors throughout.
	Pinned [][2]int32
	// OnRound, if set, is called after each round. It must copy what it keeps.
	OnRound func(Round)
}

// Round is the state after a round of growth.
type Round struct {
	Number int
	// Map is the best guess for each vertex, and Anchors the part of it that is trusted.
	Map, Anchors []int32
	AnchorCount  int
	// Planted counts the anchors that came in patches.
	Planted int
	// Solved is the round's assignment.
	Solved *Problem
}

// tolerance returns the tolerance of one of count evenly spaced levels.
func (s *Settings) tolerance(level, count int) float64 {
	along := min(1, float64(level)/float64(max(1, count-1)))
	return s.FirstTolerance + along*(s.LastTolerance-s.FirstTolerance)
}

// Select returns the part of a map that passes the distortion test of a round, counted from 0.
func (m *DistortionMeter) Select(ctx context.Context, mapping []int32, round int, s Settings) (anchors []int32, count int) {
	anchors = linalg.Filled(len(mapping), int32(-1))
	for v, distortion := range m.Measure(ctx, mapping) {
		if float64(distortion) < s.tolerance(round, s.Rounds) && (!s.Oriented || KeepsOrientation(m.source, m.target, mapping, int32(v))) {
			anchors[v], count = mapping[v], count+1
		}
	}
	for _, pin := range s.Pinned {
		if anchors[pin[0]] < 0 {
			count++
		}
		anchors[pin[0]] = pin[1]
	}
	return anchors, count
}

// Grow is the paper's Algorithm 2. Each round solves for the vertices near anchors, and then
// tests the whole map afresh, so that anchors are dropped as well as gained. meter is for the same two shapes.
func Grow(ctx context.Context, source, target Shape, meter *DistortionMeter, mapping, anchors []int32, s Settings) Round {
	solver, rings := NewSolver(source.Operators, target.Operators), geodesic.NewRings(&source.Graph.Pattern)
	solver.FirstStep = cmp.Or(s.FirstStep, solver.FirstStep)
	if s.UnitSums {
		solver.Project = OnUnitSums(target.Len())
	}
	state := Round{Map: slices.Clone(mapping), Anchors: anchors}
	for state.Number < s.Rounds {
		var anchored []int32
		for v, image := range state.Anchors {
			if image >= 0 {
				anchored = append(anchored, int32(v))
			}
		}
		free := slices.Clone(rings.Around(s.CandidateRing, anchored...)[len(anchored):])
		slices.Sort(free)
		earlier := state.Solved
		state.Solved = NewProblem(state.Anchors, free, unionCandidates(ctx, source, target, state.Anchors, free, s))
		if s.RandomStart && earlier == nil {
			state.Solved.startAtRandom()
			solver.Project(ctx, state.Solved)
		} else if s.WarmStart {
			state.Solved.startFrom(earlier, state.Map, target.Len())
			solver.Project(ctx, state.Solved)
		}
		solver.Solve(ctx, state.Solved, s.SolverSteps)
		for r, v := range free {
			best := state.Solved.Best(r)
			if best >= 0 && s.SolverSteps > 0 {
				state.Map[v] = best
			}
		}
		state.Number++
		state.Anchors, state.AnchorCount = meter.Select(ctx, state.Map, state.Number, s)
		if s.OnRound != nil {
			s.OnRound(state)
		}
	}
	return state
}

// mostCandidates bounds a row of the pattern, which wrong anchors would scatter over the whole target.
const mostCandidates = 256

// unionCandidates is the sparsity pattern: for each free vertex, the union of the rings round
// the images of the anchors in its own ring, less the targets that anchors hold.
func unionCandidates(ctx context.Context, source, target Shape, anchors, free []int32, s Settings) [][]int32 {
	holder, ring := linalg.Invert(anchors, target.Len()), s.CandidateRing
	candidates := make([][]int32, len(free))
	work.EachWith(ctx, len(free), 64, func() func(int) {
		here, there := geodesic.NewRings(&source.Graph.Pattern), geodesic.NewRings(&target.Graph.Pattern)
		var images, row []int32
		return func(r int) {
			images, row = images[:0], row[:0]
			for _, v := range here.Around(ring, free[r]) {
				if anchors[v] >= 0 {
					images = append(images, anchors[v])
				}
			}
			for _, j := range there.Around(ring, images...) {
				if holder[j] < 0 && (s.AllCandidates || len(row) < mostCandidates) {
					row = append(row, j)
				}
			}
			candidates[r] = slices.Clone(row)
		}
	})
	return candidates
}
