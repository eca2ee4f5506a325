package linalg

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Rows is a dense matrix of descriptors, one to a row.
type Rows struct {
	Dim  int
	Data []float32
}

// NewRows returns n zero rows of length dim.
func NewRows(n, dim int) Rows { return Rows{dim, make([]float32, n*dim)} }

// Len returns the number of rows.
func (r Rows) Len() int { return len(r.Data) / r.Dim }

// Row returns row i, not a copy.
func (r Rows) Row(i int) []float32 { return r.Data[i*r.Dim : (i+1)*r.Dim : (i+1)*r.Dim] }

// Select returns a copy of the given rows.
func (r Rows) Select(rows []int32) Rows {
	out := NewRows(len(rows), r.Dim)
	for i, row := range rows {
		copy(out.Row(i), r.Row(int(row)))
	}
	return out
}

// Dist2 returns the squared distance between two rows.
func Dist2(a, b []float32) float32 {
	b = b[:len(a)]
	var sum float32
	for i, x := range a {
		sum += (x - b[i]) * (x - b[i])
	}
	return sum
}

// Index finds nearest rows by exhaustive search, which beats trees above a few dimensions.
// Squared distances are resolved to about 1e-7 of the rows' squared lengths.
type Index struct {
	points Rows
	// scanned is the length of a row as the scan sees it.
	scanned int
	panels  []float32
}

// Search is a way to scan rows.
type Search int

const (
	// Sketched scans rows longer than sketchSize as random sums of their entries, and then measures two
	// rows from each of eight interleaved groups in full. It can miss a row that is barely the nearest.
	Sketched Search = iota
	// Exact scans whole rows.
	Exact
)

const sketchSize = 95

// sketch writes a row as the scan sees it.
func sketch(out, row []float32) {
	if len(row) <= len(out) {
		copy(out, row)
		return
	}
	clear(out)
	for d, x := range row {
		out[d%sketchSize] += x * float32(1-2*(bits.OnesCount32(uint32(d+1)*2654435761)&1))
	}
}

// Index indexes at least one row.
func (s Search) Index(ctx context.Context, points Rows) Index {
	scanned := points.Dim
	if s == Sketched {
		scanned = min(scanned, sketchSize)
	}
	return Index{points, scanned, packPanels(ctx, points, scanned, nil)}
}

// Nearest returns the nearest row of points for each row of queries, by the Sketched search.
func Nearest(ctx context.Context, queries, points Rows) []int32 {
	room, ok := sparePanels.Get().(*[]float32)
	if !ok {
		room = new([]float32)
	}
	scanned := min(points.Dim, sketchSize)
	*room = packPanels(ctx, points, scanned, *room)
	nearest := Index{points, scanned, *room}.Nearest(ctx, queries)
	sparePanels.Put(room)
	return nearest
}

// sparePanels saves an alignment, which searches hundreds of times, from making new ones.
var sparePanels sync.Pool

// Nearest returns the nearest indexed row for each row of queries.
func (x Index) Nearest(ctx context.Context, queries Rows) []int32 {
	const (
		queriesPerTask = 16 * simd.PanelQueries
		cacheFloats    = 64 << 10 // the panels that a task's queries share stay in the cache
	)
	panels, dim := x.panels, x.scanned+1
	panelCount := len(panels) / (dim * simd.PanelWidth)
	panelsPerPass := max(1, cacheFloats/(dim*simd.PanelWidth))
	nearest := make([]int32, queries.Len())
	work.Ranges(ctx, len(nearest), queriesPerTask, func() func(int, int) {
		batch := NewRows(queriesPerTask, dim)
		states := make([]simd.Lowest, queriesPerTask/simd.PanelQueries)
		return func(first, end int) {
			for q := range end - first {
				sketch(batch.Row(q)[:x.scanned], queries.Row(first+q))
				batch.Row(q)[dim-1] = 1
				for lane := range simd.Lanes {
					states[q/simd.PanelQueries].Score[q%simd.PanelQueries][lane] = math.MaxFloat32
				}
			}
			for p := 0; p < panelCount; p += panelsPerPass {
				work.Check(ctx)
				for q := 0; q < end-first; q += simd.PanelQueries {
					simd.ScanPanels(&states[q/simd.PanelQueries], batch.Data[q*dim:], panels, dim, p, min(p+panelsPerPass, panelCount))
				}
			}
			for q := range end - first {
				nearest[first+q] = x.winner(&states[q/simd.PanelQueries], q%simd.PanelQueries, queries.Row(first+q))
			}
		}
	})
	return nearest
}

// packPanels stores (-2p, |p|²) for each point, so that the scalar product with
// (q, 1) is |q-p|² up to a constant. The last point pads the last panel.
func packPanels(ctx context.Context, points Rows, scanned int, room []float32) []float32 {
	n, dim := points.Len(), scanned+1
	row := make([]float32, dim-1)
	padded := (n + simd.PanelWidth - 1) / simd.PanelWidth * simd.PanelWidth
	panels := slices.Grow(room[:0], padded*dim)[:padded*dim]
	for i := range padded {
		work.Tick(ctx, i)
		column := panels[i/simd.PanelWidth*dim*simd.PanelWidth+i%simd.PanelWidth:]
		var length2 float32
		sketch(row, points.Row(min(i, n-1)))
		for d, x := range row {
			column[d*simd.PanelWidth] = -2 * x
			length2 += x * x
		}
		column[(dim-1)*simd.PanelWidth] = length2
	}
	return panels
}

// winner measures the rows that a scan left in its lanes; without a sketch, only those of the best lane.
func (x Index) winner(state *simd.Lowest, q int, query []float32) int32 {
	points := x.points
	best, nearest, lowest := 0, float32(math.MaxFloat32), state.Score[q][0]
	for _, score := range &state.Score[q] {
		if score < lowest {
			lowest = score
		}
	}
	for lane, score := range &state.Score[q] {
		if score > lowest && points.Dim == x.scanned {
			continue
		}
		for column := lane; column < simd.PanelWidth; column += simd.Lanes {
			row := min(int(state.Panel[q][lane])*simd.PanelWidth+column, points.Len()-1)
			if d := Dist2(query, points.Row(row)); d < nearest {
				best, nearest = row, d
			}
		}
	}
	return int32(best)
}
