package morphometry_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"kedge/algo/geom"
	"kedge/algo/morphometry"
)

// box is an octahedron with three different half-axes.
func box(x, y, z float64) *geom.Shape {
	return &geom.Shape{
		Points:    []geom.Vec{{X: x}, {X: -x}, {Y: y}, {Y: -y}, {Z: z}, {Z: -z}},
		Triangles: [][3]int32{{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}},
	}
}

func randomVec(random *rand.Rand) geom.Vec {
	return geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
}

// moved turns, scales and shifts some points. A negative scale mirrors them.
func moved(points []geom.Vec, scale float64, random *rand.Rand) (out []geom.Vec) {
	turn, shift := r3.NewRotation(6*random.Float64(), r3.Vec(randomVec(random))), randomVec(random).Scale(9)
	for _, p := range points {
		out = append(out, geom.Vec(turn.Rotate(r3.Vec(p))).Scale(scale).Add(shift))
	}
	return out
}

// cloud returns a mesh of loose points, and noisy copies of it.
func cloud(count int, random *rand.Rand) (*geom.Shape, []morphometry.Shape) {
	mesh, shapes := &geom.Shape{}, make([]morphometry.Shape, count)
	for range 20 {
		p := randomVec(random)
		mesh.Points = append(mesh.Points, p)
		for k := range shapes {
			shapes[k].Points = append(shapes[k].Points, p.AddScaled(0.05, randomVec(random)))
		}
	}
	return mesh, shapes
}

func build(t *testing.T, mesh *geom.Shape, shapes []morphometry.Shape, options morphometry.Options) *morphometry.Model {
	t.Helper()
	m, err := morphometry.Build(t.Context(), mesh, shapes, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

func TestOneStretchIsOneMode(t *testing.T) {
	random, lengths := rand.New(rand.NewPCG(1, 1)), []float64{2.6, 2.9, 3, 3.5}
	var shapes []morphometry.Shape
	for _, x := range lengths {
		shapes = append(shapes, morphometry.Shape{Points: moved(box(x, 2, 1).Points, 1, random)})
	}
	m := build(t, box(3, 2, 1), shapes, morphometry.Options{KeepSize: true, EqualWeights: true})
	if len(m.Variances) != 1 {
		t.Fatalf("the variances are %v, want one", m.Variances)
	}
	// Two of the six vertices move.
	near(t, "the variance", m.Variances[0], stat.Variance(lengths, nil)/3, 1e-9)
	near(t, "the tip's deviation", m.Variation[0], stat.StdDev(lengths, nil), 1e-7)
	near(t, "the mean's length", m.Mean.Points[0].Dist(m.Mean.Points[1]), 6, 1e-7)
	for k, x := range lengths {
		near(t, "a distance", m.Placements[k].Distance, math.Abs(x-3)/math.Sqrt(3), 1e-7)
		near(t, "a centroid size", m.Placements[k].CentroidSize, math.Sqrt(2*(x*x+4+1)), 1e-9)
	}
}

func TestModesAgreeWithADenseAnalysis(t *testing.T) {
	mesh, shapes := cloud(9, rand.New(rand.NewPCG(2, 2)))
	m := build(t, mesh, shapes, morphometry.Options{})
	rows := mat.NewDense(len(shapes), 3*len(mesh.Points), nil)
	for k := range shapes {
		var torque geom.Vec
		for v, p := range m.Aligned(k) {
			torque = torque.Add(p.Cross(m.Mean.Points[v]))
			for axis, x := range [3]float64{p.X, p.Y, p.Z} {
				rows.Set(k, 3*v+axis, x*math.Sqrt(m.Weights[v])/m.Unit)
			}
		}
		near(t, "the torque that would align a shape better", torque.Len(), 0, 1e-6)
		for v, p := range m.At(m.Placements[k].Scores) {
			near(t, "the gap between a shape and the mean at its scores", p.Dist(m.Aligned(k)[v]), 0, 1e-5)
		}
		near(t, "a distance", m.Placements[k].Distance, floats.Norm(m.Placements[k].Scores, 2), 1e-8)
	}
	var dense stat.PC
	if !dense.PrincipalComponents(rows, nil) || len(m.Variances) != len(shapes)-1 {
		t.Fatalf("there are %d modes", len(m.Variances))
	}
	for mode, variance := range m.Variances {
		near(t, "a variance", variance, dense.VarsTo(nil)[mode], 1e-10)
	}
}

func TestPoseSizeHandAndOrderChangeNothing(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 3))
		mesh, shapes := cloud(6, random)
		order := random.Perm(len(shapes))
		var others []morphometry.Shape
		for _, k := range order {
			scale := math.Copysign(math.Exp(random.NormFloat64()), random.NormFloat64())
			others = append(others, morphometry.Shape{Points: moved(shapes[k].Points, scale, random), Mirrored: scale < 0})
		}
		m, n := build(t, mesh, shapes, morphometry.Options{}), build(t, mesh, others, morphometry.Options{})
		for i, k := range order {
			if !floats.EqualApprox(m.Placements[k].Scores, n.Placements[i].Scores, 1e-6) {
				t.Fatalf("seed %d: the scores %v have become %v", seed, m.Placements[k].Scores, n.Placements[i].Scores)
			}
		}
	}
}

func TestWhatIsKeptOutOrMissingHasNoSay(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	mesh, shapes := cloud(5, random)
	stranger, _ := cloud(0, random)
	fragment := slices.Clone(shapes[0].Points)
	fragment[3].X = math.NaN()
	alone := build(t, mesh, shapes, morphometry.Options{})
	m := build(t, mesh, append(shapes, morphometry.Shape{Points: stranger.Points, KeptOut: true}, morphometry.Shape{Points: fragment, KeptOut: true}, morphometry.Shape{}), morphometry.Options{})
	if !slices.Equal(m.Mean.Points, alone.Mean.Points) || !slices.Equal(m.Variances, alone.Variances) {
		t.Error("shapes that are kept out have moved the model")
	}
	if p := m.Placements[5]; p.InMean || p.Distance < 10*m.Placements[0].Distance {
		t.Errorf("the stranger has %+v", p)
	}
	if p := m.Placements[6]; p.Scores != nil || !math.IsNaN(p.CentroidSize) || !(p.Distance > 0) || m.Aligned(6)[3].IsFinite() {
		t.Errorf("the fragment's missing part was guessed: %+v", p)
	}
	if _, err := morphometry.Build(t.Context(), mesh, shapes[:1], morphometry.Options{}); !errors.Is(err, morphometry.ErrTooFew) {
		t.Errorf("one shape gives %v", err)
	}
}

// residual returns how far a row lies from the first modes of some others.
func residual(others *mat.Dense, row []float64, modes int) float64 {
	rest := slices.Clone(row)
	for j := range rest {
		rest[j] -= stat.Mean(mat.Col(nil, j, others), nil)
	}
	var dense stat.PC
	var vectors mat.Dense
	dense.PrincipalComponents(others, nil)
	dense.VectorsTo(&vectors)
	for mode := range modes {
		along := mat.Col(nil, mode, &vectors)
		floats.AddScaled(rest, -floats.Dot(rest, along), along)
	}
	return floats.Norm(rest, 2)
}

func TestCurvesAgreeWithLeavingEachShapeOut(t *testing.T) {
	mesh, shapes := cloud(7, rand.New(rand.NewPCG(5, 5)))
	m := build(t, mesh, shapes, morphometry.Options{})
	curves, err := m.Curves(t.Context())
	if err != nil || len(curves.Generalisation) != len(shapes)-2 {
		t.Fatalf("%+v, %v", curves, err)
	}
	for j, got := range curves.Generalisation {
		want := 0.0
		for k := range shapes {
			var others []float64
			for _, p := range slices.Delete(slices.Clone(m.Placements), k, k+1) {
				others = append(others, p.Scores...)
			}
			want += residual(mat.NewDense(len(shapes)-1, len(m.Variances), others), m.Placements[k].Scores, j+1) / float64(len(shapes))
		}
		near(t, "the generalisation", got, want, 1e-8)
		near(t, "the compactness", curves.Compactness[j], floats.Sum(m.Variances[:j+1])/floats.Sum(m.Variances), 1e-12)
	}
}

func TestSpecificityOfTwoShapes(t *testing.T) {
	m := build(t, box(3, 2, 1), []morphometry.Shape{{Points: box(2.5, 2, 1).Points}, {Points: box(3.5, 2, 1).Points}}, morphometry.Options{KeepSize: true})
	curves, err := m.Curves(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// The shapes lie at ±a deviations, so this is the mean of ||z|-a| for a normal z.
	const a = 1 / math.Sqrt2
	want := a*(2*math.Erf(a/math.Sqrt2)-1) + math.Sqrt(2/math.Pi)*(2*math.Exp(-a*a/2)-1)
	near(t, "the specificity, in deviations", curves.Specificity[0]/m.Deviation(0), want, 0.02)
}

func TestGroupsDifferWhereTheyWereMadeTo(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var shapes []morphometry.Shape
	for _, x := range []float64{2.5, 2.5, 2.5, 2.5, 3.5, 3.5, 3.5, 3.5} {
		shapes = append(shapes, morphometry.Shape{Points: moved(box(x+0.01*random.Float64(), 2+0.1*random.Float64(), 1+0.1*random.Float64()).Points, 1, random)})
	}
	m := build(t, box(3, 2, 1), shapes, morphometry.Options{KeepSize: true})
	d, err := m.Compare(t.Context(), []int{0, 1, 2, 3}, []int{4, 5, 6, 7})
	if err != nil || !d.IsExact {
		t.Fatalf("%+v, %v", d, err)
	}
	// Of the 70 ways to choose four, only the true one and its opposite part the groups as well.
	near(t, "p", d.P, 2.0/70, 1e-12)
	near(t, "the tip's p", d.VertexP[0], 2.0/70, 1e-12)
	near(t, "the tip's shift", d.Outward[0], 1, 0.01)
	if d.VertexP[2] < 0.1 || math.Abs(d.Outward[2]) > 0.1 {
		t.Errorf("where the groups are alike, p is %g and the shift %g", d.VertexP[2], d.Outward[2])
	}
	if mixed, _ := m.Compare(t.Context(), []int{0, 1, 4, 5}, []int{2, 3, 6, 7}); mixed.P < 0.4 {
		t.Errorf("mixed groups have p = %g", mixed.P)
	}
}
