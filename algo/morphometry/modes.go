package morphometry

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

const (
	// keptModes are stored. A later one is put together from the members when it is asked for.
	keptModes = 16
	// faintest is the standard deviation of a mode, over the mean's radius, below which it is taken for rounding in the files.
	faintest = 1e-6
	// gramParts are summed side by side. Their number is fixed, so that the sum does not depend on the cores.
	gramParts = 8
)

// decompose finds the principal components from the members' scalar products, of which there are far fewer than of the coordinates'.
func (m *Model) decompose(ctx context.Context) error {
	var eigen mat.EigenSym
	if !eigen.Factorize(m.gram(ctx), true) {
		return errors.New("the principal components could not be found")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values, n := eigen.Values(nil), len(m.Members)
	floor := faintest * radiusOf(m.Mean.Points, m.Weights) / m.Unit
	reaches := m.reaches(ctx)
	for _, k := range m.Members {
		m.Placements[k].Scores = make([]float64, 0, n-1)
	}
	for j := n - 1; j > 0 && values[j]/float64(n-1) > floor*floor; j-- {
		scores := mat.Col(nil, j, &vectors)
		floats.Scale(direction(scores, reaches)*math.Sqrt(values[j]), scores)
		for i, k := range m.Members {
			m.Placements[k].Scores = append(m.Placements[k].Scores, scores[i])
		}
		m.Variances = append(m.Variances, values[j]/float64(n-1))
	}
	m.modes = make([][]geom.Vec, min(keptModes, len(m.Variances)))
	work.Each(ctx, len(m.modes), 1, func(j int) {
		scores := make([]float64, j+1)
		scores[j] = 1
		m.modes[j] = make([]geom.Vec, len(m.Weights))
		m.addFromMembers(m.modes[j], scores, j)
	})
	return nil
}

// gram returns the weighted scalar products of the members' residuals.
func (m *Model) gram(ctx context.Context) *mat.SymDense {
	n, vertices := len(m.Members), len(m.Weights)
	parts := make([]*mat.SymDense, gramParts)
	work.Each(ctx, gramParts, 1, func(part int) {
		parts[part] = mat.NewSymDense(n, nil)
		block := mat.NewDense(n, 3*vertexGrain, nil)
		for first := part * vertexGrain; first < vertices; first += gramParts * vertexGrain {
			work.Check(ctx)
			m.fill(block, m.Members, first, func(v int) float64 { return math.Sqrt(m.Weights[v]) / m.Unit })
			parts[part].SymRankK(parts[part], 1, block)
		}
	})
	for _, part := range parts[1:] {
		parts[0].AddSym(parts[0], part)
	}
	return parts[0]
}

// fill writes a row for each shape, with its scaled residuals at vertexGrain vertices from the first. Beyond the last they are 0.
func (m *Model) fill(block *mat.Dense, shapes []int, first int, scale func(v int) float64) {
	block.Zero()
	for i, k := range shapes {
		row := block.RawRowView(i)
		for v := first; v < min(first+vertexGrain, len(m.Weights)); v++ {
			r, _ := m.residual(k, v)
			r, at := r.Scale(scale(v)), 3*(v-first)
			row[at], row[at+1], row[at+2] = r.X, r.Y, r.Z
		}
	}
}

// reaches returns how far each member has moved the mean's outlying parts outward: to first order, its gain in the fourth moment.
func (m *Model) reaches(ctx context.Context) []float64 {
	centre, radius := centroid(m.Mean.Points, m.Weights), radiusOf(m.Mean.Points, m.Weights)
	reaches := make([]float64, len(m.Members))
	work.Each(ctx, len(reaches), 1, func(i int) {
		for v, weight := range m.Weights {
			if weight > 0 {
				r, _ := m.residual(m.Members[i], v)
				arm := m.Mean.Points[v].Sub(centre).Scale(1 / radius)
				reaches[i] += weight * arm.Dot(arm) * arm.Dot(r) / radius
			}
		}
	})
	return reaches
}

// direction returns the sign for a mode's scores, of length 1, under which it moves outlying parts outward. That depends on no
// order and no pose, and seldom changes as shapes are added. Where symmetry leaves it open, the scores' longer tail is positive.
func direction(scores, reaches []float64) float64 {
	if reach := floats.Dot(scores, reaches); math.Abs(reach) > 1e-9 {
		return math.Copysign(1, reach)
	}
	skew := 0.0
	for _, s := range scores {
		skew += s * s * s
	}
	return math.Copysign(1, skew)
}

// addFromMembers moves points along the modes from the first given on, each of which is a sum of the members' residuals.
func (m *Model) addFromMembers(points []geom.Vec, scores []float64, first int) {
	for _, k := range m.Members {
		share := 0.0
		for j := first; j < len(scores); j++ {
			share += scores[j] * m.Placements[k].Scores[j] / m.squares(j)
		}
		for v := range points {
			r, _ := m.residual(k, v)
			points[v] = points[v].AddScaled(share, r)
		}
	}
}

// squares returns the sum of the members' squared scores on a mode.
func (m *Model) squares(mode int) float64 { return m.Variances[mode] * float64(len(m.Members)-1) }

// project returns the scores of an aligned shape that is no member.
func (m *Model) project(ctx context.Context, shape int) []float64 {
	weighted := make([]geom.Vec, len(m.Weights))
	for v, weight := range m.Weights {
		r, _ := m.residual(shape, v)
		weighted[v] = r.Scale(weight / m.Unit / m.Unit)
	}
	products := make([]float64, len(m.Members))
	work.Each(ctx, len(products), 1, func(i int) {
		for v, own := range weighted {
			r, _ := m.residual(m.Members[i], v)
			products[i] += own.Dot(r)
		}
	})
	scores := make([]float64, len(m.Variances))
	for j := range scores {
		for i, k := range m.Members {
			scores[j] += products[i] * m.Placements[k].Scores[j] / m.squares(j)
		}
	}
	return scores
}

// Deviation returns the standard deviation of the scores on a mode. Modes are counted from 0.
func (m *Model) Deviation(mode int) float64 { return math.Sqrt(m.Variances[mode]) }

// Share returns a mode's share of the variance.
func (m *Model) Share(mode int) float64 { return m.Variances[mode] / floats.Sum(m.Variances) }

// At returns the mean's points, moved to the given scores. Scores that are left out are 0, and those beyond the last mode
// are ignored. Each of the first 16 modes costs one pass over the vertices; later ones together cost a pass for each member.
func (m *Model) At(scores []float64) []geom.Vec {
	points := slices.Clone(m.Mean.Points)
	scores = scores[:min(len(scores), len(m.Variances))]
	kept := min(len(scores), len(m.modes))
	for j, score := range scores[:kept] {
		if score != 0 {
			for v, step := range m.modes[j] {
				points[v] = points[v].AddScaled(score, step)
			}
		}
	}
	if slices.ContainsFunc(scores[kept:], func(score float64) bool { return score != 0 }) {
		m.addFromMembers(points, scores, kept)
	}
	return points
}

// Along returns the mean, moved along one mode by a number of standard deviations.
func (m *Model) Along(mode int, deviations float64) *geom.Shape {
	scores := make([]float64, mode+1)
	scores[mode] = deviations * m.Deviation(mode)
	return &geom.Shape{Points: m.At(scores), Triangles: m.Mean.Triangles, Space: m.Mean.Space}
}
