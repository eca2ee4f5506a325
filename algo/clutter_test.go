package algo_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/geometry/contour"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
)

// joined returns one shape with the vertices of both, the first one's first.
func joined(a, b *geom.Shape) *geom.Shape {
	out := &geom.Shape{Points: slices.Concat(a.Points, b.Points), Triangles: slices.Clone(a.Triangles)}
	for _, c := range b.Triangles {
		n := int32(len(a.Points))
		out.Triangles = append(out.Triangles, [3]int32{c[0] + n, c[1] + n, c[2] + n})
	}
	return out
}

// tableUnder returns a rough square of side × side vertices, some times as wide as a shape, just under it.
func tableUnder(shape *geom.Shape, side int, times, roughness float64) *geom.Shape {
	low, high := shape.Bounds()
	centre, width, random := low.Add(high).Scale(0.5), times*shape.Diagonal(), shapetest.Random(3)
	return moved(shapetest.Grid(side), func(p geom.Vec) geom.Vec {
		return geom.Vec{X: centre.X + width*(p.X-0.5), Y: centre.Y + width*(p.Y-0.5), Z: low.Z + roughness*random.NormFloat64()}
	})
}

// wantClutter checks how much is set aside of the vertices that are clutter, and of the others, in any pose and order.
func wantClutter(t *testing.T, name string, shape *geom.Shape, isClutter func(v int) bool, leastFound, mostLost float64) algo.Repairs {
	t.Helper()
	disguised, number := shapetest.Disguised(shape, 37, shapetest.Random(5))
	s := newSurface(t, disguised)
	var all, aside [2]float64
	for v := range shape.Points {
		kind := 0
		if isClutter(v) {
			kind = 1
		}
		all[kind]++
		if s.Clutter()[number[v]] {
			aside[kind]++
		}
	}
	if aside[1] < leastFound*all[1] || aside[0] > mostLost*all[0] {
		t.Errorf("%s: set aside %g of %g vertices of clutter, and %g of the object's %g", name, aside[1], all[1], aside[0], all[0])
	}
	return s.Repairs()
}

func TestATableIsSetAside(t *testing.T) {
	bone := bones().Target
	isAdded := func(v int) bool { return v >= len(bone.Points) }
	for name, shape := range map[string]*geom.Shape{
		"a fine table":   joined(bone, tableUnder(bone, 40, 1.2, 0)),
		"two triangles":  joined(bone, tableUnder(bone, 2, 1.2, 0)),
		"a rough table":  joined(bone, tableUnder(bone, 40, 1.2, 0.004)),
		"a wide floor":   joined(bone, tableUnder(bone, 40, 6, 0)),
		"table of cloud": asCloud(joined(bone, tableUnder(bone, 90, 1.2, 0.004))),
	} {
		if repairs := wantClutter(t, name, shape, isAdded, 0.99, 0.03); repairs.TableVertices == 0 {
			t.Errorf("%s: the repairs are %q", name, repairs)
		}
	}
}

func TestATableThatIsFusedToTheObjectIsSetAsideButItsOwnBaseIsNot(t *testing.T) {
	ball := func(p geom.Vec) float64 { return p.Dist(geom.Vec{Z: 0.3}) - 0.35 }
	base := func(p geom.Vec) float64 { return max(math.Abs(p.Z+0.06)-0.06, math.Hypot(p.X, p.Y)-0.9) }
	corner := geom.Vec{X: 1.03, Y: 1.01, Z: 0.77}
	toy := contour.Mesh(func(p geom.Vec) float64 { return min(ball(p), base(p)) }, corner.Scale(-1), corner, 0.05)
	wantClutter(t, "a toy on its base", toy, func(int) bool { return false }, 0, 0)
	scan, _ := part(toy, func(v int32) bool {
		return toy.Points[v].Z > -0.01 && math.Hypot(toy.Points[v].X, toy.Points[v].Y) < 0.8
	})
	wantClutter(t, "a scan from above", scan, func(v int) bool { return scan.Points[v].Z < 0.01 }, 0.95, 0.05)
}

func TestAnInnerWallIsSetAside(t *testing.T) {
	outer := shapetest.Sphere(4)
	inner := moved(shapetest.Sphere(3), func(p geom.Vec) geom.Vec { return p.Scale(0.9) })
	wantClutter(t, "a separate wall", joined(outer, inner), func(v int) bool { return v >= len(outer.Points) }, 1, 0)

	shell := func(mouth float64) *geom.Shape {
		corner := geom.Vec{X: 1.13, Y: 1.11, Z: 1.17}
		return contour.Mesh(func(p geom.Vec) float64 {
			return max(math.Abs(p.Len()-0.9)-0.1, min(p.Z, mouth-math.Hypot(p.X, p.Y)))
		}, corner.Scale(-1), corner, 0.07)
	}
	pierced := shell(0.08)
	wantClutter(t, "a wall with a foramen", pierced, func(v int) bool { return pierced.Points[v].Len() < 0.85 }, 0.95, 0.02)
	wantClutter(t, "a pot", shell(0.5), func(int) bool { return false }, 0, 0)
}

func TestStrayPointsAreSetAside(t *testing.T) {
	bone, random := asCloud(bones().Target), shapetest.Random(2)
	isAdded := func(v int) bool { return v >= len(bone.Points) }
	var haze, clump geom.Shape
	for range len(bone.Points) * 3 / 100 {
		haze.Points = append(haze.Points, shapetest.Gaussian(random))
		clump.Points = append(clump.Points, geom.Vec{X: 9}.AddScaled(0.05, shapetest.Gaussian(random)))
	}
	wantClutter(t, "a haze", joined(bone, &haze), isAdded, 0.9, 0)
	wantClutter(t, "a far clump", joined(bone, &clump), isAdded, 1, 0)
	if got := wantClutter(t, "one far point", joined(bone, &geom.Shape{Points: []geom.Vec{{X: 1e9}}}), isAdded, 1, 0); got.StrayPoints == 0 {
		t.Errorf("the repairs are %q", got)
	}
}

func TestCleanShapesHaveNoClutter(t *testing.T) {
	relief := moved(shapetest.Grid(50), func(p geom.Vec) geom.Vec {
		return geom.Vec{X: p.X, Y: p.Y, Z: max(0, 0.04-0.5*p.Dist2(geom.Vec{X: 0.5, Y: 0.5}))}
	})
	bird := figure.Bird.Posed(1, 0, 0).Shape
	view, _ := shapetest.DepthView(bird, geom.Vec{Y: 1}, 0.02)
	for name, shape := range map[string]*geom.Shape{"a bird": bird, "its view": view, "a hand": figure.Hand.Posed(1, 0.2, 0).Shape, "a relief": relief} {
		wantClutter(t, name, shape, func(int) bool { return false }, 0, 0)
		wantClutter(t, name+" as a cloud", asCloud(shape), func(int) bool { return false }, 0, 0)
	}
}

func TestClutterHasNoCounterpartAndDoesNoHarm(t *testing.T) {
	slow(t)
	pair := bones()
	sourceSize, targetSize := len(pair.Source.Points), len(pair.Target.Points)
	pair.Source = joined(asCloud(pair.Source), &geom.Shape{Points: []geom.Vec{{Y: 500}}})
	pair.Target = joined(pair.Target, tableUnder(pair.Target, 30, 1.2, 0))
	pair.Truth = append(slices.Clone(pair.Truth), algo.None)
	result := match(t, pair, algo.Options{})
	wantGood(t, "with clutter", pair, result, 2)
	if result.Map[sourceSize] != algo.None || int(slices.Max(result.Map)) >= targetSize || slices.Contains(result.Covered[targetSize:], true) {
		t.Error("clutter has a counterpart")
	}
	if kept := match(t, pair, algo.Options{KeepClutter: true}); kept.Map[sourceSize] == algo.None {
		t.Error("the stray point was set aside, although it was to be kept")
	}
}

func TestLoosePiecesAreCountedAndMatchedAsPoints(t *testing.T) {
	slow(t)
	pair, random := bones(), shapetest.Random(1)
	soup := &geom.Shape{}
	var truth []int32
	for k, corners := range pair.Source.Triangles {
		if k%4 > 0 {
			continue
		}
		n := int32(len(soup.Points))
		soup.Triangles = append(soup.Triangles, [3]int32{n, n + 1, n + 2})
		for _, v := range corners {
			soup.Points, truth = append(soup.Points, pair.Source.Points[v].AddScaled(0.003, shapetest.Gaussian(random))), append(truth, pair.Truth[v])
		}
	}
	if got := newSurface(t, soup).Repairs().LoosePieces; got != len(soup.Triangles) {
		t.Errorf("%d loose pieces, want %d", got, len(soup.Triangles))
	}
	pair.Source, pair.Truth = soup, truth
	if got, _ := score(t, pair, match(t, pair, algo.Options{}).Map); got > 4 {
		t.Errorf("the error is %.1f", got)
	}
}

func TestAWholeScanWithHolesDoesNotLookLikeAPart(t *testing.T) {
	pair, random := posed(figure.Person), shapetest.Random(4)
	whole, isMissing := newSurface(t, pair.Source), make([]bool, len(pair.Source.Points))
	for range 8 {
		for _, v := range whole.Ball(random.Int32N(int32(len(isMissing))), 0.07) {
			isMissing[v] = true
		}
	}
	scan, _ := part(pair.Source, func(v int32) bool { return !isMissing[v] })
	if got := algo.SuggestPartial(newSurface(t, scan), newSurface(t, pair.Target)); got != "" {
		t.Errorf("got %q", got)
	}
}

func TestDustIsRefused(t *testing.T) {
	dust, random := &geom.Shape{}, shapetest.Random(1)
	for k := range int32(6000) {
		centre := shapetest.Gaussian(random)
		for range 3 {
			dust.Points = append(dust.Points, centre.AddScaled(0.01, shapetest.Gaussian(random)))
		}
		dust.Triangles = append(dust.Triangles, [3]int32{3 * k, 3*k + 1, 3*k + 2})
	}
	_, err := algo.Match(t.Context(), shapetest.Sphere(2), dust, algo.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "target: its 6000 loose pieces fill a volume") {
		t.Errorf("got %v", err)
	}
}
