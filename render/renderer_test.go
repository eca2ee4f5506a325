//go:build cgo

package render

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

var (
	red   = color.NRGBA{R: 255, A: 255}
	green = color.NRGBA{G: 255, A: 255}
)

func newRenderer(t *testing.T) *Renderer {
	t.Helper()
	r, err := New()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

func draw(t *testing.T, r *Renderer, frame *scene.Frame) *image.RGBA {
	t.Helper()
	picture, err := r.Draw(frame)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// squareFrame shows a square of side 1, green at the top and red below, that takes half of the smaller side.
func squareFrame(size image.Point) *scene.Frame {
	body := &scene.Body{
		Positions: []mgl32.Vec3{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}},
		Normals:   slices.Repeat([]mgl32.Vec3{{0, 0, 1}}, 4),
		Triangles: [][3]int32{{0, 1, 2}, {0, 3, 2}}, // wound both ways
	}
	return &scene.Frame{Size: size, Panes: []scene.Pane{{
		Rect: image.Rectangle{Max: size}, Camera: scene.Camera{Extent: mgl32.Vec2{1, 1}}, Body: body, Colors: []color.NRGBA{red, red, green, green},
	}}}
}

// cover returns the number of pixels drawn on a transparent ground.
func cover(picture *image.RGBA) (pixels float64) {
	for p := range slices.Chunk(picture.Pix, 4) {
		pixels += float64(p[3]) / 255
	}
	return pixels
}

func TestAMeshIsUprightLitAndOfTheRightSize(t *testing.T) {
	r := newRenderer(t)
	for _, pace := range []scene.Pace{scene.Still, scene.Moving} {
		frame := squareFrame(image.Pt(300, 200))
		frame.Pace = pace
		picture := draw(t, r, frame)
		if top, bottom := picture.RGBAAt(150, 52), picture.RGBAAt(150, 147); top.G < 200 || top.R > 40 || bottom.R < 200 || bottom.G > 40 {
			t.Errorf("the top is %v and the bottom %v", top, bottom)
		}
		if got := cover(picture); math.Abs(got-100*100) > 20 {
			t.Errorf("the square covers %g pixels", got)
		}
	}
}

func TestTilesJoinWithoutASeam(t *testing.T) {
	frame := squareFrame(image.Pt(2*tileSide, 64))
	picture := draw(t, newRenderer(t), frame)
	if got := cover(picture); math.Abs(got-32*32) > 8 || picture.RGBAAt(tileSide-1, 30) != picture.RGBAAt(tileSide, 30) {
		t.Errorf("across two tiles the square covers %g pixels", got)
	}
}

func TestSplatsAreRoundLitAndSkipMissingPoints(t *testing.T) {
	frame := squareFrame(image.Pt(200, 200))
	nan := float32(math.NaN())
	frame.Panes[0].Body = &scene.Body{
		Positions: []mgl32.Vec3{{}, {nan, nan, nan}}, Normals: []mgl32.Vec3{{0, 0, 1}, {}}, Radii: []float32{0.5, 0.5},
	}
	picture := draw(t, newRenderer(t), frame)
	if got := cover(picture); math.Abs(got/(math.Pi*50*50)-1) > 0.04 {
		t.Errorf("a splat of radius 50 covers %g pixels", got)
	}
	if lit, shaded := picture.RGBAAt(80, 75), picture.RGBAAt(125, 135); int(lit.R) < int(shaded.R)+20 || lit.A != 255 {
		t.Errorf("towards the light %v, away from it %v", lit, shaded)
	}
	for p := range slices.Chunk(picture.Pix, 4) {
		if p[0] > p[3] {
			t.Fatalf("the pixel %v is not premultiplied", p)
		}
	}
}

func TestBodiesHideLinesAndDimMarks(t *testing.T) {
	frame := squareFrame(image.Pt(200, 200))
	blue := color.NRGBA{B: 255, A: 255}
	behind := frame.Panes[0].Projector().Spot(mgl32.Vec3{0, 0, -0.5}).Depth
	front, _ := frame.Panes[0].Above(0, 10)
	frame.Marks = []scene.Mark{{At: front, Radius: 8, Color: blue}, {At: scene.Spot{X: 100, Y: 70, Depth: behind}, Radius: 8, Color: blue}}
	frame.Lines = []scene.Line{{From: scene.Spot{Y: 100.5, Depth: behind}, To: scene.Spot{X: 200, Y: 100.5, Depth: behind}, Width: 3, Color: blue}}
	picture := draw(t, newRenderer(t), frame)
	for _, c := range []struct {
		what        string
		x, y        int
		least, most uint8
	}{
		{"a mark in front", 50, 150, 255, 255}, {"a mark behind", 100, 70, 80, 160}, {"a line in the open", 20, 100, 255, 255}, {"a line behind", 100, 100, 0, 30},
	} {
		if got := picture.RGBAAt(c.x, c.y).B; got < c.least || got > c.most {
			t.Errorf("%s has a blue of %d", c.what, got)
		}
	}
}

func TestNewColoursReachTheScreenFromAnyGoroutine(t *testing.T) {
	r := newRenderer(t)
	var all sync.WaitGroup
	for i := range 20 {
		all.Go(func() {
			frame, want := squareFrame(image.Pt(32, 32)), []color.NRGBA{red, green}[i%2]
			frame.Panes[0].Colors = slices.Repeat([]color.NRGBA{want}, 4)
			if picture, err := r.Draw(frame); err != nil || (picture.RGBAAt(16, 16).R > 128) != (want == red) {
				t.Errorf("frame %d has the wrong colour, or failed: %v", i, err)
			}
		})
	}
	all.Wait()
}

func TestRefusals(t *testing.T) {
	r := newRenderer(t)
	if _, err := r.Draw(&scene.Frame{Size: image.Pt(MaxSide+1, 1)}); err == nil {
		t.Error("drew a picture beyond the largest size")
	}
	r.Close()
	if _, err := r.Draw(squareFrame(image.Pt(8, 8))); !errors.Is(err, ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestAPanicWhileDrawingIsAnErrorAndTheNextFrameIsWhole(t *testing.T) {
	r := newRenderer(t)
	broken := squareFrame(image.Pt(300, 200))
	broken.Panes[0].Rect.Max.X, broken.Panes[0].Camera.Pitch = 100, 0.5
	broken.Panes[0].Body.Shadow = &scene.Shadow{Corner: mgl32.Vec3{0, -1, 0}} // which has no shades
	if _, err := r.Draw(broken); err == nil || !strings.Contains(err.Error(), "internal error") {
		t.Fatalf("got %v", err)
	}
	if got := cover(draw(t, r, squareFrame(image.Pt(300, 200)))); math.Abs(got-100*100) > 20 {
		t.Errorf("the square covers %g pixels", got)
	}
}

func TestACutTransparencyAndAnOrthographicCamera(t *testing.T) {
	r := newRenderer(t)
	for name, c := range map[string]struct {
		change func(*scene.Pane)
		cover  float64
	}{
		"cut": {func(p *scene.Pane) { p.Cut = mgl32.Vec4{-1, 0, 0, 0.25} }, 7500},
		// The one layer is blended twice: at a quarter and at a half.
		"half transparent": {func(p *scene.Pane) { p.Transparency = 0.5 }, 6250},
		"nearer":           {func(p *scene.Pane) { p.Camera.Centre[2] = -2 }, 22500},
		"orthographic":     {func(p *scene.Pane) { p.Camera.Centre[2], p.Orthographic = -2, true }, 10000},
	} {
		frame := squareFrame(image.Pt(300, 200))
		c.change(&frame.Panes[0])
		if got := cover(draw(t, r, frame)); math.Abs(got-c.cover) > 0.01*c.cover {
			t.Errorf("%s: the square covers %g pixels, want %g", name, got, c.cover)
		}
	}
}

func TestPointsScaleAndAreCut(t *testing.T) {
	r, frame := newRenderer(t), squareFrame(image.Pt(300, 200))
	pane := &frame.Panes[0]
	pane.Body.Triangles, pane.Body.Radii = nil, []float32{0.1, 0.1, 0.1, 0.1}
	usual := cover(draw(t, r, frame))
	pane.PointScale, pane.Cut = 2, mgl32.Vec4{1, 0, 0, 0}
	if ratio := cover(draw(t, r, frame)) / usual; math.Abs(ratio-2) > 0.25 {
		t.Errorf("half of the points at twice the size cover %g times as much", ratio)
	}
}

func TestAnInlayWinsOnTheSurfaceOfItsGhost(t *testing.T) {
	frame := squareFrame(image.Pt(300, 200))
	pane := &frame.Panes[0]
	inlay := *pane.Body
	inlay.Triangles = inlay.Triangles[:1]
	pane.Transparency, pane.Inlay = 0.75, &scene.Inlay{Body: &inlay, Colors: slices.Repeat([]color.NRGBA{{B: 255, A: 255}}, 4)}
	picture := draw(t, newRenderer(t), frame)
	if on, off := picture.RGBAAt(190, 140), picture.RGBAAt(110, 60); on.A != 255 || on.B < 200 || on.R > 30 || off.A < 60 || off.A > 68 {
		t.Errorf("the inlay is %v and the ghost %v", on, off)
	}
}

func TestALineHasDotsAtItsEnds(t *testing.T) {
	line := scene.Line{From: scene.Spot{X: 20, Y: 20}, To: scene.Spot{X: 80, Y: 20}, Width: 1, Color: red, Dot: 8}
	picture := draw(t, newRenderer(t), &scene.Frame{Size: image.Pt(100, 40), Lines: []scene.Line{line}})
	if picture.RGBAAt(20, 23).R != 255 || picture.RGBAAt(80, 23).R != 255 || picture.RGBAAt(50, 23).A != 0 {
		t.Error("the dots are missing, or the line is as wide")
	}
}
