package linalg

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Low is a row with its scalar product.
type Low struct {
	Row     int32
	Product float32
}

// LowestProducts returns for each query some rows of points with which its scalar product is low,
// lowest first: the lowest in each of a number of equal stretches of the rows.
func LowestProducts(ctx context.Context, queries, points Rows, stretches int) [][]Low {
	dim, panelCount := points.Dim, (points.Len()+simd.PanelWidth-1)/simd.PanelWidth
	panels := make([]float32, panelCount*dim*simd.PanelWidth)
	work.Each(ctx, panelCount, 64, func(panel int) {
		for column := range simd.PanelWidth {
			for d, x := range points.Row(min(panel*simd.PanelWidth+column, points.Len()-1)) {
				panels[(panel*dim+d)*simd.PanelWidth+column] = x
			}
		}
	})
	const queriesPerTask = 16 * simd.PanelQueries
	lows := make([][]Low, queries.Len())
	stretches = min(stretches, panelCount)
	work.Ranges(ctx, len(lows), queriesPerTask, func() func(int, int) {
		batch := NewRows(queriesPerTask, dim)
		return func(first, end int) {
			copy(batch.Data, queries.Data[first*dim:end*dim])
			for stretch := range stretches {
				work.Check(ctx)
				for q := first; q < end; q += simd.PanelQueries {
					var state simd.Lowest
					for k := range simd.PanelQueries * simd.Lanes {
						state.Score[k/simd.Lanes][k%simd.Lanes] = math.MaxFloat32
					}
					simd.ScanPanels(&state, batch.Data[(q-first)*dim:], panels, dim, stretch*panelCount/stretches, (stretch+1)*panelCount/stretches)
					for k := range min(simd.PanelQueries, end-q) {
						lows[q+k] = append(lows[q+k], lowestOf(&state, k, queries.Row(q+k), points))
					}
				}
			}
			for _, list := range lows[first:end] {
				slices.SortStableFunc(list, func(a, b Low) int { return cmp.Compare(a.Product, b.Product) })
			}
		}
	})
	return lows
}

// lowestOf returns the lowest row that a scan found. A lane stands for two rows, so both are measured.
func lowestOf(state *simd.Lowest, q int, query []float32, points Rows) Low {
	lane := slices.Index(state.Score[q][:], slices.Min(state.Score[q][:]))
	best := Low{Product: math.MaxFloat32}
	for column := lane; column < simd.PanelWidth; column += simd.Lanes {
		low := Low{Row: int32(min(int(state.Panel[q][lane])*simd.PanelWidth+column, points.Len()-1))}
		for d, x := range points.Row(int(low.Row)) {
			low.Product += x * query[d]
		}
		if low.Product < best.Product {
			best = low
		}
	}
	return best
}
