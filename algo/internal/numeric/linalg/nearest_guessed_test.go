package linalg_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"kedge/algo/internal/numeric/linalg"
)

func TestGuessesGoodOrBadLeadToTheNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	alongACurve := func(n int) linalg.Keyed {
		k := linalg.Keyed{linalg.NewRows(n, 7), make([]int32, n)}
		for i := range n {
			k.Keys[i] = random.Int32N(1000)
			for d := range k.Dim {
				k.Row(i)[d] = float32(math.Sin(float64(d*int(k.Keys[i]))/300) + 0.02*random.NormFloat64())
			}
		}
		return k
	}
	queries, points := alongACurve(503), alongACurve(2001)
	want := linalg.Nearest(t.Context(), queries.Rows, points.Rows)
	for name, guesses := range map[string][]int32{"right": want, "wrong": make([]int32, len(want))} {
		for q, got := range linalg.NearestFromGuesses(t.Context(), queries, points, guesses) {
			if linalg.Dist2(queries.Row(q), points.Row(int(got))) > linalg.Dist2(queries.Row(q), points.Row(int(want[q])))+1e-5 {
				t.Fatalf("from %s guesses, query %d gets %d and not %d", name, q, got, want[q])
			}
		}
	}
}
