package morphometry

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Difference is that between two groups' means. What is given for each vertex is NaN where a shape of either group lacks it.
type Difference struct {
	// Counts are the numbers of the model's members in the two groups.
	Counts [2]int
	// Distance is that between the means. Explained is the share of the two groups' sum of squares that lies between them.
	Distance, Explained float64
	// P is the share of the labellings under which the means are at least as far apart.
	P float64
	// Labellings counts those that were tried, the true one included. IsExact says that there are no others.
	Labellings int
	IsExact    bool
	// Shift leads from the first group's mean to the second's. Outward is its part along the mean's normal, and NaN on a point cloud.
	Shift   []geom.Vec
	Outward []float64
	// VertexP is the share of the labellings under which the groups explain as much at any vertex as they do at this one.
	// So it is corrected for the number of vertices.
	VertexP []float64
}

// mostLabellings are drawn with a fixed seed, if there are more.
const mostLabellings = 1000

// Compare measures the difference between two groups of shapes, and tests it by permuting their labels. It leaves out
// those that are not members. A group of one is allowed, though it can seldom give a small P.
func (m *Model) Compare(ctx context.Context, first, second []int) (_ *Difference, err error) {
	defer work.Catch(&err)
	d, groupOf := &Difference{}, map[int]int{}
	var pool []int
	for group, shapes := range [][]int{first, second} {
		for _, k := range shapes {
			if k < 0 || k >= len(m.Placements) {
				return nil, fmt.Errorf("there is no shape %d", k+1)
			}
			if _, isListed := groupOf[k]; isListed {
				return nil, fmt.Errorf("shape %d is listed twice", k+1)
			}
			if groupOf[k] = group; m.Placements[k].InMean {
				pool = append(pool, k)
				d.Counts[group]++
			}
		}
	}
	if min(d.Counts[0], d.Counts[1]) == 0 {
		return nil, errors.New("each group needs a whole shape")
	}
	// In the order of their scores, the shapes get the same random labels however they were listed.
	slices.SortStableFunc(pool, func(a, b int) int { return slices.Compare(m.Placements[a].Scores, m.Placements[b].Scores) })
	smaller := 0
	if d.Counts[1] < d.Counts[0] {
		smaller = 1
	}
	truth := make([]float64, len(pool))
	for i, k := range pool {
		if groupOf[k] == smaller {
			truth[i] = 1
		}
	}
	var labels *mat.Dense
	labels, d.IsExact = labellings(truth, d.Counts[smaller])
	d.Labellings, _ = labels.Dims()
	// With centred residuals, the means differ by the smaller group's sum times this.
	toShift := 1/float64(d.Counts[0]) + 1/float64(d.Counts[1])
	m.testWhole(d, pool, labels, toShift)
	if smaller == 0 {
		toShift = -toShift
	}
	m.testVertices(ctx, d, pool, labels, toShift)
	d.Outward = m.Outward(d.Shift)
	return d, nil
}

// labellings returns a row for each, with 1 for the shapes that are chosen. The true one is first.
func labellings(truth []float64, chosen int) (_ *mat.Dense, isExact bool) {
	n, rows := len(truth), slices.Clone(truth)
	isExact = combin.LogGeneralizedBinomial(float64(n), float64(chosen)) < math.Log(mostLabellings+0.5)
	marked := func(shapes []int) []float64 {
		row := make([]float64, n)
		for _, i := range shapes {
			row[i] = 1
		}
		return row
	}
	if isExact {
		for _, shapes := range combin.Combinations(n, chosen) {
			if row := marked(shapes); !slices.Equal(row, truth) {
				rows = append(rows, row...)
			}
		}
	} else {
		random := rand.New(rand.NewPCG(2, 0))
		for range mostLabellings - 1 {
			rows = append(rows, marked(random.Perm(n)[:chosen])...)
		}
	}
	return mat.NewDense(len(rows)/n, n, rows), isExact
}

// testWhole works on the scores, which have the distances of the shapes.
func (m *Model) testWhole(d *Difference, pool []int, labels *mat.Dense, toShift float64) {
	if d.P = 1; len(m.Variances) == 0 {
		return
	}
	scores := mat.NewDense(len(pool), len(m.Variances), nil)
	for i, k := range pool {
		scores.SetRow(i, m.Placements[k].Scores)
	}
	total := floats.Sum(centreColumns(scores))
	if total < 1e-12*m.Variances[0] {
		return
	}
	var sums mat.Dense
	sums.Mul(labels, scores)
	lengths := make([]float64, d.Labellings)
	for l := range lengths {
		lengths[l] = floats.Norm(sums.RawRowView(l), 2)
	}
	d.Distance, d.Explained = toShift*lengths[0], toShift*lengths[0]*lengths[0]/total
	truth := lengths[0]
	slices.Sort(lengths)
	d.P = shareAtLeast(lengths, truth)
}

// testVertices compares what the groups explain at each vertex with the most that they explain anywhere under each labelling.
func (m *Model) testVertices(ctx context.Context, d *Difference, pool []int, labels *mat.Dense, toShift float64) {
	vertices := len(m.Weights)
	d.Shift, d.VertexP = linalg.Filled(vertices, nowhere), linalg.Filled(vertices, math.NaN())
	explained := make([]float64, vertices)
	rounding := math.Pow(faintest*radiusOf(m.Mean.Points, m.Weights), 2) * float64(len(pool))
	peaks := make([][]float64, gramParts)
	work.Each(ctx, gramParts, 1, func(part int) {
		peaks[part] = make([]float64, d.Labellings)
		block, sums := mat.NewDense(len(pool), 3*vertexGrain, nil), mat.NewDense(d.Labellings, 3*vertexGrain, nil)
		for first := part * vertexGrain; first < vertices; first += gramParts * vertexGrain {
			work.Check(ctx)
			m.fill(block, pool, first, func(int) float64 { return 1 })
			squares := centreColumns(block)
			sums.Mul(labels, block)
			for v := first; v < min(first+vertexGrain, vertices); v++ {
				if slices.ContainsFunc(pool, func(k int) bool { return !m.shapes[k].Points[v].IsFinite() }) {
					continue
				}
				at := 3 * (v - first)
				sum := func(l int) geom.Vec { return geom.Vec{X: sums.At(l, at), Y: sums.At(l, at+1), Z: sums.At(l, at+2)} }
				d.Shift[v] = sum(0).Scale(toShift)
				if total := floats.Sum(squares[at : at+3]); total > rounding {
					explained[v] = sum(0).Dot(sum(0)) / total
					for l, peak := range peaks[part] {
						s := sum(l)
						peaks[part][l] = max(peak, s.Dot(s)/total)
					}
				}
			}
		}
	})
	highest := peaks[0]
	for _, part := range peaks[1:] {
		for l, peak := range part {
			highest[l] = max(highest[l], peak)
		}
	}
	slices.Sort(highest)
	for v, shift := range d.Shift {
		if shift.IsFinite() {
			d.VertexP[v] = shareAtLeast(highest, explained[v])
		}
	}
}

// centreColumns takes each column's mean away, and returns its sum of squares.
func centreColumns(a *mat.Dense) []float64 {
	rows, columns := a.Dims()
	mean, squares := make([]float64, columns), make([]float64, columns)
	for i := range rows {
		floats.AddScaled(mean, 1/float64(rows), a.RawRowView(i))
	}
	for i := range rows {
		floats.Sub(a.RawRowView(i), mean)
		for j, value := range a.RawRowView(i) {
			squares[j] += value * value
		}
	}
	return squares
}

// shareAtLeast returns the share of sorted values that reach one. Those that miss it by rounding count, as do two groups of one size exchanged.
func shareAtLeast(sorted []float64, value float64) float64 {
	below, _ := slices.BinarySearch(sorted, value*(1-1e-9))
	return float64(len(sorted)-below) / float64(len(sorted))
}

// Outward returns the part of a shift of each vertex that is along the mean's normal, or NaN for a vertex in no triangle.
func (m *Model) Outward(shifts []geom.Vec) []float64 {
	normals, volume := make([]geom.Vec, len(m.Weights)), 0.0
	centre := centroid(m.Mean.Points, m.Weights)
	for _, c := range m.Mean.Triangles {
		if normal := areaNormal(m.Mean.Points, c); normal.IsFinite() {
			volume += normal.Dot(m.Mean.Points[c[0]].Sub(centre))
			for _, v := range c {
				normals[v] = normals[v].Add(normal)
			}
		}
	}
	// A file may have its triangles facing inward.
	side := 1.0
	if volume < 0 {
		side = -1
	}
	outward := linalg.Filled(len(normals), math.NaN())
	for v, normal := range normals {
		if normal != (geom.Vec{}) {
			outward[v] = side * shifts[v].Dot(normal.Unit())
		}
	}
	return outward
}
