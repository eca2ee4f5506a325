package morphometry

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/internal/numeric/work"
)

// Curves judge a model. Entry k of each is for the first k+1 modes.
type Curves struct {
	// Compactness is the share of the variance that those modes hold. It has an entry for each mode.
	Compactness []float64
	// Generalisation is the mean distance between a member and the closest shape to it in the model of the other members,
	// aligned as they are. It ends at [CurveModes], or at the number of members less two, which is all that such a model has.
	Generalisation []float64
	// Specificity is the mean distance from a random shape of the model to the closest member. It ends at [CurveModes].
	Specificity []float64
}

const (
	// CurveModes is the most modes for which generalisation and specificity are measured.
	CurveModes = 50
	// RandomShapes are drawn for the specificity, with normal scores and a fixed seed.
	RandomShapes = 4000
)

// Curves measures the model. It works on the scores alone, and takes about a second for 300 shapes.
func (m *Model) Curves(ctx context.Context) (_ Curves, err error) {
	defer work.Catch(&err)
	compactness := floats.CumSum(make([]float64, len(m.Variances)), m.Variances)
	for k := range compactness {
		compactness[k] /= compactness[len(compactness)-1]
	}
	return Curves{compactness, m.generalisation(ctx), m.specificity(ctx)}, nil
}

func (m *Model) generalisation(ctx context.Context) []float64 {
	n := len(m.Members)
	scatter := make([]float64, len(m.Variances))
	for j := range scatter {
		scatter[j] = m.squares(j)
	}
	// A member is this much farther from the others' mean than from the mean of all.
	lever := float64(n) / float64(n-1)
	curve, misses := make([]float64, min(CurveModes, n-2, len(scatter))), make([][]float64, n)
	work.Each(ctx, n, 1, func(i int) {
		scores := m.Placements[m.Members[i]].Scores
		rest := floats.Dot(scores, scores)
		for j := range curve {
			rest -= heldByOthers(scatter, scores, lever, j)
			misses[i] = append(misses[i], lever*math.Sqrt(max(rest, 0)))
		}
	})
	for _, miss := range misses {
		floats.AddScaled(curve, 1/float64(n), miss)
	}
	return curve
}

// heldByOthers returns the square of a member's scores along one mode of the other members. Their scatter matrix is
// diag(scatter) − lever·s·sᵀ, so that mode's eigenvalue μ is the root of lever·Σ s²/(scatter − μ) = 1 between two
// neighbouring entries of scatter, and its direction is s/(scatter − μ). That spares a decomposition for each member.
func heldByOthers(scatter, scores []float64, lever float64, mode int) float64 {
	sums := func(at float64) (first, second float64) {
		for j, s := range scores {
			ratio := s / (scatter[j] - at)
			first, second = first+s*ratio, second+ratio*ratio
		}
		return first, second
	}
	floor, ceiling := 0.0, scatter[mode]
	if mode+1 < len(scatter) {
		floor = scatter[mode+1]
	}
	low, high := floor, ceiling
	for middle := (low + high) / 2; low < middle && middle < high && high > 1e-16*ceiling; middle = (low + high) / 2 {
		if first, _ := sums(middle); lever*first < 1 {
			low = middle
		} else {
			high = middle
		}
	}
	// A root at either end is a mode that the member has no part in, or one that vanishes without it.
	if margin := 1e-12 * ceiling; low-floor < margin || ceiling-high < margin {
		return 0
	}
	first, second := sums(low)
	return first * first / second
}

func (m *Model) specificity(ctx context.Context) []float64 {
	curve, gaps := make([]float64, min(CurveModes, len(m.Variances))), make([][]float64, RandomShapes)
	work.Each(ctx, RandomShapes, 50, func(draw int) {
		random := rand.New(rand.NewPCG(1, uint64(draw)))
		squares := make([]float64, len(m.Members))
		for i, k := range m.Members {
			squares[i] = m.Placements[k].Distance * m.Placements[k].Distance
		}
		for j := range curve {
			score := random.NormFloat64() * m.Deviation(j)
			for i, k := range m.Members {
				squares[i] += score * (score - 2*m.Placements[k].Scores[j])
			}
			gaps[draw] = append(gaps[draw], math.Sqrt(max(slices.Min(squares), 0)))
		}
	})
	for _, gap := range gaps {
		floats.AddScaled(curve, 1.0/RandomShapes, gap)
	}
	return curve
}
