package qap

import (
	"context"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
	"slices"
	"sync"
)

// assigning tunes [Softassign].
var assigning = struct {
	// An edge that maps to an edge has the affinity kept, plus alike times the product of its entries
	// in the two shapes' operators, up to most.
	kept, alike, most float32
	// sweeps is how often a step scales the rows and then the columns.
	sweeps int
}{kept: 0.15, alike: 7, most: 2, sweeps: 2}

// Softassign solves problems between shapes that share their sampling (Gold and Rangarajan, 1996).
//
// On permutations the paper's objective is a constant less twice tr(DᵀS₁DS₂ + DᵀM₁DM₂), which sums
// an affinity over the edges that map to edges. Softassign raises that sum. Its solutions lie near
// permutations, whereas those of the convex form that [Solver] descends are blurred by any flipped edge.
// A solve costs in proportion to the problem. It serves one goroutine and uses all cores.
type Softassign struct {
	source, target *Operators
	// freeRow is a source vertex's place in the problem's Free, or -1.
	freeRow []int32
	// columns has a sum for each target vertex, and is zero between uses.
	columns []float32
	scratch sync.Pool
}

// support is what speaks for a candidate: the affinity of its edges to anchors, and its edges to other candidates.
type support struct {
	anchored float32
	links    []link
}

// link is an edge to the candidate at a place in a problem's Weights.
type link struct {
	to       int32
	affinity float32
}

// NewSoftassign returns a solver for two shapes.
func NewSoftassign(source, target *Operators) *Softassign {
	return &Softassign{source: source, target: target, freeRow: linalg.Filled(source.Len(), int32(-1)), columns: make([]float32, target.Len())}
}

// Solve improves p.Weights by a number of steps. Each multiplies the starting weights by a power of
// their support, and balances them. Afterwards no row and no column sums to more than 1.
func (s *Softassign) Solve(ctx context.Context, p *Problem, steps int) {
	if steps == 0 {
		p.normaliseRows()
		return
	}
	supports, start, next := s.supports(ctx, p), slices.Clone(p.Weights), make([]float32, len(p.Weights))
	s.balance(p)
	for range steps {
		for k, support := range supports {
			gain := 1 + support.anchored
			for _, l := range support.links {
				gain += l.affinity * p.Weights[l.to]
			}
			gain *= gain
			next[k] = start[k] * gain * gain
		}
		p.Weights, next = next, p.Weights
		s.balance(p)
	}
}

// balance scales the rows to a sum of 1 and the columns to at most 1, in turn (Sinkhorn, 1964). A
// column may stay below, since its vertex can belong to a row that is not in the problem.
func (s *Softassign) balance(p *Problem) {
	for range assigning.sweeps {
		p.normaliseRows()
		for k, j := range p.Candidates.Index {
			s.columns[j] += p.Weights[k]
		}
		for k, j := range p.Candidates.Index {
			if s.columns[j] > 1 {
				p.Weights[k] /= s.columns[j]
			}
		}
		for _, j := range p.Candidates.Index {
			s.columns[j] = 0
		}
	}
}

func (s *Softassign) supports(ctx context.Context, p *Problem) []support {
	for r, v := range p.Free {
		s.freeRow[v] = int32(r)
	}
	supports := make([]support, len(p.Weights))
	work.Ranges(ctx, len(p.Free), rowsPerTask, func() func(int, int) {
		return func(first, end int) {
			dense, ok := s.scratch.Get().(*[]entry)
			if !ok {
				dense = new(make([]entry, s.target.Len()))
			}
			room := make([]link, 0, 8*(p.Candidates.Start[end]-p.Candidates.Start[first]))
			for r := first; r < end; r++ {
				for k := p.Candidates.Start[r]; k < p.Candidates.Start[r+1]; k++ {
					supports[k] = s.supportOf(p, p.Free[r], p.Candidates.Index[k], *dense, room)
					room = supports[k].links[len(supports[k].links):]
				}
			}
			s.scratch.Put(dense)
		}
	})
	for _, v := range p.Free {
		s.freeRow[v] = -1
	}
	return supports
}

// supportOf returns the support for sending v to image. dense spans the target and is left zero, and
// the links are appended to room, which is empty.
func (s *Softassign) supportOf(p *Problem, v, image int32, dense []entry, room []link) support {
	affinity := func(here, there entry) float32 {
		return min(assigning.most, assigning.kept+assigning.alike*max(0, here.dot(there)))
	}
	around, entries := s.target.row(image)
	for k := 1; k < len(around); k++ {
		dense[around[k]] = entries[k]
	}
	out := support{links: room}
	neighbours, entries := s.source.row(v)
	for k := 1; k < len(neighbours); k++ {
		if held := p.Anchors[neighbours[k]]; held >= 0 && dense[held] != (entry{}) {
			out.anchored += affinity(entries[k], dense[held])
		} else if r := s.freeRow[neighbours[k]]; r >= 0 {
			for c, j := range p.Candidates.Row(r) {
				if dense[j] != (entry{}) {
					out.links = append(out.links, link{p.Candidates.Start[r] + int32(c), affinity(entries[k], dense[j])})
				}
			}
		}
	}
	for _, j := range around {
		dense[j] = entry{}
	}
	return out
}
