// Package simd holds the matcher's hottest loops. Each has a portable Go version
// and one in assembly: AVX2/FMA, chosen at run time, or NEON. They agree up to rounding.
package simd

import "math"

// Lanes is the number of float32 values in a register. Rows given to the float32
// kernels have a multiple of this length.
const Lanes = 8

// Pad rounds n up to a multiple of Lanes.
func Pad(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// Dot returns the scalar product of x and y[:len(x)].
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	bulk, sum := bulkOf(len(x)), 0.0
	if bulk > 0 {
		sum = dotVector(&x[0], &y[0], bulk)
	}
	for i := bulk; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// AddScaled adds a·x to y[:len(x)].
func AddScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	bulk := bulkOf(len(x))
	if bulk > 0 {
		addScaledVector(&y[0], a, &x[0], bulk)
	}
	for i := bulk; i < len(x); i++ {
		y[i] += a * x[i]
	}
}

// Strip is as many values as a sum can keep in registers.
type Strip [32]float64

// WeightedSum sets out to the sum of the first rows, each times its weight.
func WeightedSum(out *Strip, rows []Strip, weights []float64) {
	rows = rows[:len(weights)]
	if accelerated && len(rows) > 0 {
		weightedSumVector(out, &rows[0], &weights[0], len(rows))
		return
	}
	*out = Strip{}
	for j, weight := range weights {
		AddScaled(out[:], weight, rows[j][:])
	}
}

// bulkOf returns how many of n float64 values the assembly takes.
func bulkOf(n int) int {
	if !accelerated {
		return 0
	}
	return n &^ 15
}

// PanelWidth is the number of points in a panel, and PanelQueries the number of
// queries that [ScanPanels] serves at once.
const (
	PanelWidth   = 2 * Lanes
	PanelQueries = 4
)

// Lowest is the state of a scan. Lane l stands for columns l and l+Lanes.
type Lowest struct {
	Score [PanelQueries][Lanes]float32
	Panel [PanelQueries][Lanes]int32
}

// ScanPanels lowers state by the scalar products of PanelQueries rows of length dim
// with the points of panels first to end. A panel is dim rows of PanelWidth values.
func ScanPanels(state *Lowest, queries, panels []float32, dim, first, end int) {
	queries, panels = queries[:PanelQueries*dim], panels[first*dim*PanelWidth:end*dim*PanelWidth]
	if accelerated && len(panels) > 0 {
		scanPanelsVector(state, &queries[0], &panels[0], dim, first, end)
		return
	}
	for p := first; p < end; p++ {
		panel := panels[(p-first)*dim*PanelWidth:]
		for q := range PanelQueries {
			var sum [PanelWidth]float32
			for d, x := range queries[q*dim : (q+1)*dim] {
				for c, y := range (*[PanelWidth]float32)(panel[d*PanelWidth:]) {
					sum[c] += x * y
				}
			}
			for l := range Lanes {
				if low := min(sum[l], sum[l+Lanes]); low < state.Score[q][l] {
					state.Score[q][l], state.Panel[q][l] = low, int32(p)
				}
			}
		}
	}
}

// Bearing is how a source point sees one anchor: the distance to it, and the
// direction as a vector of the tangent plane.
type Bearing struct {
	// Row is the offset in the table of the anchor's counterpart.
	Row int32
	// Distance is compared with a weight of Weight, and counts up to Cap.
	Distance, Weight, Cap float32
	// X and Y are the direction times Turn, the weight of the direction term.
	X, Y, Turn float32
}

// BearingCosts sets cost[j] to base[j] plus the disagreement between the bearings
// and those of target point j, under the rotation of its tangent plane that suits it
// best. No rotation undoes a mirroring, so the cost tells left from right. A table
// row holds, for each group of Lanes points, their distances, then X, then Y.
// The term that does not depend on j, Σ Turn·|direction|², is left out.
func BearingCosts(cost, base, table []float32, bearings []Bearing) {
	base = base[:len(cost)]
	if accelerated && len(bearings) > 0 && len(cost) > 0 {
		for _, b := range bearings {
			_ = table[int(b.Row)+3*len(cost)-1]
		}
		bearingCostsVector(&cost[0], &base[0], &table[0], &bearings[0], len(bearings), len(cost))
		return
	}
	for j := range cost {
		sum, re, im := base[j], float32(0), float32(0)
		column := table[j/Lanes*3*Lanes+j%Lanes:]
		for _, b := range bearings {
			gap, x, y := column[b.Row]-b.Distance, column[b.Row+Lanes], column[b.Row+2*Lanes]
			sum += b.Weight*min(max(gap, -gap), b.Cap) + b.Turn*(x*x+y*y)
			re += b.X*x + b.Y*y
			im += b.X*y - b.Y*x
		}
		cost[j] = sum - 2*float32(math.Sqrt(float64(re*re+im*im)))
	}
}

// Labels are a vertex's distances from as many sources as the registers hold.
type Labels [8 * Lanes]float32

// Relax lowers the labels of vertex v to those of each neighbour plus the length of its edge, and
// reports whether any changed. No label or length may be NaN.
func Relax(all []Labels, v int32, neighbours []int32, lengths []float32) bool {
	lengths = lengths[:len(neighbours)]
	if accelerated && len(neighbours) > 0 {
		for _, w := range neighbours {
			_ = &all[w]
		}
		return relaxVector(&all[v], &all[0], &neighbours[0], &lengths[0], len(neighbours))
	}
	out, changed := &all[v], false
	for k, w := range neighbours {
		for s, distance := range &all[w] {
			if distance+lengths[k] < out[s] {
				out[s], changed = distance+lengths[k], true
			}
		}
	}
	return changed
}

// TangentSums are the scalar products among a surface's two tangents U and V, in an embedding, and the Gap to a query.
type TangentSums struct{ UU, UV, VV, GapU, GapV, Gap2 float32 }

// Tangents returns the sums at row i of rows, each as long as the query, which is a multiple of
// Lanes. A tangent is the sum of the rises to the neighbours' rows, each times its slope.
func Tangents(rows []float32, i int32, query []float32, neighbours []int32, slopes [][2]float32) (sums TangentSums) {
	dim := len(query)
	centre, slopes := rows[int(i)*dim:][:dim], slopes[:len(neighbours)]
	if accelerated && len(neighbours) > 0 {
		for _, j := range neighbours {
			_ = rows[int(j)*dim:][dim-1]
		}
		tangentSumsVector(&sums, &rows[0], &centre[0], &query[0], dim, &neighbours[0], &slopes[0], len(neighbours))
		return sums
	}
	for c, x := range centre {
		var u, v float32
		for k, j := range neighbours {
			rise := rows[int(j)*dim+c] - x
			u, v = u+slopes[k][0]*rise, v+slopes[k][1]*rise
		}
		gap := query[c] - x
		sums = TangentSums{sums.UU + u*u, sums.UV + u*v, sums.VV + v*v, sums.GapU + gap*u, sums.GapV + gap*v, sums.Gap2 + gap*gap}
	}
	return sums
}

// Least returns the place of the first of the smallest values. Their number is a positive multiple of Lanes, and none is NaN.
func Least(values []float32) (place int) {
	if accelerated {
		return leastVector(&values[0], len(values))
	}
	least := values[0]
	for k, x := range values {
		if x < least {
			place, least = k, x
		}
	}
	return place
}
