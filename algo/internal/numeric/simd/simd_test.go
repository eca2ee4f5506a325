package simd

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// eachVersion runs a test on the portable code and, where the processor has it, on the assembly.
func eachVersion(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	available := accelerated
	defer func() { accelerated = available }()
	for name, wanted := range map[string]bool{"portable": false, "assembly": true} {
		accelerated = wanted
		if available || !wanted {
			t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
		}
	}
}

func gaussians[T float32 | float64](n int, random *rand.Rand) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = T(random.NormFloat64())
	}
	return out
}

func TestDotAndAddScaledMatchGonum(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for n := range 70 {
			x, y := gaussians[float64](n, random), gaussians[float64](n, random)
			if got, want := Dot(x, y), floats.Dot(x, y); math.Abs(got-want) > 1e-12 {
				t.Errorf("n = %d: Dot is %g, want %g", n, got, want)
			}
			want := floats.AddScaledTo(make([]float64, n), y, 0.3, x)
			AddScaled(y, 0.3, x)
			if !floats.EqualApprox(y, want, 1e-14) {
				t.Errorf("n = %d: AddScaled gave %v, want %v", n, y, want)
			}
		}
	})
}

func TestWeightedSumMatchesGonum(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for count := range 6 {
			rows, weights, got, want := make([]Strip, count), gaussians[float64](count, random), Strip{1}, Strip{}
			for j := range rows {
				rows[j] = Strip(gaussians[float64](len(want), random))
				floats.AddScaled(want[:], weights[j], rows[j][:])
			}
			WeightedSum(&got, rows, weights)
			if !floats.EqualApprox(got[:], want[:], 1e-13) {
				t.Errorf("%d rows: got %v, want %v", count, got, want)
			}
		}
	})
}

func TestScanPanelsKeepsEachLanesLowestProduct(t *testing.T) {
	const dim, count = 11, 9
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		queries, panels := gaussians[float32](PanelQueries*dim, random), gaussians[float32](count*dim*PanelWidth, random)
		var state Lowest
		for q := range state.Score {
			copy(state.Score[q][:], slices.Repeat([]float32{math.MaxFloat32}, Lanes))
		}
		ScanPanels(&state, queries, panels, dim, 0, 4)
		ScanPanels(&state, queries, panels, dim, 4, count)
		for q := range PanelQueries {
			for lane := range Lanes {
				products := make([]float64, 2*count)
				for k := range products {
					for d := range dim {
						products[k] += float64(queries[q*dim+d] * panels[(k/2*dim+d)*PanelWidth+k%2*Lanes+lane])
					}
				}
				if best := floats.MinIdx(products); int(state.Panel[q][lane]) != best/2 || math.Abs(float64(state.Score[q][lane])-products[best]) > 1e-4 {
					t.Errorf("query %d, lane %d: %g in panel %d, want %g in %d", q, lane, state.Score[q][lane], state.Panel[q][lane], products[best], best/2)
				}
			}
		}
	})
}

func TestBearingCostsMatchTheirDefinition(t *testing.T) {
	const points, rows = 3 * Lanes, 5
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		table, base, cost := gaussians[float32](rows*3*points, random), gaussians[float32](points, random), make([]float32, points)
		for count := range rows {
			var bearings []Bearing
			for k := range count {
				bearings = append(bearings, Bearing{int32(k * 3 * points), random.Float32(), random.Float32(), 1, random.Float32(), random.Float32(), random.Float32()})
			}
			BearingCosts(cost, base, table, bearings)
			for j := range points {
				want, agreement := float64(base[j]), 0i
				for _, b := range bearings {
					at := int(b.Row) + j/Lanes*3*Lanes + j%Lanes
					direction := complex128(complex(table[at+Lanes], table[at+2*Lanes]))
					want += float64(b.Weight)*min(math.Abs(float64(table[at]-b.Distance)), 1) + float64(b.Turn)*real(direction*cmplx.Conj(direction))
					agreement += direction * complex128(complex(b.X, -b.Y))
				}
				want -= 2 * cmplx.Abs(agreement)
				if math.Abs(float64(cost[j])-want) > 1e-4 {
					t.Errorf("%d bearings, point %d: %g, want %g", count, j, cost[j], want)
				}
			}
		}
	})
}

func TestRelaxTakesTheShortestWayForEachSource(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		all := make([]Labels, 5)
		for v := range all {
			all[v] = Labels(gaussians[float32](len(Labels{}), random))
		}
		neighbours, lengths, want := []int32{4, 0, 3}, []float32{0.5, 0.1, 0.9}, all[1]
		for s := range want {
			want[s] = min(want[s], all[4][s]+0.5, all[0][s]+0.1, all[3][s]+0.9)
		}
		if !Relax(all, 1, neighbours, lengths) || all[1] != want || Relax(all, 1, neighbours, lengths) {
			t.Errorf("got %v, want %v, and no change the second time", all[1], want)
		}
	})
}

func TestTangentsOfAPlaneAreItsAxes(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, dim := range []int{Lanes, 3 * Lanes} {
			u, v, centre, gap := gaussians[float64](dim, random), gaussians[float64](dim, random), gaussians[float64](dim, random), gaussians[float64](dim, random)
			var rows []float32
			for _, offset := range [][]float64{u, make([]float64, dim), v, gap} {
				for c, x := range offset {
					rows = append(rows, float32(centre[c]+x))
				}
			}
			s := Tangents(rows, 1, rows[3*dim:], []int32{2, 0}, [][2]float32{{0, 1}, {1, 0}})
			got := []float64{float64(s.UU), float64(s.UV), float64(s.VV), float64(s.GapU), float64(s.GapV), float64(s.Gap2)}
			want := []float64{floats.Dot(u, u), floats.Dot(u, v), floats.Dot(v, v), floats.Dot(gap, u), floats.Dot(gap, v), floats.Dot(gap, gap)}
			if !floats.EqualApprox(got, want, 1e-4) {
				t.Errorf("%d columns: got %v, want %v", dim, got, want)
			}
		}
	})
}

func TestLeastFindsTheFirstMinimum(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		for trial := range 200 {
			values := gaussians[float32](Lanes*(1+trial%7), random)
			values[random.IntN(len(values))] = slices.Min(values)
			if got, want := Least(values), slices.Index(values, slices.Min(values)); got != want {
				t.Fatalf("got %d, want %d of %v", got, want, values)
			}
		}
	})
}

func TestSubstituteUndoesItsProduct(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		const n = 23
		start, lower, inverse := []int32{0}, mat.NewDense(n, n, nil), make([]float64, n)
		var rows []int32
		var values, diagonal []float64
		for j := range n {
			lower.Set(j, j, 1)
			diagonal = append(diagonal, 1+random.Float64())
			inverse[j] = 1 / diagonal[j]
			for r := j + 1; r < n; r++ {
				if random.IntN(4) == 0 {
					rows, values = append(rows, int32(r)), append(values, random.Float64()-0.5)
					lower.Set(r, j, values[len(values)-1])
				}
			}
			start = append(start, int32(len(rows)))
		}
		var product mat.Dense
		want, x := mat.NewDense(n, 4, gaussians[float64](4*n, random)), make([]Quad, n)
		product.Product(lower, mat.NewDiagDense(n, diagonal), lower.T(), want)
		for i := range x {
			x[i] = Quad(product.RawRowView(i))
		}
		Substitute(x, start, rows, values, inverse)
		for i := range x {
			if !floats.EqualApprox(x[i][:], want.RawRowView(i), 1e-10) {
				t.Fatalf("row %d is %v, want %v", i, x[i], want.RawRowView(i))
			}
		}
	})
}

func TestDescendFindsTheNearestRowAlongALine(t *testing.T) {
	eachVersion(t, func(t *testing.T, random *rand.Rand) {
		const n = 20
		for _, dim := range []int{2 * Lanes, 3 * Lanes} {
			direction, start := gaussians[float32](dim, random), []int32{0}
			var rows []float32
			var index []int32
			for i := range int32(n) {
				for _, x := range direction {
					rows = append(rows, float32(i)*x)
				}
				index = append(index, max(0, i-1), min(n-1, i+1))
				start = append(start, int32(len(index)))
			}
			for want := range int32(n) {
				if got := Descend(rows, rows[int(want)*dim:][:dim], start, index, random.Int32N(n)); got != want {
					t.Fatalf("got %d, want %d", got, want)
				}
			}
		}
	})
}
