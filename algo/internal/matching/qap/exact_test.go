package qap

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

var exactSettings = Settings{Rounds: 1000, FirstTolerance: 0.6, LastTolerance: 1.1, CandidateRing: 2, SolverSteps: 8}

// sharedPair returns two poses with the same vertices, each changed by a function, and their true map.
func sharedPair(t *testing.T, change func(*geom.Shape) *geom.Shape) (source, target Shape, truth []int32) {
	t.Helper()
	pair := sample.FigureOfSize(2000)
	source, from := side(t, change(pair.Source))
	target, to := side(t, change(pair.Target))
	return source, target, linalg.Gather(to.Inner, linalg.Gather(pair.Truth, from.FileVertex))
}

func unchanged(shape *geom.Shape) *geom.Shape { return shape }

func truePatch(source Shape, truth []int32, centre int32) (patch [][2]int32) {
	for _, v := range append([]int32{centre}, source.Graph.Row(centre)...) {
		patch = append(patch, [2]int32{v, truth[v]})
	}
	return patch
}

func tally(anchors, truth []int32) (right, wrong int) {
	for v, image := range anchors {
		if image == truth[v] {
			right++
		} else if image >= 0 {
			wrong++
		}
	}
	return right, wrong
}

func TestASoftassignStepMatchesADenseReference(t *testing.T) {
	source, _ := side(t, shapetest.Sphere(2))
	target, _ := side(t, shapetest.Grid(7))
	random, anchors := shapetest.Random(1), linalg.Filled(source.Len(), int32(-1))
	var free []int32
	var candidates [][]int32
	for v := range int32(source.Len()) {
		if random.IntN(3) == 0 {
			anchors[v] = random.Int32N(49)
			continue
		}
		free, candidates = append(free, v), append(candidates, nil)
		for _, j := range random.Perm(49)[:1+random.IntN(12)] {
			candidates[len(free)-1] = append(candidates[len(free)-1], int32(j))
		}
	}
	p := NewProblem(anchors, free, candidates)
	start := mat.NewDense(source.Len(), target.Len(), nil)
	for r, v := range free {
		for k, j := range candidates[r] {
			p.Row(r)[k] = 0.1 + random.Float32()
			start.Set(int(v), int(j), float64(p.Row(r)[k]))
		}
	}
	balanced := func(d *mat.Dense) *mat.Dense {
		d = mat.DenseCopyOf(d)
		for range assigning.sweeps {
			for _, v := range free {
				row := d.RowView(int(v)).(*mat.VecDense)
				row.ScaleVec(1/mat.Sum(row), row)
			}
			for j := range target.Len() {
				column := d.ColView(j).(*mat.VecDense)
				column.ScaleVec(1/max(1, mat.Sum(column)), column)
			}
		}
		return d
	}
	before := balanced(start)
	for v, image := range anchors {
		if image >= 0 {
			before.Set(v, int(image), 1)
		}
	}
	var raised mat.Dense
	raised.Apply(func(v, j int, weight float64) float64 {
		neighbours, here := source.Operators.row(int32(v))
		around, there := target.Operators.row(int32(j))
		gain := 1.0
		for a := 1; a < len(neighbours); a++ {
			for b := 1; b < len(around); b++ {
				gain += before.At(int(neighbours[a]), int(around[b])) * float64(min(assigning.most, assigning.kept+assigning.alike*max(0, here[a].dot(there[b]))))
			}
		}
		return weight * math.Pow(gain, 4)
	}, start)
	want := balanced(&raised)

	NewSoftassign(source.Operators, target.Operators).Solve(t.Context(), p, 1)
	columns := make([]float32, target.Len())
	for r, v := range free {
		var sum float32
		for k, j := range candidates[r] {
			if math.Abs(float64(p.Row(r)[k])-want.At(int(v), int(j))) > 1e-5 {
				t.Fatalf("%d to %d weighs %g, want %g", v, j, p.Row(r)[k], want.At(int(v), int(j)))
			}
			sum, columns[j] = sum+p.Row(r)[k], columns[j]+p.Row(r)[k]
		}
		if sum > 1.0001 {
			t.Fatalf("row %d sums to %g", v, sum)
		}
	}
	if slices.Max(columns) > 1.0001 {
		t.Errorf("a column sums to %g", slices.Max(columns))
	}
}

func TestSoftassignFillsAHoleFromEqualWeights(t *testing.T) {
	source, target, truth := sharedPair(t, unchanged)
	free, anchors := slices.Clone(geodesic.NewRings(&source.Graph.Pattern).Around(2, 500)), slices.Clone(truth)
	for _, v := range free {
		anchors[v] = -1
	}
	p := NewProblem(anchors, free, slices.Repeat([][]int32{linalg.Gather(truth, free)}, len(free)))
	NewSoftassign(source.Operators, target.Operators).Solve(t.Context(), p, 20)
	for r, v := range free {
		if p.Best(r) != truth[v] {
			t.Errorf("%d goes to %d, want %d", v, p.Best(r), truth[v])
		}
	}
}

func TestGrowthFromOnePatch(t *testing.T) {
	random := shapetest.Random(1)
	for name, c := range map[string]struct {
		change                func(*geom.Shape) *geom.Shape
		leastRight, mostWrong int
	}{
		"the same triangles": {unchanged, 95, 1},
		"other triangles":    {func(s *geom.Shape) *geom.Shape { return shapetest.Rewired(s, random) }, 85, 5},
	} {
		source, target, truth := sharedPair(t, c.change)
		g, rounds := NewGrowth(source, target, exactSettings), 0
		g.Run(t.Context(), [][][2]int32{truePatch(source, truth, 500)}, exactSettings.LastTolerance, func() { rounds++ })
		right, wrong := tally(g.Anchors, truth)
		if right < len(truth)*c.leastRight/100 || wrong > len(truth)*c.mostWrong/100 || g.AnchorCount != right+wrong || g.Number != rounds {
			t.Errorf("%s: %d right and %d wrong anchors of %d, counted as %d", name, right, wrong, len(truth), g.AnchorCount)
		}
		if held, _ := tally(linalg.Invert(g.Anchors, target.Len()), g.holder); held != target.Len() {
			t.Errorf("%s: the anchors are not one to one", name)
		}
	}
}

func TestTheReviewDropsAScrambledRegionAndAnIsland(t *testing.T) {
	source, target, truth := sharedPair(t, unchanged)
	rings, anchors := geodesic.NewRings(&source.Graph.Pattern), slices.Clone(truth)
	scrambled := slices.Clone(rings.Around(3, 500))
	for k, v := range scrambled {
		anchors[v] = truth[scrambled[(k+len(scrambled)/2)%len(scrambled)]]
	}
	g := NewGrowth(source, target, exactSettings)
	g.Restart(anchors)
	if right, wrong := tally(g.Sound(t.Context()), truth); wrong > 0 || right < len(truth)*9/10 {
		t.Errorf("%d right and %d wrong anchors are sound", right, wrong)
	}
	anchors = slices.Clone(truth)
	island := len(rings.Around(2, 500))
	drop(anchors, rings.Around(3, 500)[island:])
	g.Restart(anchors)
	if right, _ := tally(g.Mainland(), truth); right != g.AnchorCount-island {
		t.Errorf("%d of %d anchors are left beside an island of %d", right, g.AnchorCount, island)
	}
}

func TestProbesLockOnlyOnSharedIrregularSampling(t *testing.T) {
	// The alignment is a rigid one that lies an edge off.
	probe := func(from, to *geom.Shape) (right, wrong int) {
		source, a := side(t, from)
		target, b := side(t, to)
		truth := linalg.Gather(b.Inner, a.FileVertex)
		mapping, placed := make([]int32, source.Len()), make([]geom.Vec, source.Len())
		for v, p := range source.Points {
			u, _ := linalg.Tangents(geom.Vec{Z: 1})
			placed[v] = b.Frame.FromFile(a.Frame.ToFile(p)).AddScaled(target.Spacing(truth[0]), u)
			for j, q := range target.Points {
				if q.Dist2(placed[v]) < target.Points[mapping[v]].Dist2(placed[v]) {
					mapping[v] = int32(j)
				}
			}
		}
		for _, patch := range Probe(t.Context(), source.Sheet, target.Sheet, linalg.Iota(200), mapping, placed) {
			if truth[patch[0][0]] == patch[0][1] {
				right++
			} else {
				wrong++
			}
		}
		return right, wrong
	}
	random, dragon := shapetest.Random(1), sample.FigureOfSize(2000).Source
	if right, wrong := probe(shapetest.Rewired(dragon, random), shapetest.Rewired(dragon, random)); right < 40 || wrong > right/20 {
		t.Errorf("with other triangles, %d windows lock rightly and %d wrongly", right, wrong)
	}
	if right, wrong := probe(dragon, shapetest.Resampled(dragon)); right+wrong > 2 {
		t.Errorf("with other vertices, %d windows lock", right+wrong)
	}
}
