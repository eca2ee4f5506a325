package proxy

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

const (
	// DescriptorCount is the number of principal components that are kept of a user's descriptors.
	DescriptorCount = simd.Lanes
	// powerSteps is the number of iterations that find them.
	powerSteps = 12
)

// Described returns copies of two proxies whose levels have Descriptors. The rows, one for each vertex
// and all of one length, are reduced to their joint principal components, with a total variance of 1.
func Described(ctx context.Context, source, target *Proxy, sourceRows, targetRows [][]float32) (_, _ *Proxy) {
	var samples [][]float64
	mean := make([]float64, len(sourceRows[0]))
	for _, means := range []linalg.Rows{source.cellMeans(source.Coarse, sourceRows), target.cellMeans(target.Coarse, targetRows)} {
		for i := range means.Len() {
			samples = append(samples, widened(means.Row(i)))
			floats.Add(mean, samples[len(samples)-1])
		}
	}
	floats.Scale(1/float64(len(samples)), mean)
	for _, sample := range samples {
		floats.Sub(sample, mean)
	}
	axes := principalAxes(ctx, samples)
	return source.described(ctx, sourceRows, mean, axes), target.described(ctx, targetRows, mean, axes)
}

func widened(row []float32) []float64 {
	out := make([]float64, len(row))
	for c, x := range row {
		out[c] = float64(x)
	}
	return out
}

// cellMeans averages the vertices' rows over each cell of a level.
func (p *Proxy) cellMeans(l *Level, rows [][]float32) linalg.Rows {
	means, mass := linalg.NewRows(l.Len(), len(rows[0])), make([]float64, l.Len())
	for v, node := range l.Cell {
		mass[node] += p.Surface.Mass[v]
		share, mean := float32(p.Surface.Mass[v]/mass[node]), means.Row(int(node))
		for c, x := range rows[v] {
			mean[c] += share*x - share*mean[c]
		}
	}
	return means
}

// principalAxes returns the directions in which centred samples vary most, by subspace iteration, scaled
// so that the samples' coordinates have a total variance of 1. Any beyond the samples' rank are zero.
func principalAxes(ctx context.Context, samples [][]float64) (axes [DescriptorCount][]float64) {
	const lost = 1e-6 // the share of its length below which an axis lies among the earlier ones
	random := rand.New(rand.NewPCG(1, 1))
	for k := range axes {
		axes[k] = samples[random.IntN(len(samples))]
	}
	for range powerSteps {
		work.Check(ctx)
		for k, axis := range axes {
			next := make([]float64, len(axis))
			for _, sample := range samples {
				simd.AddScaled(next, simd.Dot(sample, axis), sample)
			}
			length := floats.Norm(next, 2)
			for _, earlier := range axes[:k] {
				simd.AddScaled(next, -simd.Dot(earlier, next), earlier)
			}
			left := floats.Norm(next, 2)
			if left > lost*length {
				floats.Scale(1/left, next)
			} else {
				clear(next)
			}
			axes[k] = next
		}
	}
	variance := 1e-300
	for _, axis := range axes {
		for _, sample := range samples {
			variance += math.Pow(simd.Dot(sample, axis), 2) / float64(len(samples))
		}
	}
	for _, axis := range axes {
		floats.Scale(1/math.Sqrt(variance), axis)
	}
	return axes
}

func (p *Proxy) described(ctx context.Context, rows [][]float32, mean []float64, axes [DescriptorCount][]float64) *Proxy {
	reduced := make([][]float32, len(rows))
	work.Each(ctx, len(rows), 256, func(v int) {
		centred := floats.SubTo(make([]float64, len(mean)), widened(rows[v]), mean)
		for _, axis := range axes {
			reduced[v] = append(reduced[v], float32(simd.Dot(centred, axis)))
		}
	})
	out := *p
	for _, l := range []**Level{&out.Coarse, &out.Mid, &out.Fine} {
		level := **l
		level.Descriptors = p.cellMeans(&level, reduced)
		*l = &level
	}
	return &out
}
