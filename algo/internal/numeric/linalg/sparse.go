// Package linalg has the linear algebra that gonum lacks or does too slowly: sparse
// symmetric matrices with their Cholesky factors and lowest eigenpairs, exhaustive
// nearest neighbours, and 3×3 problems without allocation.
package linalg

import (
	"context"
	"slices"

	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Pattern is a list of lists in two flat arrays: the rows of a sparse matrix, or
// the neighbours in a graph.
type Pattern struct {
	Start []int32 // row i is Index[Start[i]:Start[i+1]]
	Index []int32
}

// Len returns the number of rows.
func (p *Pattern) Len() int { return len(p.Start) - 1 }

// Row returns the entries of row i, not a copy.
func (p *Pattern) Row(i int32) []int32 { return p.Index[p.Start[i]:p.Start[i+1]] }

// Find returns the position in Index of entry j of row i, or -1. The row must be sorted.
func (p *Pattern) Find(i, j int32) int {
	if k, found := slices.BinarySearch(p.Row(i), j); found {
		return int(p.Start[i]) + k
	}
	return -1
}

// Group builds n rows from the entries that list adds, keeping their order. It calls
// list twice, first to count.
func Group(ctx context.Context, n int, list func(add func(row, entry int32))) Pattern {
	start := make([]int32, n+2)
	turn := 0
	list(func(row, _ int32) {
		turn++
		work.Tick(ctx, turn)
		start[row+2]++
	})
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	index := make([]int32, start[n+1])
	list(func(row, entry int32) {
		turn++
		work.Tick(ctx, turn)
		index[start[row+1]] = entry
		start[row+1]++
	})
	return Pattern{start[:n+1], index}
}

// Symmetric builds the sorted pattern that has (i, j) and (j, i) once for each pair
// of different indices that list adds. It calls list twice.
func Symmetric(ctx context.Context, n int, list func(add func(i, j int32))) Pattern {
	p := Group(ctx, n, func(add func(row, entry int32)) {
		list(func(i, j int32) {
			if i != j {
				add(i, j)
				add(j, i)
			}
		})
	})
	kept := int32(0)
	for i := range int32(n) {
		work.Tick(ctx, i)
		row := p.Row(i)
		slices.Sort(row)
		p.Start[i] = kept
		kept += int32(copy(p.Index[kept:], slices.Compact(row)))
	}
	p.Start[n] = kept
	p.Index = slices.Clone(p.Index[:kept])
	return p
}

// Sym is a sparse symmetric matrix. Its pattern holds both triangles and no diagonal.
type Sym struct {
	Pattern
	Off  []float64 // parallel to Index
	Diag []float64
}

// NewSym returns the zero matrix on a pattern, which it shares.
func NewSym(p Pattern) *Sym {
	return &Sym{p, make([]float64, len(p.Index)), make([]float64, p.Len())}
}

// MulVec sets y to A·x.
func (a *Sym) MulVec(y, x []float64) {
	for i := range y {
		sum := a.Diag[i] * x[i]
		row := a.Row(int32(i))
		values := a.Off[a.Start[i]:][:len(row)]
		for k, j := range row {
			sum += values[k] * x[j]
		}
		y[i] = sum
	}
}

// Plus returns A + s·B, for matrices on the same pattern.
func (a *Sym) Plus(s float64, b *Sym) *Sym {
	sum := NewSym(a.Pattern)
	for k := range sum.Off {
		sum.Off[k] = a.Off[k] + s*b.Off[k]
	}
	for i := range sum.Diag {
		sum.Diag[i] = a.Diag[i] + s*b.Diag[i]
	}
	return sum
}

// Filled returns n copies of a value.
func Filled[T any](n int, value T) []T { return slices.Repeat([]T{value}, n) }

// Iota returns 0, 1, …, n-1.
func Iota(n int) []int32 {
	out := make([]int32, n)
	for i := range out {
		out[i] = int32(i)
	}
	return out
}

// Gather returns values[i] for each i in indices.
func Gather[T any](values []T, indices []int32) []T {
	out := make([]T, len(indices))
	for k, i := range indices {
		out[k] = values[i]
	}
	return out
}

// Invert returns, for each number below n, its position in indices, or -1.
func Invert(indices []int32, n int) []int32 {
	position := Filled(n, int32(-1))
	for k, i := range indices {
		if i >= 0 {
			position[i] = int32(k)
		}
	}
	return position
}

// SolveByIteration returns the solution of (A + diagonal)·x = b for a positive definite sum, to a relative
// tolerance, by conjugate gradients with Jacobi's preconditioner. It beats a factor when the diagonal is heavy.
func (a *Sym) SolveByIteration(ctx context.Context, diagonal, b []float64, tolerance float64) []float64 {
	const mostSteps = 500
	n := len(b)
	x, residual, direction, image, scaled := make([]float64, n), slices.Clone(b), make([]float64, n), make([]float64, n), make([]float64, n)
	var first, last float64
	for step := range mostSteps {
		work.Check(ctx)
		for i, r := range residual {
			scaled[i] = r / (a.Diag[i] + diagonal[i])
		}
		size, kept := simd.Dot(residual, scaled), 0.0
		if step == 0 {
			first = size
		} else {
			kept = size / last
		}
		if size <= tolerance*tolerance*first {
			break
		}
		for i := range direction {
			direction[i] = scaled[i] + kept*direction[i]
		}
		a.MulVec(image, direction)
		for i, d := range diagonal {
			image[i] += d * direction[i]
		}
		length := size / simd.Dot(direction, image)
		simd.AddScaled(x, length, direction)
		simd.AddScaled(residual, -length, image)
		last = size
	}
	return x
}
