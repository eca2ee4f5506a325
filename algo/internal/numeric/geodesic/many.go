package geodesic

import (
	"context"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// sweepOrders is the number of orders in which [FromMany] visits the vertices, each forward and back.
const sweepOrders = 4

// FromMany gives visit the distances of all vertices of a connected graph from each of the first count, on any goroutine.
// They are those of [Search.All]. It corrects the labels of many sources at once, in sweeps outward
// from and back to the first few vertices, which is quickest if those are far apart.
func FromMany(ctx context.Context, graph *Graph, count int, visit func(source int32, distance []float32)) {
	const width = len(simd.Labels{})
	var orders [][]int32
	search := NewSearch(graph)
	for first := range int32(min(sweepOrders, graph.Len())) {
		outward := search.Ball(first, Unreached, nil)
		inward := slices.Clone(outward)
		slices.Reverse(inward)
		orders = append(orders, inward, outward)
	}
	unreached := simd.Labels(linalg.Filled(width, Unreached))
	work.Ranges(ctx, count, width, func() func(int, int) {
		labels, stale, distance := make([]simd.Labels, graph.Len()), make([]bool, graph.Len()), make([]float32, graph.Len())
		return func(first, end int) {
			for v := range labels {
				labels[v], stale[v] = unreached, true
			}
			for source := first; source < end; source++ {
				labels[source][source-first] = 0
			}
			for turn := 0; sweep(graph, labels, stale, orders[turn%len(orders)]); turn++ {
				work.Check(ctx)
			}
			for source := first; source < end; source++ {
				for v := range distance {
					distance[v] = labels[v][source-first]
				}
				visit(int32(source), distance)
			}
		}
	})
}

// sweep relaxes the vertices whose neighbours have changed, and reports whether any label fell.
func sweep(graph *Graph, labels []simd.Labels, stale []bool, order []int32) (changed bool) {
	for _, v := range order {
		if !stale[v] {
			continue
		}
		stale[v] = false
		if simd.Relax(labels, v, graph.Row(v), graph.Length[graph.Start[v]:]) {
			changed = true
			for _, w := range graph.Row(v) {
				stale[w] = true
			}
		}
	}
	return changed
}
