package linalg

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Spectrum holds eigenvalues in ascending order, and eigenvectors orthonormal under the mass.
type Spectrum struct {
	Values  []float64
	Vectors [][]float64
}

// LowestEigenpairs solves stiffness·x = λ·mass·x for the count lowest λ (all of them, if
// there are fewer), by Lanczos iteration on (stiffness + shift·mass)⁻¹·mass with periodic
// reorthogonalisation. Both matrices share a pattern; shift is positive, and best about
// a tenth of the last eigenvalue. It keeps some 2·count vectors.
func LowestEigenpairs(ctx context.Context, stiffness, mass *Sym, count int, shift float64) Spectrum {
	n := mass.Len()
	count = min(count, n)
	l := lanczos{mass: mass, random: rand.New(rand.NewPCG(1, 2)), weighted: make([]float64, n), largest: 1 / shift}
	structure := Analyse(ctx, &stiffness.Pattern)
	factor := structure.Factor(ctx, stiffness.Plus(shift, mass))
	l.restart(ctx)
	for steps := min(n, 2*count+count/6+20); ; steps = min(n, steps+count/16+10) {
		for len(l.alpha) < steps {
			l.step(ctx, factor)
		}
		values, vectors := tridiagonalTop(ctx, l.alpha, l.beta[:steps-1], count, l.random)
		converged := true
		for k, vector := range vectors {
			converged = converged && math.Abs(l.beta[steps-1]*vector[steps-1]) < 1e-5*values[k]
		}
		for k := range values {
			values[k] = 1/values[k] - shift
		}
		if converged && steps < 4*count+200 {
			// Further copies of a repeated eigenvalue are slow to appear; counting shows whether any is missing.
			below := values[count-1] - 1e-4*shift
			found, _ := slices.BinarySearch(values, below)
			converged = structure.Factor(ctx, stiffness.Plus(-below, mass)).negatives() <= found
		}
		if converged || steps == n {
			spectrum := Spectrum{values, make([][]float64, count)}
			work.Each(ctx, count, 1, func(k int) { spectrum.Vectors[k] = make([]float64, n) })
			Combine(ctx, l.basis[:steps], vectors, func(k, first int, entries []float64) { copy(spectrum.Vectors[k][first:], entries) })
			return spectrum
		}
	}
}

type lanczos struct {
	mass        *Sym
	random      *rand.Rand
	basis       [][]float64
	weighted    []float64 // mass times the newest vector
	alpha, beta []float64
	// largest is the operator's largest eigenvalue, and drift a bound on how far from orthogonal the newest vector is.
	largest, drift float64
}

const (
	roundOff  = 1e-15
	mostDrift = 1e-7
)

func (l *lanczos) step(ctx context.Context, factor *Cholesky) {
	work.Check(ctx)
	j := len(l.alpha)
	next := slices.Clone(l.weighted)
	factor.Solve(next)
	alpha := simd.Dot(next, l.weighted)
	simd.AddScaled(next, -alpha, l.basis[j])
	if j > 0 {
		simd.AddScaled(next, -l.beta[j-1], l.basis[j-1])
	}
	beta := l.normalise(next)
	// Rounding errors grow by at most this much a step. Both vectors of the recurrence are cleaned
	// before they matter, which is far cheaper than cleaning every vector.
	l.drift *= 2 + l.largest/beta
	if l.drift > mostDrift {
		l.orthogonalise(ctx, l.basis[:j], l.basis[j], next)
		l.orthogonalise(ctx, l.basis[j:], next)
		beta, l.drift = beta*l.normalise(next), roundOff
	}
	l.alpha = append(l.alpha, alpha)
	if beta > 1e-7*alpha {
		l.beta, l.basis = append(l.beta, beta), append(l.basis, next)
		return
	}
	// The basis spans an invariant subspace: carry on outside it.
	l.beta = append(l.beta, 0)
	l.restart(ctx)
}

func (l *lanczos) restart(ctx context.Context) {
	next := randomVector(len(l.weighted), l.random)
	for range 2 {
		l.orthogonalise(ctx, l.basis, next)
		l.normalise(next)
	}
	l.basis, l.drift = append(l.basis, next), roundOff
}

// orthogonalise removes a basis from some vectors, in one pass over it.
func (l *lanczos) orthogonalise(ctx context.Context, basis [][]float64, vectors ...[]float64) {
	weighted := make([][]float64, len(vectors))
	for k, x := range vectors {
		weighted[k] = make([]float64, len(x))
		l.mass.MulVec(weighted[k], x)
	}
	for _, b := range basis {
		work.Check(ctx)
		for k, x := range vectors {
			if overlap := simd.Dot(b, weighted[k]); math.Abs(overlap) > roundOff {
				simd.AddScaled(x, -overlap, b)
			}
		}
	}
}

// normalise scales x to unit length, makes it the newest vector, and returns the length that it had.
func (l *lanczos) normalise(x []float64) float64 {
	l.mass.MulVec(l.weighted, x)
	length := math.Sqrt(max(simd.Dot(x, l.weighted), 1e-300))
	floats.Scale(1/length, x)
	floats.Scale(1/length, l.weighted)
	return length
}

func randomVector(n int, random *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

// tridiagonalTop returns the count largest eigenvalues, descending, with their vectors.
// Inverse iteration costs a fraction of accumulating all vectors in gonum's Dsteqr.
func tridiagonalTop(ctx context.Context, diagonal, off []float64, count int, random *rand.Rand) ([]float64, [][]float64) {
	var lapack gonum.Implementation
	n := len(diagonal)
	values := slices.Clone(diagonal)
	lapack.Dsterf(n, values, slices.Clone(off))
	slices.Reverse(values)
	vectors := make([][]float64, count)
	for k := range vectors {
		work.Check(ctx)
		x := randomVector(n, random)
		for range 2 {
			shifted := slices.Clone(diagonal)
			floats.AddConst(-values[k]*(1+1e-12), shifted)
			lapack.Dgtsv(n, 1, slices.Clone(off), shifted, slices.Clone(off), x, 1)
			for j := k - 1; j >= 0 && values[j]-values[k] < 1e-3*values[j]; j-- {
				simd.AddScaled(x, -simd.Dot(x, vectors[j]), vectors[j])
			}
			floats.Scale(1/floats.Norm(x, 2), x)
		}
		vectors[k] = x
	}
	return values[:count], vectors
}

// Combine forms the combination of basis with each list of weights, a stretch of entries at a
// time so that the basis stays in the cache. It hands over the stretches that begin at first in
// the order of the lists, and different stretches concurrently.
func Combine(ctx context.Context, basis, weights [][]float64, take func(list, first int, values []float64)) {
	work.Ranges(ctx, len(basis[0]), len(simd.Strip{}), func() func(int, int) {
		sum, packed := new(simd.Strip), make([]simd.Strip, len(basis))
		return func(first, end int) {
			for j, vector := range basis {
				copy(packed[j][:], vector[first:end])
			}
			for k, list := range weights {
				simd.WeightedSum(sum, packed, list)
				take(k, first, sum[:end-first])
			}
		}
	})
}
