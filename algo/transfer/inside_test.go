package transfer_test

import (
	"math"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/transfer"
)

func bent(shape *geom.Shape, move func(geom.Vec) geom.Vec) *geom.Shape {
	out := &geom.Shape{Triangles: shape.Triangles}
	for _, p := range shape.Points {
		out.Points = append(out.Points, move(p))
	}
	return out
}

func together(a, b *geom.Shape) *geom.Shape {
	out, first := &geom.Shape{Points: slices.Concat(a.Points, b.Points), Triangles: slices.Clone(a.Triangles)}, int32(len(a.Points))
	for _, c := range b.Triangles {
		out.Triangles = append(out.Triangles, [3]int32{first + c[0], first + c[1], first + c[2]})
	}
	return out
}

// within carries a shape along a map, or along the one between equal vertex numbers for nil.
func within(t *testing.T, source, target *geom.Shape, mapping []int32, load *geom.Shape) *transfer.Carried {
	t.Helper()
	if mapping == nil {
		mapping = linalg.Iota(len(source.Points))
	}
	m, err := transfer.New(source, target, &algo.Result{Map: mapping})
	if err != nil {
		t.Fatal(err)
	}
	carried, err := m.Inside(t.Context(), load)
	if err != nil {
		t.Fatal(err)
	}
	return carried
}

func egg() *geom.Shape {
	return bent(shapetest.Sphere(4), func(p geom.Vec) geom.Vec { return geom.Vec{X: 2 * p.X, Y: p.Y * (1 + p.X/4), Z: 0.8 * p.Z} })
}

func TestSpaceFollowsASimilarityExactly(t *testing.T) {
	random := shapetest.Random(1)
	load := &geom.Shape{Points: []geom.Vec{egg().Points[9], {}, {X: 9}}}
	for range 50 {
		load.Points = append(load.Points, shapetest.Gaussian(random))
	}
	for name, source := range map[string]*geom.Shape{"mesh": egg(), "cloud": {Points: egg().Points}} {
		for _, side := range []float64{1, -1} {
			rotation := shapetest.Rotation(random)
			move := func(p geom.Vec) geom.Vec {
				return rotation.Apply(geom.Vec{X: side * p.X, Y: p.Y, Z: p.Z}).Scale(30).Add(geom.Vec{Z: 1e4})
			}
			got := within(t, source, bent(source, move), nil, load)
			for v, p := range load.Points {
				if !(got.Points[v].Dist(move(p)) < 0.1+0.2*p.Len()) || !got.Found[v] || got.Mirrored != (side < 0) || !math.IsNaN(float64(got.Confidence[v])) {
					t.Fatalf("%s, side %g: %v goes to %v, not to %v", name, side, p, got.Points[v], move(p))
				}
			}
		}
	}
}

func TestPointsKeepTheirDepthAndTheirOrder(t *testing.T) {
	// The target is as long as the source is wide, and the other way round, so their areas agree.
	flat := func(p geom.Vec) geom.Vec { return geom.Vec{X: 6 * p.X, Y: 6 * p.Y, Z: p.Z} }
	thick := func(p geom.Vec) geom.Vec { return geom.Vec{X: 5.9 * p.X, Y: 5.9 * p.Y, Z: 1.5 * p.Z} }
	line := &geom.Shape{}
	for k := range 141 {
		line.Points = append(line.Points, geom.Vec{Z: float64(k-70) / 50})
	}
	got := within(t, bent(shapetest.Sphere(5), flat), bent(shapetest.Sphere(5), thick), nil, line).Points
	for k, p := range line.Points {
		if height := math.Abs(p.Z) - 1; height > -0.15 && math.Abs(math.Abs(got[k].Z)-1.5-height) > 0.03 {
			t.Errorf("a height of %.2f becomes %.2f", height, math.Abs(got[k].Z)-1.5)
		}
		if k > 0 && !(got[k].Z > got[k-1].Z && got[k].Dist(got[k-1]) < 0.07) {
			t.Errorf("at %.2f the line jumps from %v to %v", p.Z, got[k-1], got[k])
		}
	}
	if got[70].Len() > 0.03 {
		t.Errorf("the middle goes to %v", got[70])
	}
}

func TestPointsAndSleevesFollowTheirOwnLimb(t *testing.T) {
	limb := func(radius, x float64) *geom.Shape {
		return bent(shapetest.Sphere(4), func(p geom.Vec) geom.Vec { return geom.Vec{X: x + radius*p.X, Y: 3 * p.Y, Z: radius * p.Z} })
	}
	swing := linalg.Rotation(geom.Vec{Z: 1.2})
	raise := func(p geom.Vec) geom.Vec { return swing.Apply(p).Add(geom.Vec{X: 4}) }
	for name, x := range map[string]float64{"touching": 1.52, "pressed in": 1.3} {
		trunk, arm := limb(1, 0), limb(0.5, x)
		source, target := together(trunk, arm), together(trunk, bent(arm, raise))
		inner := &geom.Shape{Points: []geom.Vec{{X: 1.05}, {X: x}, {X: 0.75}}}
		got := within(t, source, target, nil, inner).Points
		for v, want := range []geom.Vec{raise(inner.Points[0]), raise(inner.Points[1]), inner.Points[2]} {
			if !(got[v].Dist(want) < 0.02) {
				t.Errorf("%s: %v goes to %v, not to %v", name, inner.Points[v], got[v], want)
			}
		}
		sleeve := limb(0.62, x)
		for v, p := range within(t, source, target, nil, sleeve).Points {
			if want := raise(sleeve.Points[v]); !(p.Dist(want) < 0.1) {
				t.Fatalf("%s: the sleeve's %v goes to %v, not to %v", name, sleeve.Points[v], p, want)
			}
		}
	}
}

func TestWhatLiesInAPartWithNoCounterpartHasNone(t *testing.T) {
	source := egg()
	mapping := linalg.Iota(len(source.Points))
	for v, p := range source.Points {
		if p.X > 0 {
			mapping[v] = algo.None
		}
	}
	points := within(t, source, source, mapping, &geom.Shape{Points: []geom.Vec{{X: -1}, {X: 1.7}, {X: math.NaN()}}})
	if !slices.Equal(points.Found, []bool{true, false, false}) || points.Points[1].IsFinite() || points.Confidence[1] != 0 {
		t.Errorf("%+v", points)
	}
	rod := bent(source, func(p geom.Vec) geom.Vec { return p.Scale(0.9) })
	mesh := within(t, source, source, mapping, rod)
	for v, p := range mesh.Points {
		if !(p.Dist(rod.Points[v]) < 1e-3) || rod.Points[v].X > 1 && mesh.Found[v] {
			t.Fatalf("the mesh's %v goes to %v", rod.Points[v], p)
		}
	}
	if none := within(t, source, source, slices.Repeat([]int32{algo.None}, len(mapping)), rod); slices.Contains(none.Found, true) {
		t.Error("an empty map carries something")
	}
}

func TestValuesComeFromWhereTheReverseMapSays(t *testing.T) {
	square := shapetest.Grid(5)
	locator, reverse := transfer.NewLocator(square), &algo.Result{Map: linalg.Iota(25)}
	var heights []float64
	for _, p := range square.Points {
		place, _ := locator.Closest(geom.Vec{X: p.X, Y: p.Y * p.Y})
		reverse.Positions, heights = append(reverse.Positions, place), append(heights, p.Y)
	}
	m, err := transfer.New(square, square, &algo.Result{Map: linalg.Iota(25), Reverse: reverse})
	if err != nil {
		t.Fatal(err)
	}
	for v, got := range m.Values(heights, 1) {
		if math.Abs(got-heights[v]*heights[v]) > 1e-6 {
			t.Errorf("vertex %d gets %g", v, got)
		}
	}
	reverse.Positions = reverse.Positions[1:]
	if _, err := transfer.New(square, square, &algo.Result{Map: linalg.Iota(25), Reverse: reverse}); err == nil {
		t.Error("a reverse of another length is taken")
	}
}
