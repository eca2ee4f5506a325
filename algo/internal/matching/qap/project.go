package qap

import (
	"context"
	"math"

	"kedge/algo/internal/numeric/work"
)

// Projection brings a problem's weights back to its constraints after a gradient step.
type Projection func(ctx context.Context, p *Problem)

// OnSimplices projects each row on the simplex over its candidates, and leaves the columns free.
func OnSimplices(ctx context.Context, p *Problem) {
	work.Each(ctx, len(p.Free), 8*rowsPerTask, func(r int) { projectOnSimplex(p.Row(r)) })
}

// OnUnitSums returns the paper's closed form, for a target of n vertices. It takes each row's and
// each column's excess over 1 evenly from its entries, and lets them be negative.
func OnUnitSums(n int) Projection {
	sums, counts := make([]float32, n), make([]float32, n)
	return func(ctx context.Context, p *Problem) {
		clear(sums)
		clear(counts)
		total, entries := 0.0, float64(len(p.Weights))
		for k, j := range p.Candidates.Index {
			sums[j] += p.Weights[k]
			counts[j]++
			total += float64(p.Weights[k])
		}
		shift := float32((total - entries) / (entries * entries))
		work.Each(ctx, len(p.Free), 8*rowsPerTask, func(r int) {
			row, excess := p.Row(r), float32(-1)
			for _, weight := range row {
				excess += weight
			}
			for k, j := range p.Candidates.Row(int32(r)) {
				row[k] += shift - excess/float32(len(row)) - (sums[j]-1)/counts[j]
			}
		})
	}
}

// projectOnSimplex replaces x with the nearest vector of non-negative entries that sum to 1.
// The threshold rises until the entries above it stay the same (Michelot, 1986).
func projectOnSimplex(x []float32) {
	threshold := float32(-math.MaxFloat32)
	for count := len(x) + 1; ; {
		sum, above := float32(0), 0
		for _, value := range x {
			if value > threshold {
				sum, above = sum+value, above+1
			}
		}
		if above >= count || above == 0 {
			break
		}
		threshold, count = (sum-1)/float32(above), above
	}
	for k, value := range x {
		x[k] = max(value-threshold, 0)
	}
}
