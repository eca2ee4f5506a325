// Package refine turns anchors and alignments into a map of every vertex. Maps hold a target
// vertex, or -1, for each source vertex.
package refine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Pairs lists the entries of a map.
func Pairs(mapping []int32) (pairs [][2]int32) {
	for v, image := range mapping {
		if image >= 0 {
			pairs = append(pairs, [2]int32{int32(v), image})
		}
	}
	return pairs
}

// MapOf undoes [Pairs], for n source vertices.
func MapOf(pairs [][2]int32, n int) []int32 {
	mapping := linalg.Filled(n, int32(-1))
	for _, pair := range pairs {
		mapping[pair[0]] = pair[1]
	}
	return mapping
}

// byNearest keeps the anchors, and sends every other vertex to the target with the nearest descriptor.
func byNearest(ctx context.Context, source, target linalg.Rows, anchors []int32, search linalg.Search) []int32 {
	var free []int32
	for v, image := range anchors {
		if image < 0 {
			free = append(free, int32(v))
		}
	}
	mapping := slices.Clone(anchors)
	for k, image := range search.Index(ctx, target).Nearest(ctx, source.Select(free)) {
		mapping[free[k]] = image
	}
	return mapping
}

// ByGeodesics completes a map from at least one anchor, by the distances to evenly spread anchors.
func ByGeodesics(ctx context.Context, source, target *surface.Sheet, anchors []int32, search linalg.Search) []int32 {
	const beaconCount = 96
	pairs := Pairs(anchors)
	gap := linalg.Filled(len(pairs), math.Inf(1))
	var beacons [][2]int32
	for next := 0; len(beacons) < min(beaconCount, len(pairs)); next = floats.MaxIdx(gap) {
		beacons = append(beacons, pairs[next])
		for k, pair := range pairs {
			gap[k] = min(gap[k], source.Points[pair[0]].Dist2(source.Points[pairs[next][0]]))
		}
	}
	signatures := func(side int, s *surface.Sheet) linalg.Rows {
		rows := linalg.NewRows(s.Len(), len(beacons))
		work.EachWith(ctx, len(beacons), 16, func() func(int) {
			paths := geodesic.NewSearch(s.Graph)
			return func(b int) {
				work.Check(ctx)
				for v, distance := range paths.All(beacons[b][side]) {
					rows.Row(v)[b] = distance
				}
			}
		})
		return rows
	}
	return byNearest(ctx, signatures(0, source), signatures(1, target), anchors, search)
}

// ByHeatKernel completes a map from at least one anchor, by the heat that each anchor sends to a
// vertex (Sun, Ovsjanikov and Guibas, 2009) in a time of relativeTime over the last eigenvalue.
// The spectra have the same size k.
//
// That descriptor has an entry per anchor, but both shapes' descriptors lie in a space of 2k
// dimensions, and the source's in k of those. The search runs there, with the same distances.
func ByHeatKernel(ctx context.Context, source, target linalg.Spectrum, anchors []int32, relativeTime float64, search linalg.Search) []int32 {
	k, pairs := len(source.Values), Pairs(anchors)
	time := relativeTime / max(source.Values[k-1], 1e-9)
	atAnchors := make([][]float64, 2*k)
	work.Each(ctx, 2*k, 8, func(row int) {
		spectrum := [2]linalg.Spectrum{source, target}[row/k]
		decay := math.Exp(-time * spectrum.Values[row%k])
		atAnchors[row] = make([]float64, len(pairs))
		for a, pair := range pairs {
			atAnchors[row][a] = decay * spectrum.Vectors[row%k][pair[row/k]]
		}
	})
	root := gramRoot(ctx, atAnchors)
	onSource, onTarget := make([][]float64, k), make([][]float64, 2*k)
	for row := range 2 * k {
		weights := root.RawTriangular().Data[row*root.RawTriangular().Stride:]
		onTarget[row] = weights[k : 2*k]
		if row < k {
			onSource[row] = weights[:k]
		}
	}
	return byNearest(ctx, descriptors(ctx, source.Vectors, onSource, k), descriptors(ctx, target.Vectors, onTarget, k), anchors, search)
}

// gramRoot returns the triangular U for which UᵀU holds the scalar products of the rows.
func gramRoot(ctx context.Context, rows [][]float64) *mat.TriDense {
	const block, stretch = 20, 2048 // rows and columns that stay in the cache together
	n := len(rows)
	gram := mat.NewSymDense(n, nil)
	work.Ranges(ctx, n, block, func() func(int, int) {
		return func(first, end int) {
			for from := 0; from < len(rows[0]); from += stretch {
				work.Check(ctx)
				to := min(from+stretch, len(rows[0]))
				for j := first; j < n; j++ {
					for i := first; i < min(end, j+1); i++ {
						gram.SetSym(i, j, gram.At(i, j)+simd.Dot(rows[i][from:to], rows[j][from:to]))
					}
				}
			}
		}
	})
	// Shapes that are nearly isometric make the matrix nearly singular.
	lift := 1e-11 * gram.Trace()
	for i := range n {
		gram.SetSym(i, i, gram.At(i, i)+lift)
	}
	var factor mat.Cholesky
	root := mat.NewTriDense(n, mat.Upper, nil)
	if factor.Factorize(gram) {
		factor.UTo(root)
	}
	return root
}

// descriptors returns each vertex's first k combinations of eigenvectors, and the length of the rest.
func descriptors(ctx context.Context, vectors, weights [][]float64, k int) linalg.Rows {
	rows := linalg.NewRows(len(vectors[0]), k+1)
	linalg.Combine(ctx, vectors, weights, func(combination, first int, values []float64) {
		for v, x := range values {
			row := rows.Row(first + v)
			if combination < k {
				row[combination] = float32(x)
			} else {
				row[k] = float32(math.Sqrt(float64(row[k])*float64(row[k]) + x*x))
			}
		}
	})
	return rows
}
