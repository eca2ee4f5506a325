package scene

import (
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
)

// sheet returns a square grid of side 1 in the plane of some Z.
func sheet(n int32, z float32) *Body {
	b := &Body{}
	for v := range n * n {
		b.Positions = append(b.Positions, mgl32.Vec3{float32(v%n)/float32(n-1) - 0.5, float32(v/n)/float32(n-1) - 0.5, z})
		b.Radii = append(b.Radii, 0.6/float32(n-1))
		if v%n < n-1 && v/n < n-1 {
			b.Triangles = append(b.Triangles, [3]int32{v, v + 1, v + n + 1}, [3]int32{v, v + n + 1, v + n})
		}
	}
	return b
}

func TestFramingFillsAPaneOfAnyShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		points := []mgl32.Vec3{{float32(math.NaN())}}
		for range 40 {
			points = append(points, mgl32.Vec3{random.Float32() - 0.5, 0.4 * random.Float32(), random.Float32()})
		}
		camera := Camera{}.Orbit(7*random.Float32(), 2*random.Float32()-1).Framing(points)
		pane := Pane{Rect: image.Rect(100, 0, 200+random.IntN(900), 200+random.IntN(900)), Top: 30, Bottom: 10, Camera: camera}
		var fill float32
		for _, p := range points[1:] {
			spot := pane.Projector().Spot(p)
			x := (2*spot.X - float32(pane.Rect.Min.X+pane.Rect.Max.X)) / float32(pane.Rect.Dx())
			y := (2*spot.Y - float32(pane.Rect.Max.Y+20)) / float32(pane.Rect.Dy()-40)
			fill = max(fill, mgl32.Abs(x), mgl32.Abs(y))
			if mgl32.Abs(spot.Depth) >= 1 {
				t.Fatalf("a point is clipped at depth %g", spot.Depth)
			}
		}
		if !mgl32.FloatEqualThreshold(fill, 1/frameMargin, 1e-3) {
			t.Fatalf("the points fill %g of the pane", fill)
		}
	}
}

func TestPanFollowsThePointerAndZoomMagnifies(t *testing.T) {
	pane := Pane{Rect: image.Rect(0, 0, 400, 300), Camera: Camera{Yaw: 1, Pitch: 0.5, Extent: mgl32.Vec2{1, 1}}}
	pane.Camera = pane.Camera.Pan(30*pane.UnitsPerPixel(), 20*pane.UnitsPerPixel()).Zoom(2)
	if spot := pane.Projector().Spot(mgl32.Vec3{}); !(mgl32.Vec2{spot.X, spot.Y}).ApproxEqualThreshold(mgl32.Vec2{260, 110}, 1e-4) {
		t.Errorf("the origin is at %v", spot)
	}
	for range 100 {
		pane.Camera = pane.Camera.Zoom(1e6).Pan(100, 0).Orbit(1, 1)
	}
	if err := pane.Camera.Validate(); err != nil || pane.Camera.Centre.Len() > mostOffset+1e-3 {
		t.Errorf("the camera ran away: %+v", pane.Camera)
	}
}

func TestPickTakesTheNearSideOfMeshesAndClouds(t *testing.T) {
	const n = 11
	body, far := sheet(n, 0.3), sheet(n, -0.3)
	body.Positions, body.Radii = slices.Concat(far.Positions, body.Positions), slices.Concat(far.Radii, body.Radii)
	for _, corners := range far.Triangles {
		body.Triangles = append(body.Triangles, [3]int32{corners[0] + n*n, corners[1] + n*n, corners[2] + n*n})
	}
	for _, b := range []*Body{body, {Positions: body.Positions, Radii: body.Radii}} {
		pane := Pane{Rect: image.Rect(300, 0, 700, 400), Body: b, Camera: Camera{Yaw: 0.1, Extent: mgl32.Vec2{1, 1}}}
		for want := int32(n * n); want < 2*n*n; want++ {
			spot := pane.Projector().Spot(b.Positions[want])
			inward := Spot{X: spot.X + (500-spot.X)/100, Y: spot.Y + (200-spot.Y)/100}
			if got, found := pane.Pick(inward.X, inward.Y, 5); !found || got != want {
				t.Fatalf("cloud %v: picked %d (%v), want %d", b.IsCloud(), got, found, want)
			}
		}
		if got, found := pane.Pick(305, 5, 5); found {
			t.Errorf("picked %d in the air", got)
		}
	}
}

func TestCoarseKeepsTheSurfaceWithFewVertices(t *testing.T) {
	if small := sheet(30, 0); NewCoarse(small.Positions, small.Triangles) != nil {
		t.Error("a light body got a stand-in")
	}
	body := sheet(250, 0)
	coarse := NewCoarse(body.Positions, body.Triangles)
	var area float32
	for _, c := range coarse.Triangles {
		a := body.Positions[c[0]]
		area += body.Positions[c[1]].Sub(a).Cross(body.Positions[c[2]].Sub(a))[2] / 2
	}
	if count := len(coarse.Vertices); count < coarseVertices*3/4 || count > coarseVertices*5/4 || area < 0.95 || area > 1.001 {
		t.Errorf("%d vertices cover an area of %g", count, area)
	}
}

func TestColormapsRiseInLightness(t *testing.T) {
	for _, m := range Colormaps {
		last := -1.0
		for i := range 17 {
			at := float32(i) / 16
			c := m.At(at)
			light := 0.2126*math.Pow(float64(c.R), 2.2) + 0.7152*math.Pow(float64(c.G), 2.2) + 0.0722*math.Pow(float64(c.B), 2.2)
			if light <= last || ColormapNamed(m.Name, true).At(1-at) != c {
				t.Errorf("%s does not rise, or reverse, at %g", m.Name, at)
			}
			last = light
		}
		if m.At(-5) != m.At(0) || m.At(float32(math.Inf(1))) != m.At(1) {
			t.Errorf("%s is not clamped", m.Name)
		}
	}
}

func TestDrawingOrderKeepsEveryTriangleAndNeighboursTogether(t *testing.T) {
	body := sheet(40, 0)
	shuffled := slices.Clone(body.Triangles)
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(shuffled), reflect.Swapper(shuffled))
	ordered := InDrawingOrder(body.Positions, shuffled)
	var path float32
	for i, corners := range ordered[1:] {
		path += body.Positions[corners[0]].Sub(body.Positions[ordered[i][0]]).Len()
	}
	if edge := float32(1) / 39; path > 2*edge*float32(len(ordered)) {
		t.Errorf("the path through the triangles is %g long", path)
	}
	byCorners := func(a, b [3]int32) int { return slices.Compare(a[:], b[:]) }
	slices.SortFunc(ordered, byCorners)
	slices.SortFunc(shuffled, byCorners)
	if !slices.Equal(ordered, shuffled) {
		t.Error("the triangles changed")
	}
}

func TestAStandInKeepsTheTwoSidesOfAThinWallApart(t *testing.T) {
	front, back := sheet(90, 0.001), sheet(90, -0.001)
	n, wall := int32(len(front.Positions)), &Body{Positions: slices.Concat(front.Positions, back.Positions), Triangles: front.Triangles}
	for _, t := range back.Triangles {
		wall.Triangles = append(wall.Triangles, [3]int32{t[0] + n, t[2] + n, t[1] + n})
	}
	wall.Coarse = NewCoarse(wall.Positions, wall.Triangles)
	fronts := 0
	for _, corners := range wall.Coarse.Triangles {
		if isFront := corners[0] < n; isFront != (corners[1] < n) || isFront != (corners[2] < n) {
			t.Fatalf("the triangle %v runs through the wall", corners)
		} else if isFront {
			fronts++
		}
	}
	solid, _ := wall.Split(slices.Concat(make([]bool, n), slices.Repeat([]bool{true}, int(n))))
	if fronts == 0 || 2*fronts != len(wall.Coarse.Triangles) || len(solid.Coarse.Triangles) != fronts {
		t.Errorf("of %d triangles %d are the front's, which has %d without the back", len(wall.Coarse.Triangles), fronts, len(solid.Coarse.Triangles))
	}
}
