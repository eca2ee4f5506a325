package proxy

import (
	"context"

	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/simd"
)

// Table holds, for each two coarse nodes, their geodesic distance and the direction in
// which one lies from the other. Its size is fixed by the sampling, not by the mesh.
type Table struct {
	// Nodes is the number of coarse nodes, and Padded the length of a row of costs.
	Nodes, Padded int
	// ToRim is each node's distance from the boundary, +Inf if there is none.
	ToRim []float32
	// Graph is the middle level's with two-step chords added, which straightens its paths.
	Graph *geodesic.Graph

	bearings  []float32 // laid out for simd.BearingCosts
	distances []float32
	tips      []int32
}

func newTable(ctx context.Context, mid *Level, nodes int) *Table {
	t := &Table{Nodes: nodes, Padded: simd.Pad(nodes), Graph: geodesic.NewGraph(geodesic.Widen(&mid.Graph.Pattern, 2), mid.Points)}
	t.bearings, t.distances = make([]float32, 3*nodes*t.Padded), make([]float32, nodes*nodes)
	geodesic.FromMany(ctx, t.Graph, nodes, func(to int32, distance []float32) {
		copy(t.distances[int(to)*nodes:], distance[:nodes])
		for from := range int32(nodes) {
			// The gradient shrinks where paths split round a limb, just where a direction means little.
			var x, y float32
			for k := mid.Graph.Start[from]; k < mid.Graph.Start[from+1]; k++ {
				rise := distance[mid.Graph.Index[k]] - distance[from]
				x, y = x+rise*mid.Slopes[k][0], y+rise*mid.Slopes[k][1]
			}
			at := t.offset(from, to)
			t.bearings[at], t.bearings[at+simd.Lanes], t.bearings[at+2*simd.Lanes] = distance[from], x, y
		}
	})
	var rim []int32
	for i, onRim := range mid.Rim {
		if onRim {
			rim = append(rim, int32(i))
		}
	}
	t.ToRim = geodesic.NewSearch(t.Graph).All(rim...)[:nodes]
	t.tips = t.findTips()
	return t
}

func (t *Table) offset(from, to int32) int {
	return int(to)*3*t.Padded + int(from)/simd.Lanes*3*simd.Lanes + int(from)%simd.Lanes
}

// From returns the distances from a node to all nodes.
func (t *Table) From(node int32) []float32 { return t.distances[int(node)*t.Nodes:][:t.Nodes] }

// Distance returns the distance between two nodes.
func (t *Table) Distance(a, b int32) float32 { return t.distances[int(a)*t.Nodes+int(b)] }

// MeanDistance returns the mean distance between two nodes.
func (t *Table) MeanDistance() (mean float64) {
	for _, distance := range t.distances {
		mean += float64(distance) / float64(len(t.distances))
	}
	return mean
}

// Direction returns the direction, in the tangent plane at from, that leads away from to.
func (t *Table) Direction(from, to int32) (x, y float32) {
	at := t.offset(from, to)
	return t.bearings[at+simd.Lanes], t.bearings[at+2*simd.Lanes]
}

// Row is the value of simd.Bearing.Row for a node of this table.
func (t *Table) Row(node int32) int32 { return node * 3 * int32(t.Padded) }

// Costs is simd.BearingCosts on this table.
func (t *Table) Costs(cost, base []float32, bearings []simd.Bearing) {
	simd.BearingCosts(cost, base, t.bearings, bearings)
}
