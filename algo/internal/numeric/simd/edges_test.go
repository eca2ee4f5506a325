package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// wholes returns small whole numbers, which tie often and whose sums have no rounding.
func wholes(n int, random *rand.Rand) []float32 {
	out := make([]float32, n)
	for i := range out {
		out[i] = float32(random.IntN(5) - 2)
	}
	return out
}

// portably returns what the portable code gives.
func portably[T any](run func() T) T {
	was := accelerated
	defer func() { accelerated = was }()
	accelerated = false
	return run()
}

func TestScanPanelsKeepsTheFirstOfEqualPanels(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, dim := range []int{1, 3, 16, 24} {
			queries, panels := wholes(PanelQueries*dim, random), slices.Repeat(wholes(dim*PanelWidth, random), 5)
			var state Lowest
			for q := range state.Score {
				copy(state.Score[q][:], slices.Repeat([]float32{math.MaxFloat32}, Lanes))
			}
			ScanPanels(&state, queries, panels, dim, 1, 1)
			ScanPanels(&state, queries, panels, dim, 2, 5)
			for q, got := range state.Panel {
				if slices.Min(got[:]) != 2 || slices.Max(got[:]) != 2 {
					t.Errorf("%d columns, query %d: panels %v, want 2", dim, q, got)
				}
			}
		}
	})
}

func TestRelaxNoticesAChangeInAnyOneLabel(t *testing.T) {
	eachVersion(t, func(t *testing.T, _ *rand.Rand) {
		far := Labels(slices.Repeat([]float32{float32(math.Inf(1))}, len(Labels{})))
		for s := range far {
			all, want := []Labels{far, far}, far
			all[1][s], want[s] = 1, 3
			if Relax(all, 0, nil, nil) || !Relax(all, 0, []int32{1}, []float32{2}) || all[0] != want {
				t.Fatalf("label %d: got %v, want %v, and a change only with a neighbour", s, all[0], want)
			}
		}
	})
}

func TestTangentsAgreeForAnyNumberOfNeighbours(t *testing.T) {
	const n = 9
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, dim := range []int{8, 16, 24} {
			rows, query := wholes(n*dim, random), wholes(dim, random)
			var neighbours []int32
			var slopes [][2]float32
			for range n {
				run := func() TangentSums { return Tangents(rows, 4, query, neighbours, slopes) }
				if got, want := run(), portably(run); got != want {
					t.Errorf("%d columns, %d neighbours: got %v, want %v", dim, len(neighbours), got, want)
				}
				neighbours, slopes = append(neighbours, random.Int32N(n)), append(slopes, [2]float32(wholes(2, random)))
			}
		}
	})
}

func TestDescendAgreesOnTiesAndLoneNodes(t *testing.T) {
	const n = 60
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, dim := range []int{16, 24, 40} {
			rows, start := wholes(n*dim, random), []int32{0}
			var index []int32
			for i := range n {
				for range i % 8 {
					index = append(index, random.Int32N(n))
				}
				start = append(start, int32(len(index)))
			}
			for trial := range int32(10 * n) {
				query := wholes(dim, random)
				run := func() int32 { return Descend(rows, query, start, index, trial%n) }
				if got, want := run(), portably(run); got != want {
					t.Fatalf("%d columns, from %d: got %d, want %d", dim, trial%n, got, want)
				}
			}
		}
	})
}

func TestLeastFindsEveryPlace(t *testing.T) {
	eachVersion(t, func(t *testing.T, _ *rand.Rand) {
		values := slices.Repeat([]float32{float32(math.Inf(1))}, 3*Lanes)
		if got := Least(values); got != 0 {
			t.Errorf("got %d among infinities, want 0", got)
		}
		for want := range slices.Backward(values) {
			values[want] = -1
			if got := Least(values); got != want {
				t.Errorf("got %d, want %d", got, want)
			}
		}
	})
}
