package qap

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/laplace"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
)

func side(t *testing.T, shape *geom.Shape) (Shape, *surface.Surface) {
	t.Helper()
	s := surface.FromMesh(t.Context(), shape, repair.FillHoles)
	stiffness, mass := laplace.Matrices(t.Context(), s)
	return Shape{Sheet: &s.Sheet, Operators: UnitOperators(stiffness, mass, 0.7)}, s
}

// denseObjective returns the objective and half its gradient, from dense matrices.
func denseObjective(source, target *Operators, p *Problem) (objective float64, gradient *mat.Dense) {
	d := mat.NewDense(source.Len(), target.Len(), nil)
	for v, image := range p.Anchors {
		if image >= 0 {
			d.Set(v, int(image), 1)
		}
	}
	for r, v := range p.Free {
		for k := p.Candidates.Start[r]; k < p.Candidates.Start[r+1]; k++ {
			d.Set(int(v), int(p.Candidates.Index[k]), float64(p.Weights[k]))
		}
	}
	gradient = mat.NewDense(source.Len(), target.Len(), nil)
	for _, part := range []entry{{stiffness: 1}, {mass: 1}} {
		dense := func(o *Operators) *mat.Dense {
			m := mat.NewDense(o.Len(), o.Len(), nil)
			for i := range o.Len() {
				columns, values := o.row(int32(i))
				for k, j := range columns {
					m.Set(i, int(j), float64(values[k].dot(part)))
				}
			}
			return m
		}
		commutator := func(x *mat.Dense) *mat.Dense {
			var left, right mat.Dense
			left.Mul(dense(source), x)
			right.Mul(x, dense(target))
			left.Sub(&left, &right)
			return &left
		}
		objective += math.Pow(mat.Norm(commutator(d), 2), 2)
		gradient.Add(gradient, commutator(commutator(d)))
	}
	return objective, gradient
}

func TestSolverMatchesADenseReferenceAndReachesTheOptimum(t *testing.T) {
	source, _ := side(t, shapetest.Sphere(2))
	target, _ := side(t, shapetest.Grid(7)) // another size
	random, anchors := shapetest.Random(1), linalg.Filled(source.Len(), int32(-1))
	var free []int32
	var candidates [][]int32
	for v := range int32(source.Len()) {
		switch random.IntN(3) {
		case 0:
			anchors[v] = random.Int32N(49)
		case 1:
			free, candidates = append(free, v), append(candidates, nil)
			for _, j := range random.Perm(49)[:random.IntN(7)] {
				candidates[len(free)-1] = append(candidates[len(free)-1], int32(j))
			}
		}
	}
	p, solver := NewProblem(anchors, free, candidates), NewSolver(source.Operators, target.Operators)
	solver.begin(t.Context(), p)
	solver.differentiate(t.Context())
	solver.end()
	before, gradient := denseObjective(source.Operators, target.Operators, p)
	for r, v := range free {
		for k := p.Candidates.Start[r]; k < p.Candidates.Start[r+1]; k++ {
			if want := gradient.At(int(v), int(p.Candidates.Index[k])); math.Abs(float64(solver.gradient[k])-want) > 1e-5 {
				t.Fatalf("row %d: gradient %g, want %g", v, solver.gradient[k], want)
			}
		}
	}

	solver.Solve(t.Context(), p, 300)
	after, gradient := denseObjective(source.Operators, target.Operators, p)
	if after >= before {
		t.Errorf("the objective went from %g to %g", before, after)
	}
	// At the optimum, a row has weight only where its gradient is lowest.
	for r, v := range free {
		for k := p.Candidates.Start[r]; k < p.Candidates.Start[r+1]; k++ {
			for _, other := range candidates[r] {
				if p.Weights[k] > 1e-3 && gradient.At(int(v), int(other)) < gradient.At(int(v), int(p.Candidates.Index[k]))-5e-3 {
					t.Errorf("row %d has weight on %d, but %d is better", v, p.Candidates.Index[k], other)
				}
			}
		}
	}
}

func TestSimplexProjectionMatchesBisection(t *testing.T) {
	random := shapetest.Random(2)
	for range 300 {
		x := make([]float32, 1+random.IntN(20))
		for k := range x {
			x[k] = float32(math.Round(4*random.NormFloat64()) / 5) // with ties
		}
		low, high := float32(-10), float32(10)
		for range 40 {
			middle, sum := (low+high)/2, float32(0)
			for _, value := range x {
				sum += max(value-middle, 0)
			}
			if sum > 1 {
				low = middle
			} else {
				high = middle
			}
		}
		got := slices.Clone(x)
		projectOnSimplex(got)
		for k := range x {
			if math.Abs(float64(got[k]-max(x[k]-low, 0))) > 1e-5 {
				t.Fatalf("%v became %v", x, got)
			}
		}
	}
}

func TestDistortionScalesWithStretchAndMissesAMirror(t *testing.T) {
	_, s := side(t, shapetest.Sphere(3))
	identity := linalg.Iota(s.Len())
	at := func(factor float64) []float32 {
		return NewDistortionMeter(&s.Sheet, &s.Scaled(factor).Sheet, 2).Measure(t.Context(), identity)
	}
	none, some, twice := at(1), at(1.1), at(1.2)
	mirrored := s.Sheet
	mirrored.Points, mirrored.Normals = slices.Clone(s.Points), slices.Clone(s.Normals)
	for v := range mirrored.Points {
		mirrored.Points[v].X, mirrored.Normals[v].X = -s.Points[v].X, -s.Normals[v].X
	}
	unseen := NewDistortionMeter(&s.Sheet, &mirrored, 2).Measure(t.Context(), identity)
	for _, v := range identity {
		if none[v] != 0 || unseen[v] != 0 || some[v] < 0.05 || some[v] > 0.1 || math.Abs(float64(twice[v]-2*some[v])) > 1e-5 {
			t.Fatalf("vertex %d: distortions %g, %g, %g, and mirrored %g", v, none[v], some[v], twice[v], unseen[v])
		}
		if !KeepsOrientation(&s.Sheet, &s.Sheet, identity, v) || KeepsOrientation(&s.Sheet, &mirrored, identity, v) {
			t.Fatalf("vertex %d: the orientation test is wrong", v)
		}
	}
}

func TestThePapersRoundsGrowFromOnePatch(t *testing.T) {
	source, target, truth := sharedPair(t, unchanged)
	start, patch := linalg.Filled(len(truth), int32(-1)), truePatch(source, truth, 500)
	for _, pair := range patch {
		start[pair[0]] = pair[1]
	}
	settings := Settings{Rounds: 5, FirstTolerance: 0.1, LastTolerance: 0.1, TestRing: 1, CandidateRing: 2, SolverSteps: 10}
	if right, _ := tally(Grow(t.Context(), source, target, NewDistortionMeter(source.Sheet, target.Sheet, 1), start, start, settings).Anchors, truth); right < 4*len(patch) {
		t.Errorf("five rounds took %d anchors to %d", len(patch), right)
	}
}

func TestTheClosedFormGivesUnitSumsOnAFullPattern(t *testing.T) {
	const n = 40
	random, candidates := shapetest.Random(3), slices.Repeat([][]int32{linalg.Iota(n)}, n)
	p := NewProblem(nil, linalg.Iota(n), candidates)
	var total float32
	for k := range p.Weights {
		p.Weights[k] = float32(random.NormFloat64())
		total += p.Weights[k]
	}
	p.Weights[0] += n - total // the form is exact only from a matrix with the right total
	OnUnitSums(n)(t.Context(), p)
	for i := range n {
		var row, column float32
		for j := range n {
			row, column = row+p.Row(i)[j], column+p.Row(j)[i]
		}
		if math.Abs(float64(row-1)) > 1.0/n || math.Abs(float64(column-1)) > 1.0/n {
			t.Fatalf("row %d sums to %g, and its column to %g", i, row, column)
		}
	}
}

func TestAWarmStartKeepsTheWeightsThatThePatternsShare(t *testing.T) {
	earlier := NewProblem(nil, []int32{1}, [][]int32{{4, 5, 6}})
	copy(earlier.Weights, []float32{0.5, 0.3, 0.2})
	p := NewProblem(nil, []int32{0, 1, 2}, [][]int32{{2, 3}, {6, 7, 4}, {1}})
	p.startFrom(earlier, []int32{3, 4, -1}, 8)
	if want := []float32{0, 1, 0.2, 0, 0.5, 0}; !slices.Equal(p.Weights, want) {
		t.Errorf("got %v, want %v", p.Weights, want)
	}
}
