package linalg

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Keyed is rows with a key each, which is not negative. Rows whose keys are close tend to be close.
type Keyed struct {
	Rows
	Keys []int32
}

// order returns the rows' numbers by ascending key.
func (k Keyed) order() []int32 {
	packed := make([]uint64, len(k.Keys))
	for i, key := range k.Keys {
		packed[i] = uint64(key)<<32 | uint64(i)
	}
	slices.Sort(packed)
	order := make([]int32, len(packed))
	for i, p := range packed {
		order[i] = int32(uint32(p))
	}
	return order
}

// box bounds rows: the least and the greatest value of each of their first columns.
type box [][2]float32

func (b box) fit(rows []float32, dim int) {
	for d := range b {
		low, high := rows[d], rows[d]
		for k := d + dim; k < len(rows); k += dim {
			if rows[k] < low {
				low = rows[k]
			}
			if rows[k] > high {
				high = rows[k]
			}
		}
		b[d] = [2]float32{low, high}
	}
}

// isWithin reports whether two boxes come within a squared distance of each other.
func (b box) isWithin(other box, dist2 float32) bool {
	for d, own := range b {
		gap := own[0] - other[d][1]
		if gap < 0 {
			gap = other[d][0] - own[1]
		}
		if gap > 0 {
			if dist2 -= gap * gap; dist2 < 0 {
				return false
			}
		}
	}
	return true
}

// NearestFromGuesses is [Nearest] when each query has a guess. It passes over the blocks of points that
// are farther than that, so good guesses make it several times quicker. Bad ones cost only time.
func NearestFromGuesses(ctx context.Context, queries, points Keyed, guesses []int32) []int32 {
	const (
		blockPanels = 4
		blockRows   = blockPanels * simd.PanelWidth
		// With fewer points, sorting costs what it saves.
		fewestPoints = 16 * blockRows
		// boxed is how many columns the boxes bound. The first ones should tell the most.
		boxed = 9
		// margin keeps the guess's own block within reach, however the sums round.
		margin = 1.001
	)
	dim := points.Dim
	if points.Len() < fewestPoints || dim > sketchSize {
		return Nearest(ctx, queries.Rows, points.Rows)
	}
	pointOrder, queryOrder := points.order(), queries.order()
	index := Exact.Index(ctx, points.Select(pointOrder))
	panelCount := len(index.panels) / ((dim + 1) * simd.PanelWidth)
	var blocks []box
	for rows := range slices.Chunk(index.points.Data, blockRows*dim) {
		blocks = append(blocks, make(box, min(dim, boxed)))
		blocks[len(blocks)-1].fit(rows, dim)
	}
	nearest := make([]int32, len(queryOrder))
	work.EachWith(ctx, (len(nearest)+simd.PanelQueries-1)/simd.PanelQueries, 64, func() func(int) {
		batch, bounds := NewRows(simd.PanelQueries, dim+1), make(box, min(dim, boxed))
		var state simd.Lowest
		return func(k int) {
			group, reach := queryOrder[k*simd.PanelQueries:min((k+1)*simd.PanelQueries, len(nearest))], float32(0)
			for q, query := range group {
				copy(batch.Row(q), queries.Row(int(query)))
				batch.Row(q)[dim] = 1
				reach = max(reach, margin*Dist2(queries.Row(int(query)), points.Row(int(guesses[query]))))
				for lane := range simd.Lanes {
					state.Score[q][lane] = math.MaxFloat32
				}
			}
			bounds.fit(batch.Data[:len(group)*batch.Dim], batch.Dim)
			for b, block := range blocks {
				if block.isWithin(bounds, reach) {
					simd.ScanPanels(&state, batch.Data, index.panels, batch.Dim, b*blockPanels, min((b+1)*blockPanels, panelCount))
				}
			}
			for q, query := range group {
				nearest[query] = pointOrder[index.winner(&state, q, queries.Row(int(query)))]
			}
		}
	})
	return nearest
}
