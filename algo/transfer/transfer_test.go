package transfer

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/spatial"
)

// sheet is the unit square with some cells a side, bent by a function of its coordinates.
func sheet(cells int32, bend func(x, y float64) geom.Vec) *geom.Shape {
	shape, row := &geom.Shape{}, cells+1
	for v := range row * row {
		shape.Points = append(shape.Points, bend(float64(v%row)/float64(cells), float64(v/row)/float64(cells)))
		if v%row < cells && v/row < cells {
			shape.Triangles = append(shape.Triangles, [3]int32{v, v + 1, v + row + 1}, [3]int32{v, v + row + 1, v + row})
		}
	}
	return shape
}

func flat(x, y float64) geom.Vec { return geom.Vec{X: x, Y: y} }

func rolled(x, y float64) geom.Vec {
	return geom.Vec{X: 50 * math.Sin(x), Y: 50 * y, Z: 50 * math.Cos(x)}
}

func unrolled(p geom.Vec) geom.Vec { return geom.Vec{X: math.Atan2(p.X, p.Z), Y: p.Y / 50} }

// rolling maps a flat sheet, as far as some x, onto a rolled one that is meshed otherwise.
func rolling(t *testing.T, source *geom.Shape, cells int32, upTo float64) (*Map, *geom.Shape) {
	t.Helper()
	target, result := sheet(cells, rolled), &algo.Result{}
	locator := NewLocator(target)
	for _, p := range source.Points {
		at, _ := locator.Closest(rolled(p.X, p.Y))
		if p.X > upTo {
			at = nowhere
		}
		result.Map, result.Positions = append(result.Map, NearestVertex(at)), append(result.Positions, at)
	}
	m, err := New(source, target, result)
	if err != nil {
		t.Fatal(err)
	}
	return m, target
}

func TestClosestAgreesWithAPlainLoop(t *testing.T) {
	shape, random := sheet(13, rolled), rand.New(rand.NewPCG(1, 1))
	locator := NewLocator(shape)
	for range 200 {
		p, want := geom.Vec{X: 60 * random.Float64(), Y: 60 * random.Float64(), Z: 60 * random.Float64()}, math.Inf(1)
		for _, corners := range shape.Triangles {
			_, dist2 := spatial.OnTriangle(p, cornersOf(shape.Points, corners))
			want = min(want, math.Sqrt(dist2))
		}
		if at, got := locator.Closest(p); got != want || math.Abs(positionOf(at, shape.Points).Dist(p)-want) > 1e-4 {
			t.Fatalf("%v is %g from the shape, not %g", p, want, got)
		}
	}
}

func TestPlacesLandBetweenVertices(t *testing.T) {
	m, _ := rolling(t, sheet(10, flat), 17, 0.65)
	if got := m.Place(geom.Vec{X: 0.333, Y: 0.777, Z: 0.01}); !got.Found || got.At.Dist(rolled(0.333, 0.777)) > 0.05 || !math.IsNaN(float64(got.Confidence)) {
		t.Errorf("got %+v, want %v", got, rolled(0.333, 0.777))
	}
	for _, place := range []geom.Vec{{X: 0.9, Y: 0.5}, {X: math.NaN()}} {
		if got := m.Place(place); got.Found || got.At.IsFinite() {
			t.Errorf("%v has no counterpart, but got %+v", place, got)
		}
	}
}

func TestValuesAreInterpolatedAndLabelsAreNot(t *testing.T) {
	source := sheet(10, flat)
	m, target := rolling(t, source, 23, 0.65)
	var values []float64
	for _, p := range source.Points {
		values = append(values, p.X+2*p.Y, 7)
	}
	isUpper := func(v int32) bool { return source.Points[v].Y > 0.45 }
	carried, voters := m.Values(values, 2), m.Voters(func(a, b int32) bool { return isUpper(a) == isUpper(b) })
	for v, p := range target.Points {
		switch at := unrolled(p); {
		case at.X > 0.63 && (!math.IsNaN(carried[2*v]) || voters[v] != algo.None):
			t.Errorf("%v has no counterpart, but got %v and the label of %d", at, carried[2*v], voters[v])
		case at.X < 0.6 && (!(math.Abs(carried[2*v]-at.X-2*at.Y) < 0.003) || carried[2*v+1] != 7 || isUpper(voters[v]) != (at.Y > 0.45)):
			t.Errorf("%v got %v and the label of %d", at, carried[2*v:2*v+2], voters[v])
		}
	}
}

func TestCloudsCarryValues(t *testing.T) {
	source := &geom.Shape{Points: sheet(20, flat).Points}
	m, target := rolling(t, source, 13, 0.5)
	var values []float64
	for _, p := range source.Points {
		values = append(values, p.Y)
	}
	for v, value := range m.Values(values, 1) {
		if at := unrolled(target.Points[v]); at.X < 0.5 && !(math.Abs(value-at.Y) < 0.03) || at.X > 0.7 && !math.IsNaN(value) {
			t.Errorf("%v got %v", at, value)
		}
	}
}

// splitTexture paints a sheet by position, from two charts at opposite ends of a picture that is magenta between them.
func splitTexture(source *geom.Shape) *geom.Texture {
	const size = 250
	pixels := image.NewNRGBA(image.Rect(0, 0, size, size))
	for i := range size * size {
		u, v := (float64(i%size)+0.5)/size, 1-(float64(i/size)+0.5)/size
		c := color.NRGBA{R: 255, B: 255, A: 255}
		if u < 0.27 {
			c = color.NRGBA{R: uint8(200 * 2 * u), G: uint8(200 * v), A: 255}
		} else if u > 0.73 {
			c = color.NRGBA{R: uint8(200 * (2*u - 1)), G: uint8(200 * v), A: 255}
		}
		pixels.SetNRGBA(i%size, i/size, c)
	}
	texture := &geom.Texture{MaterialOf: make([]int32, len(source.Triangles))}
	texture.Materials = []geom.Material{{Picture: &geom.Picture{Pixels: pixels}, Color: geom.White, Wrap: [2]geom.Wrap{geom.Clamp, geom.Clamp}}}
	for _, corners := range source.Triangles {
		var uvs [3]geom.UV
		for k, v := range corners {
			uvs[k] = geom.UV{float32(source.Points[v].X / 2), float32(source.Points[v].Y)}
			if source.Points[corners[0]].X >= 0.5 {
				uvs[k][0] += 0.5
			}
		}
		texture.UVs = append(texture.UVs, uvs)
	}
	return texture
}

func TestTextureIsNotSmearedAtSeams(t *testing.T) {
	source, random := sheet(10, flat), rand.New(rand.NewPCG(2, 2))
	one, two := splitTexture(source), splitTexture(source)
	two.Materials = append(two.Materials, geom.Material{Color: geom.White})
	for materials, texture := range map[int]*geom.Texture{1: one, 3: two} {
		for _, cells := range []int32{7, 33} {
			m, target := rolling(t, source, cells, 0.85)
			carried, err := m.Texture(t.Context(), texture)
			if err != nil || carried.Validate(len(target.Triangles)) != nil || len(carried.Materials) != materials {
				t.Fatalf("got %+v, %v", carried, err)
			}
			for i := range 20 * len(target.Triangles) {
				triangle, a, b := int32(i/20), random.Float64(), random.Float64()
				weights := [3]float64{min(a, b), math.Abs(a - b), 1 - max(a, b)}
				at := unrolled(blend(cornersOf(target.Points, target.Triangles[triangle]), weights))
				got, painted := carried.ColorAt(triangle, narrow(weights))
				if at.X > 0.83 && painted || at.X < 0.7 && !painted ||
					painted && max(math.Abs(float64(got.R)-200*min(at.X, 0.8)), math.Abs(float64(got.G)-200*at.Y), float64(got.B)) > 4 {
					t.Fatalf("with %d cells %v is %v (painted: %v)", cells, at, got, painted)
				}
			}
		}
	}
}

func TestHolesAreCarriedAcrossSeams(t *testing.T) {
	source := sheet(10, flat)
	texture := splitTexture(source)
	cutout := &texture.Materials[0]
	cutout.Alpha, cutout.Cutoff = geom.Mask, 0.25
	for i := range len(cutout.Picture.Pixels.Pix) / 8 { // the upper half
		cutout.Picture.Pixels.Pix[4*i+3] = 0
	}
	m, target := rolling(t, source, 7, 2)
	carried, err := m.Texture(t.Context(), texture)
	if err != nil || carried.Materials[0].Alpha != geom.Mask || carried.Materials[0].Cutoff != 0.25 {
		t.Fatalf("got %+v, %v", carried, err)
	}
	centre := [3]float64{1. / 3, 1. / 3, 1. / 3}
	for i, corners := range target.Triangles {
		got, _ := carried.ColorAt(int32(i), narrow(centre))
		if at := unrolled(blend(cornersOf(target.Points, corners), centre)); (got.A == 0) != (at.Y > 0.5) {
			t.Errorf("%v has the alpha %d", at, got.A)
		}
	}
}

func TestVertexColoursBesideATextureAreCarriedToo(t *testing.T) {
	source, teal := sheet(10, flat), color.NRGBA{G: 120, B: 130, A: 255}
	source.Colors = slices.Repeat([]color.NRGBA{teal}, len(source.Points))
	texture := splitTexture(source)
	for i, corners := range source.Triangles {
		if source.Points[corners[0]].Y >= 0.5 {
			texture.MaterialOf[i] = geom.NoMaterial
		}
	}
	m, target := rolling(t, source, 7, 2)
	carried, err := m.Texture(t.Context(), texture)
	if err != nil {
		t.Fatal(err)
	}
	centre := [3]float64{1. / 3, 1. / 3, 1. / 3}
	for i, corners := range target.Triangles {
		got, _ := carried.ColorAt(int32(i), narrow(centre))
		if at := unrolled(blend(cornersOf(target.Points, corners), centre)); (got == teal) != (at.Y > 0.5) {
			t.Errorf("%v is %v", at, got)
		}
	}
}

func TestProjectionKeepsThePicturesProportions(t *testing.T) {
	picture := &geom.Picture{Pixels: image.NewNRGBA(image.Rect(0, 0, 8, 4))}
	picture.Pixels.SetNRGBA(2, 0, color.NRGBA{R: 255, A: 255})
	square := sheet(1, flat)
	got := Project(square, picture, geom.Vec{X: 1}, geom.Vec{Y: 1}).Texture.UVs[0]
	if want := [3]geom.UV{{0.3125, 0.125}, {0.6875, 0.125}, {0.6875, 0.875}}; got != want || square.Texture != nil {
		t.Errorf("got %v, want %v", got, want)
	}
	cloud := Project(&geom.Shape{Points: square.Points}, picture, geom.Vec{X: 1}, geom.Vec{Y: 1})
	if top := slices.IndexFunc(cloud.Colors, func(c color.NRGBA) bool { return c.R > 0 }); top != 2 {
		t.Errorf("the cloud's colours are %v", cloud.Colors)
	}
}

func TestMapMustFitItsShapes(t *testing.T) {
	square := sheet(1, flat)
	for _, mapping := range [][]int32{{0, 1, 2}, {0, 1, 2, 4}} {
		if _, err := New(square, square, &algo.Result{Map: mapping}); err == nil {
			t.Errorf("%v was accepted", mapping)
		}
	}
}
