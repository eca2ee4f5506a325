package untangle

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/testkit/shapetest"
)

func meshOf(tb testing.TB, shape *geom.Shape) *Mesh {
	tb.Helper()
	var holes repair.Holes
	return NewMesh(tb.Context(), surface.FromMesh(tb.Context(), shape, holes))
}

// laid returns the places nearest to where a function, between the files' coordinates, takes the vertices.
func laid(tb testing.TB, from, to *Mesh, move func(geom.Vec) geom.Vec) Start {
	tb.Helper()
	tree, start := spatial.NewTree(tb.Context(), to.Points), Start{Places: make([]Place, from.Len())}
	for v, p := range from.Points {
		p = to.Frame.FromFile(move(from.Frame.ToFile(p)))
		start.Places[v].Triangle, start.Places[v].Weights = to.Project(tree.Closest(p).Index, p)
	}
	return start
}

func shaking(seed uint64, by float64) func(geom.Vec) geom.Vec {
	random := shapetest.Random(seed)
	return func(p geom.Vec) geom.Vec { return p.AddScaled(by, shapetest.Gaussian(random)) }
}

func still(p geom.Vec) geom.Vec { return p }

// meanMove returns the mean distance, in the files' coordinates, from the vertices to their places.
func meanMove(from, to *Mesh, places []Place) (mean float64) {
	for v, p := range places {
		mean += to.Frame.ToFile(to.At(p)).Dist(from.Frame.ToFile(from.Points[v])) / float64(len(places))
	}
	return mean
}

func TestAWalkIsStraightOnceTheSurfaceIsUnfolded(t *testing.T) {
	bend := func(p geom.Vec) geom.Vec { return geom.Vec{X: min(p.X, 0.5), Y: p.Y, Z: max(p.X-0.5, 0)} }
	sheet := shapetest.Grid(11)
	for v, p := range sheet.Points {
		sheet.Points[v] = bend(p)
	}
	m, random := meshOf(t, sheet), shapetest.Random(1)
	for range 100 {
		from, to := geom.Vec{X: 0.49 * random.Float64(), Y: random.Float64()}, geom.Vec{X: random.Float64(), Y: random.Float64()}
		start := laid(t, m, m, func(geom.Vec) geom.Vec { return from }).Places[0]
		if end := m.Frame.ToFile(m.At(m.walk(start, m.Frame.FromFile(to).Sub(m.Frame.FromFile(from))))); end.Dist(bend(to)) > 1e-9 {
			t.Fatalf("from %v to %v ends at %v", from, bend(to), end)
		}
	}
}

func TestTheExpansionHasTheEnergysValueAndGradient(t *testing.T) {
	m := meshOf(t, shapetest.Grid(9))
	w := newWay(t.Context(), m, m, laid(t, m, m, shaking(2, 0.08)))
	const softness, h = 0.2, 1e-7
	w.wakeAll()
	w.weigh(t.Context(), softness)
	for v := range int32(m.Len()) {
		s, p, up := w.starOf(v, nil), w.at[v], w.up[v]
		x := m.slopes(0)[1].Unit()
		y := up.Cross(x)
		at := func(step geom.Vec) float64 {
			energy, _ := s.distortion(p.Add(step), up, softness)
			return energy
		}
		q := s.expand(p, up, x, y, softness)
		dx, dy := (at(x.Scale(h))-at(x.Scale(-h)))/(2*h), (at(y.Scale(h))-at(y.Scale(-h)))/(2*h)
		if math.Abs(q.value-at(geom.Vec{})) > 1e-9*q.value || math.Hypot(q.x-dx, q.y-dy) > 1e-5*(1+math.Hypot(dx, dy)) || q.xx*q.yy < q.xy*q.xy {
			t.Fatalf("vertex %d: %+v, but the gradient is %g, %g", v, q, dx, dy)
		}
	}
}

func TestAnIsometryStays(t *testing.T) {
	m := meshOf(t, shapetest.Rewired(shapetest.Grid(20), shapetest.Random(3)))
	there, back := BothWays(t.Context(), m, m, laid(t, m, m, still), laid(t, m, m, still))
	if move := meanMove(m, m, there.Places) + meanMove(m, m, back.Places); move > 1e-3 || there.Folds+there.FoldsBefore > 0 || there.Seams != nil {
		t.Errorf("it moves by %g, with %d folds and the seams %v", move, there.Folds, there.Seams)
	}
}

func TestShakenMapsLoseTheirFoldsAndUndoEachOther(t *testing.T) {
	a, b := meshOf(t, shapetest.Sphere(5)), meshOf(t, shapetest.Resampled(shapetest.Sphere(4)))
	for seed := range uint64(3) {
		forward, backward := laid(t, a, b, shaking(seed, 0.03)), laid(t, b, a, shaking(seed+10, 0.03))
		forward.IsHeld = make([]bool, a.Len())
		forward.IsHeld[7], forward.Places[9] = true, Nowhere
		there, back := BothWays(t.Context(), a, b, forward, backward)
		if there.FoldsBefore < len(a.Triangles)/10 || there.Folds+back.Folds > 0 || there.Seams != nil {
			t.Errorf("seed %d: %d folds become %d, and %d the other way; seams %v", seed, there.FoldsBefore, there.Folds, back.Folds, there.Seams)
		}
		if there.Places[7] != forward.Places[7] || there.Places[9] != Nowhere {
			t.Errorf("seed %d: a held vertex has moved, or one with no place has got one", seed)
		}
		there.Places[9], forward.Places[9] = a.PlaceOf(9), a.PlaceOf(9)
		returned, trip := make([]geom.Vec, b.Len()), 0.0
		for u, p := range back.Places {
			returned[u] = a.At(p)
		}
		for v, p := range there.Places {
			if v != 9 {
				trip += b.blend(returned, &p).Dist(a.Points[v]) / float64(a.Len())
			}
		}
		if before, after := meanMove(b, a, backward.Places), meanMove(b, a, back.Places); trip > 0.002 || after > 0.6*before {
			t.Errorf("seed %d: the round trip misses by %g, and the error goes from %g to %g", seed, trip, before, after)
		}
	}
}

func TestWhatIsCrushedOnARimSpreads(t *testing.T) {
	m := meshOf(t, shapetest.Grid(50))
	got := OneWay(t.Context(), m, m, laid(t, m, m, func(p geom.Vec) geom.Vec { return p.Add(geom.Vec{X: 0.07}) }))
	if got.FoldsBefore < 250 || got.Folds > 0 {
		t.Errorf("%d folds become %d", got.FoldsBefore, got.Folds)
	}
}

func TestTheMapTearsRoundAHoleAndSaysWhere(t *testing.T) {
	centre, holed := geom.Vec{X: 0.5, Y: 0.5}, shapetest.Grid(60)
	holed.Triangles = slices.DeleteFunc(holed.Triangles, func(c [3]int32) bool { return holed.Points[c[0]].Dist(centre) < 0.08 })
	a, b := meshOf(t, shapetest.Grid(50)), meshOf(t, holed)
	there, back := BothWays(t.Context(), a, b, laid(t, a, b, still), laid(t, b, a, still))
	if len(there.Seams) != 1 || back.Seams != nil || there.Folds > there.FoldsBefore/4 {
		t.Fatalf("the seams are %v and %v, and %d folds become %d", there.Seams, back.Seams, there.FoldsBefore, there.Folds)
	}
	for _, v := range there.Seams[0] {
		if p := a.Frame.ToFile(a.Points[v]); p.Dist(centre) > 0.1 {
			t.Errorf("the seam passes through %v", p)
		}
	}
}

func TestAStripBetweenTwoSheetsLandsOnOne(t *testing.T) {
	// The target is a flat spiral ramp, whose second turn lies just above the first.
	sheets := shapetest.Grid(40)
	for v, p := range sheets.Points {
		angle := 2.9 * math.Pi * p.X
		sheets.Points[v] = geom.Vec{X: (0.1 + 0.2*p.Y) * math.Cos(angle), Y: -(0.1 + 0.2*p.Y) * math.Sin(angle), Z: 0.03 * p.X}
	}
	m := meshOf(t, sheets)
	placed, own := make([]geom.Vec, m.Len()), make([]int32, m.Len())
	tree := spatial.NewTree(t.Context(), m.Points)
	for v, p := range m.Points {
		p = m.Frame.ToFile(p)
		if m.FileVertex[v]%40 < 6 && p.Z < 0.005 { // the start of the lower turn rises nearer to the upper one
			p.Z += 0.019
		}
		placed[v] = m.Frame.FromFile(p)
		own[v] = tree.Closest(placed[v]).Index
	}
	strays := func(mapping []int32) (count int) {
		for v, image := range mapping {
			if math.Abs(sheets.Points[m.FileVertex[v]].Z-sheets.Points[m.FileVertex[image]].Z) > 0.01 {
				count++
			}
		}
		return count
	}
	if before, after := strays(own), strays(Connected(t.Context(), m, m, own, placed, make([]bool, m.Len()))); before < 20 || after > 0 {
		t.Errorf("%d vertices on the wrong sheet become %d", before, after)
	}
}

func TestNoiseIsSmoothedAndFormIsNot(t *testing.T) {
	for name, clean := range map[string]*geom.Shape{"coarse": shapetest.Sphere(1), "fine": shapetest.Sphere(4), "flat": shapetest.Grid(9)} {
		if m := meshOf(t, clean); !slices.Equal(m.points, m.Points) {
			t.Errorf("a %s shape with no noise is smoothed", name)
		}
	}
	noisy, random := shapetest.Sphere(5), shapetest.Random(4)
	const noise = 0.01
	for v, p := range noisy.Points {
		noisy.Points[v] = p.Scale(1 + noise*random.NormFloat64())
	}
	m, squares := meshOf(t, noisy), 0.0
	for _, p := range m.points {
		squares += math.Pow(m.Frame.ToFile(p).Len()-1, 2) / float64(m.Len())
	}
	if left := math.Sqrt(squares); left > 0.55*noise {
		t.Errorf("of a noise of %g, %g is left", noise, left)
	}
}

func TestTheMapIsTheSameOnAnyNumberOfCores(t *testing.T) {
	m := meshOf(t, shapetest.Sphere(5))
	start := laid(t, m, m, shaking(5, 0.03))
	on := func(cores int) []Place {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		there, _ := BothWays(t.Context(), m, m, start, start)
		return there.Places
	}
	if !slices.Equal(on(1), on(4)) {
		t.Error("the maps differ")
	}
}

// BenchmarkBothWays untangles ripples of one length on ever finer meshes.
func BenchmarkBothWays(b *testing.B) {
	ripple := func(p geom.Vec) geom.Vec {
		return p.AddScaled(0.015*max(p.Z, 0), geom.Vec{X: math.Sin(90 * p.X), Y: math.Sin(90 * p.Y)})
	}
	for _, levels := range []int{5, 6, 7, 8} {
		source, target := meshOf(b, shapetest.Resampled(shapetest.Sphere(levels))), meshOf(b, shapetest.Sphere(levels))
		forward, backward := laid(b, source, target, ripple), laid(b, target, source, still)
		b.Run(fmt.Sprint(source.Len()), func(b *testing.B) {
			var there Map
			for b.Loop() {
				there, _ = BothWays(b.Context(), source, target, forward, backward)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*(source.Len()+target.Len())), "µs/vertex")
			b.ReportMetric(100*float64(there.FoldsBefore)/float64(len(source.Triangles)), "%-folds-before")
			b.ReportMetric(100*float64(there.Folds)/float64(len(source.Triangles)), "%-folds")
		})
	}
}
