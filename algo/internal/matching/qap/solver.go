// Package qap grows a correspondence from anchors by the sparsity-enforced quadratic
// assignment of Xiang, Lai and Zhao (2020): [Grow] as they printed it, and [Growth] for the auto
// preset, between shapes that share their vertices. Maps hold a target vertex, or -1, for each source vertex.
package qap

import (
	"context"
	"sync"

	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Solver is the paper's: it solves problems between two shapes by projected gradient descent with
// the steps of Barzilai and Borwein (1988).
// A solve costs in proportion to the problem, not to the shapes.
type Solver struct {
	// Project is [OnSimplices] unless it is changed.
	Project Projection
	// FirstStep is the length of a solve's first step. It starts as one that is safe for the operators.
	FirstStep float32

	source, target *Operators
	rings          *geodesic.Rings
	// slot is a source vertex's place in rows, and freeRow that in the problem's Free; or -1.
	slot, freeRow []int32
	scratch       sync.Pool

	problem  *Problem
	rows     []int32   // the rows of the residual that matter: the free vertices, then their neighbours
	columns  [][]int32 // the pattern of each
	residual [][]entry
	gradient []float32
}

// NewSolver returns a solver, which serves one goroutine and uses all cores.
func NewSolver(source, target *Operators) *Solver {
	s := &Solver{source: source, target: target, rings: geodesic.NewRings(&source.Pattern)}
	s.Project, s.FirstStep = OnSimplices, 0.5/(source.norm2+target.norm2)
	s.slot, s.freeRow = linalg.Filled(source.Len(), int32(-1)), linalg.Filled(source.Len(), int32(-1))
	return s
}

const rowsPerTask = 64

// denseRows span the target's vertices. Whoever uses zeros leaves it so; junk may hold anything.
type denseRows struct{ zeros, junk []entry }

// eachRow calls body for stretches of the rows below n.
func (s *Solver) eachRow(ctx context.Context, n int, body func(first, end int, dense *denseRows)) {
	work.Ranges(ctx, n, rowsPerTask, func() func(int, int) {
		return func(first, end int) {
			dense, ok := s.scratch.Get().(*denseRows)
			if !ok {
				dense = &denseRows{make([]entry, s.target.Len()), make([]entry, s.target.Len())}
			}
			body(first, end, dense)
			s.scratch.Put(dense)
		}
	})
}

// Solve improves p.Weights by a number of steps.
func (s *Solver) Solve(ctx context.Context, p *Problem, steps int) {
	s.begin(ctx, p)
	defer s.end()
	lastWeights, lastGradient := make([]float32, len(p.Weights)), make([]float32, len(p.Weights))
	length := s.FirstStep
	for step := range steps {
		s.differentiate(ctx)
		if step > 0 {
			var moved2, curvature float32
			for k, weight := range p.Weights {
				move := weight - lastWeights[k]
				moved2, curvature = moved2+move*move, curvature+move*(s.gradient[k]-lastGradient[k])
			}
			if curvature < 1e-20 {
				return
			}
			length = moved2 / curvature
		}
		copy(lastWeights, p.Weights)
		s.gradient, lastGradient = lastGradient, s.gradient
		for k, slope := range lastGradient {
			p.Weights[k] -= length * slope
		}
		s.Project(ctx, p)
	}
}

func (s *Solver) begin(ctx context.Context, p *Problem) {
	s.problem, s.gradient = p, make([]float32, len(p.Weights))
	for r, v := range p.Free {
		s.freeRow[v] = int32(r)
	}
	s.rows = s.rings.Around(1, p.Free...)
	for r, v := range s.rows {
		s.slot[v] = int32(r)
	}
	s.columns, s.residual = make([][]int32, len(s.rows)), make([][]entry, len(s.rows))
	s.eachRow(ctx, len(s.rows), func(first, end int, dense *denseRows) {
		marks := dense.zeros
		var starts [rowsPerTask + 1]int
		columns := make([]int32, 0, 32*(end-first))
		mark := func(list []int32) {
			for _, j := range list {
				if marks[j].stiffness == 0 {
					marks[j].stiffness = 1
					columns = append(columns, j)
				}
			}
		}
		for r := first; r < end; r++ {
			for _, k := range s.source.Row(s.rows[r]) {
				targets, _ := s.assignment(k)
				mark(targets)
			}
			targets, _ := s.assignment(s.rows[r])
			for _, j := range targets {
				mark(s.target.Row(j))
			}
			for _, j := range columns[starts[r-first]:] {
				marks[j] = entry{}
			}
			starts[r-first+1] = len(columns)
		}
		values := make([]entry, len(columns))
		for r := first; r < end; r++ {
			from, to := starts[r-first], starts[r-first+1]
			s.columns[r], s.residual[r] = columns[from:to], values[from:to]
		}
	})
}

func (s *Solver) end() {
	for _, v := range s.rows {
		s.slot[v] = -1
	}
	for _, v := range s.problem.Free {
		s.freeRow[v] = -1
	}
}

var certain = []float32{1}

// assignment returns row v of D.
func (s *Solver) assignment(v int32) (targets []int32, weights []float32) {
	p := s.problem
	if r := s.freeRow[v]; r >= 0 {
		first, end := p.Candidates.Start[r], p.Candidates.Start[r+1]
		return p.Candidates.Index[first:end], p.Weights[first:end]
	}
	if p.Anchors[v] >= 0 {
		return p.Anchors[v : v+1], certain
	}
	return nil, nil
}

// differentiate computes the residual R = S₁D − DS₂ and half the gradient, S₁R − RS₂, with
// the mass terms alongside.
func (s *Solver) differentiate(ctx context.Context) {
	s.eachRow(ctx, len(s.rows), func(first, end int, dense *denseRows) {
		for r := first; r < end; r++ {
			s.residualRow(r, dense.zeros)
		}
	})
	s.eachRow(ctx, len(s.problem.Free), func(first, end int, dense *denseRows) {
		for r := first; r < end; r++ {
			s.gradientRow(r, dense.junk)
		}
	})
}

func (s *Solver) residualRow(r int, dense []entry) {
	neighbours, values := s.source.row(s.rows[r])
	for n, k := range neighbours {
		targets, weights := s.assignment(k)
		for c, j := range targets {
			dense[j] = dense[j].plus(weights[c], values[n])
		}
	}
	targets, weights := s.assignment(s.rows[r])
	for c, j := range targets {
		if weight := weights[c]; weight != 0 {
			neighbours, values := s.target.row(j)
			for n, l := range neighbours {
				dense[l] = dense[l].plus(-weight, values[n])
			}
		}
	}
	residual := s.residual[r]
	for c, j := range s.columns[r] {
		residual[c], dense[j] = dense[j], entry{}
	}
}

func (s *Solver) gradientRow(r int, dense []entry) {
	candidates, gradient := s.problem.Candidates.Row(int32(r)), s.gradient[s.problem.Candidates.Start[r]:]
	clear(gradient[:len(candidates)])
	neighbours, values := s.source.row(s.rows[r])
	for n, k := range neighbours {
		// Every entry read here is in row k's pattern, so what other rows left behind is never seen.
		residual := s.residual[s.slot[k]]
		for c, j := range s.columns[s.slot[k]] {
			dense[j] = residual[c]
		}
		for c, j := range candidates {
			gradient[c] += values[n].dot(dense[j])
		}
		if k != s.rows[r] {
			continue
		}
		for c, j := range candidates {
			neighbours, values := s.target.row(j)
			var sum float32
			for n, l := range neighbours {
				sum += values[n].dot(dense[l])
			}
			gradient[c] -= sum
		}
	}
}
