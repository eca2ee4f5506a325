package linalg

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Structure is the part of a sparse Cholesky factorisation that depends only on the
// pattern, and serves every matrix on that pattern.
type Structure struct {
	order, position []int32
	byRow           Pattern // the columns of each row of L, each before its ancestors
	byColumn        Pattern // the rows of each column of L, ascending; no diagonal
}

// Analyse orders a symmetric pattern and finds the pattern of its factor.
func Analyse(ctx context.Context, p *Pattern) *Structure {
	n := p.Len()
	s := &Structure{order: dissect(ctx, p)}
	s.position = Invert(s.order, n)
	parent, seen, stack := Filled(n, int32(-1)), Filled(n, int32(-1)), make([]int32, n)
	s.byRow.Start = make([]int32, 1, n+1)
	var path []int32
	for i := range int32(n) {
		work.Tick(ctx, i)
		// Row i of L is what its entries reach in the elimination tree.
		top := n
		seen[i] = i
		for _, v := range p.Row(s.order[i]) {
			path = path[:0]
			for j := s.position[v]; j < i && seen[j] != i; j = parent[j] {
				seen[j] = i
				path = append(path, j)
				if parent[j] < 0 {
					parent[j] = i
				}
			}
			top -= copy(stack[top-len(path):], path)
		}
		s.byRow.Index = append(s.byRow.Index, stack[top:]...)
		s.byRow.Start = append(s.byRow.Start, int32(len(s.byRow.Index)))
	}
	s.byColumn = Group(ctx, n, func(add func(row, entry int32)) {
		for i := range int32(n) {
			for _, j := range s.byRow.Row(i) {
				add(j, i)
			}
		}
	})
	return s
}

// Cholesky is the factorisation L·D·Lᵀ of a permuted matrix. It is safe for concurrent use.
type Cholesky struct {
	*Structure
	lower   []float64 // parallel to byColumn.Index
	inverse []float64 // 1/D
}

// Factor factorises a matrix on the analysed pattern, without pivoting, so solutions are accurate
// only if it is positive definite. A pivot that rounding has wiped out is replaced, so a singular
// matrix still gives finite ones.
func (s *Structure) Factor(ctx context.Context, a *Sym) *Cholesky {
	n := len(s.order)
	c := &Cholesky{s, make([]float64, len(s.byColumn.Index)), make([]float64, n)}
	row := make([]float64, n)
	end := append([]int32(nil), s.byColumn.Start...)
	for i := range int32(n) {
		if i%64 == 0 {
			work.Check(ctx)
		}
		v := s.order[i]
		for k := a.Start[v]; k < a.Start[v+1]; k++ {
			if j := s.position[a.Index[k]]; j < i {
				row[j] = a.Off[k]
			}
		}
		pivot := a.Diag[v]
		for _, j := range s.byRow.Row(i) {
			x := row[j]
			row[j] = 0
			rows, values := c.column(j, end[j])
			for k, r := range rows {
				row[r] -= values[k] * x
			}
			c.lower[end[j]] = x * c.inverse[j]
			pivot -= x * c.lower[end[j]]
			end[j]++
		}
		c.inverse[i] = 1 / math.Copysign(max(math.Abs(pivot), 1e-13*math.Abs(a.Diag[v]), 1e-100), pivot)
	}
	return c
}

// negatives returns how many eigenvalues of the matrix are negative, by Sylvester's law of inertia.
func (c *Cholesky) negatives() (count int) {
	for _, x := range c.inverse {
		if x < 0 {
			count++
		}
	}
	return count
}

func (c *Cholesky) column(j, end int32) ([]int32, []float64) {
	rows := c.byColumn.Index[c.byColumn.Start[j]:end]
	return rows, c.lower[c.byColumn.Start[j]:][:len(rows)]
}

// Solve overwrites b with the solution of A·x = b.
func (c *Cholesky) Solve(b []float64) {
	x := Gather(b, c.order)
	for j := range int32(len(x)) {
		rows, values := c.column(j, c.byColumn.Start[j+1])
		known := x[j]
		for k, r := range rows {
			x[r] -= values[k] * known
		}
	}
	for j := int32(len(x)) - 1; j >= 0; j-- {
		rows, values := c.column(j, c.byColumn.Start[j+1])
		sum := x[j] * c.inverse[j]
		for k, r := range rows {
			sum -= values[k] * x[r]
		}
		x[j], b[c.order[j]] = sum, sum
	}
}

// SolveVecs is Solve for three coordinates in one pass over the factor. scratch is as long as b.
func (c *Cholesky) SolveVecs(b []geom.Vec, scratch []simd.Quad) {
	for k, v := range c.order {
		scratch[k] = simd.Quad{b[v].X, b[v].Y, b[v].Z}
	}
	simd.Substitute(scratch[:len(c.order)], c.byColumn.Start, c.byColumn.Index, c.lower, c.inverse)
	for k, v := range c.order {
		b[v] = geom.Vec{X: scratch[k][0], Y: scratch[k][1], Z: scratch[k][2]}
	}
}
