package linalg_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/testkit/shapetest"
)

// laplacian returns a graph's Laplacian plus a diagonal, sparse and dense.
func laplacian(n int, edges [][2]int32, weight func(i, j int32) float64, diagonal float64) (*linalg.Sym, *mat.SymDense) {
	sparse := linalg.NewSym(linalg.Symmetric(context.Background(), n, func(add func(i, j int32)) {
		for _, e := range edges {
			add(e[0], e[1])
		}
	}))
	dense := mat.NewSymDense(n, nil)
	for i := range int32(n) {
		sparse.Diag[i] = diagonal
		for _, j := range sparse.Row(i) {
			w := weight(min(i, j), max(i, j))
			sparse.Off[sparse.Find(i, j)] = -w
			sparse.Diag[i] += w
			dense.SetSym(int(i), int(j), -w)
		}
		dense.SetSym(int(i), int(i), sparse.Diag[i])
	}
	return sparse, dense
}

func randomEdges(n, count int, random *rand.Rand) (edges [][2]int32) {
	for range count {
		edges = append(edges, [2]int32{random.Int32N(int32(n)), random.Int32N(int32(n))})
	}
	return edges
}

func uneven(i, j int32) float64 { return 1.5 + math.Sin(float64(3*i+7*j)) }

func TestCholeskySolvesAsDenseDoes(t *testing.T) {
	random := shapetest.Random(1)
	for range 30 {
		n := 1 + random.IntN(120)
		sparse, dense := laplacian(n, randomEdges(n, random.IntN(4*n), random), uneven, 0.1) // often in several pieces
		factor := linalg.Analyse(t.Context(), &sparse.Pattern).Factor(t.Context(), sparse)
		b, vecs := make([]float64, n), make([]geom.Vec, n)
		for i := range b {
			vecs[i] = shapetest.Gaussian(random)
			b[i] = vecs[i].Y
		}
		var want mat.VecDense
		if err := want.SolveVec(dense, mat.NewVecDense(n, b)); err != nil {
			t.Fatal(err)
		}
		factor.Solve(b)
		factor.SolveVecs(vecs, make([]simd.Quad, n))
		for i := range b {
			if math.Abs(b[i]-want.AtVec(i)) > 1e-9 || math.Abs(vecs[i].Y-want.AtVec(i)) > 1e-9 {
				t.Fatalf("n = %d: entry %d is %g and %g, want %g", n, i, b[i], vecs[i].Y, want.AtVec(i))
			}
		}
	}
}

func TestLowestEigenpairsMatchDense(t *testing.T) {
	const n = 150
	var cycle [][2]int32
	for i := range int32(n) {
		cycle = append(cycle, [2]int32{i, (i + 1) % n})
	}
	for name, c := range map[string]struct {
		edges  [][2]int32
		weight func(i, j int32) float64
		count  int
	}{
		"random":            {append(randomEdges(n, 2*n, shapetest.Random(2)), cycle...), uneven, 25},
		"all of them":       {cycle, uneven, n},
		"each value double": {cycle, func(_, _ int32) float64 { return 1 }, 21},
	} {
		t.Run(name, func(t *testing.T) {
			stiffness, dense := laplacian(n, c.edges, c.weight, 0)
			mass, _ := laplacian(n, c.edges, func(_, _ int32) float64 { return 0 }, 2)
			var reference mat.EigenSym
			reference.Factorize(dense, false)
			want := reference.Values(nil)
			got := linalg.LowestEigenpairs(t.Context(), stiffness, mass, c.count, want[c.count-1]/20)
			product := make([]float64, n)
			for k, vector := range got.Vectors {
				stiffness.MulVec(product, vector)
				floats.AddScaled(product, -2*got.Values[k], vector)
				if math.Abs(got.Values[k]-want[k]/2) > 1e-6 || floats.Norm(product, 2) > 1e-3 {
					t.Errorf("pair %d: value %g, want %g; residual %g", k, got.Values[k], want[k]/2, floats.Norm(product, 2))
				}
				for j, other := range got.Vectors[:k] {
					if overlap := 2 * floats.Dot(vector, other); math.Abs(overlap) > 1e-5 {
						t.Errorf("vectors %d and %d overlap by %g", j, k, overlap)
					}
				}
			}
		})
	}
}

func TestNearestMatchesALoop(t *testing.T) {
	random := shapetest.Random(3)
	for _, c := range []struct{ dim, points int }{{1, 1}, {3, 17}, {16, 500}, {95, 900}, {352, 700}} {
		points, queries := linalg.NewRows(c.points, c.dim), linalg.NewRows(131, c.dim)
		for k := range points.Data {
			points.Data[k] = float32(random.NormFloat64())
		}
		for q := range queries.Len() {
			for d, x := range points.Row(random.IntN(c.points)) {
				queries.Row(q)[d] = x + 0.6*float32(random.NormFloat64())
			}
		}
		for q, got := range linalg.Nearest(t.Context(), queries, points) {
			for p := range c.points {
				if linalg.Dist2(queries.Row(q), points.Row(p)) < linalg.Dist2(queries.Row(q), points.Row(int(got)))-1e-3 {
					t.Fatalf("dimension %d, query %d: row %d is nearer than %d", c.dim, q, p, got)
				}
			}
		}
	}
}

func TestNearestRotationMatchesTheSVD(t *testing.T) {
	random := shapetest.Random(4)
	for trial := range 400 {
		var m linalg.Mat3
		for range trial % 5 { // every rank, and both signs of the determinant
			m.AddOuter(1, shapetest.Gaussian(random), shapetest.Gaussian(random))
		}
		dense := mat.NewDense(3, 3, []float64{m.X.X, m.X.Y, m.X.Z, m.Y.X, m.Y.Y, m.Y.Z, m.Z.X, m.Z.Y, m.Z.Z})
		var svd mat.SVD
		svd.Factorize(dense, mat.SVDNone)
		s, r := svd.Values(nil), m.NearestRotation()
		if want := s[0] + s[1] + math.Copysign(s[2], mat.Det(dense)); math.Abs(r.Dot(&m)-want) > 1e-5 {
			t.Fatalf("trial %d: the rotation reaches %g of %g", trial, r.Dot(&m), want)
		}
		if r.X.Cross(r.Y).Dist(r.Z) > 1e-5 || math.Abs(r.Dot(&r)-3) > 1e-5 {
			t.Fatalf("trial %d: %v is no rotation", trial, r)
		}
	}
}

func TestMotionFitRecoversMotions(t *testing.T) {
	random := shapetest.Random(5)
	rigid := linalg.Motion{Linear: shapetest.Rotation(random), To: shapetest.Gaussian(random)}
	sheared := rigid
	sheared.Linear.AddOuter(0.2, shapetest.Gaussian(random), shapetest.Gaussian(random))
	var rigidFit linalg.MotionFit
	var shearedFit linalg.AffineFit
	for range 10 {
		p := shapetest.Gaussian(random)
		rigidFit.Add(1, p, rigid.Apply(p))
		shearedFit.Add(1, p, sheared.Apply(p))
	}
	gotRigid := rigidFit.Rigid()
	gotSheared, _ := shearedFit.Affine(1e-9)
	if p := shapetest.Gaussian(random); gotRigid.Apply(p).Dist(rigid.Apply(p)) > 1e-6 || gotSheared.Apply(p).Dist(sheared.Apply(p)) > 1e-6 {
		t.Errorf("got %v and %v, want %v and %v", gotRigid.Apply(p), gotSheared.Apply(p), rigid.Apply(p), sheared.Apply(p))
	}
}

func TestARotationFromAGuessIsTheNearestOne(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	gaussian := func(size float64) geom.Vec {
		return geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Scale(size)
	}
	for range 300 {
		m := linalg.Rotation(gaussian(2))
		m.AddScaled(1, &linalg.Mat3{gaussian(0.2), gaussian(0.2), gaussian(0.2)})
		want := m.NearestRotation()
		for _, off := range []float64{0.01, 0.05, 3} {
			turn := linalg.Rotation(gaussian(off))
			guess := want.Times(&turn)
			got := m.RotationNear(&guess)
			if math.Abs(got.Dot(&got)-3) > 1e-6 || got.Dot(&want) < 3-1e-3 {
				t.Fatalf("from %g off: got %v, want %v", off, got, want)
			}
		}
	}
}

func TestLowestProductsFindsTheLowestOfEachStretch(t *testing.T) {
	random, queries, points := rand.New(rand.NewPCG(6, 7)), linalg.NewRows(70, 20), linalg.NewRows(203, 20)
	for _, data := range [][]float32{queries.Data, points.Data} {
		for k := range data {
			data[k] = float32(random.NormFloat64())
		}
	}
	for q, lows := range linalg.LowestProducts(t.Context(), queries, points, 4) {
		for j := range points.Len() {
			var product float32
			for d, x := range points.Row(j) {
				product += x * queries.Row(q)[d]
			}
			if len(lows) != 4 || product < lows[0].Product-1e-4 {
				t.Fatalf("query %d: row %d has %g, below %v", q, j, product, lows)
			}
		}
	}
}
