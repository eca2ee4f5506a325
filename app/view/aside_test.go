package view

import (
	"image"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/session"
)

func viewerOf(t *testing.T, source *geom.Shape) *Viewer {
	t.Helper()
	s := session.New()
	s.Shapes[session.Source] = &session.Shape{Geometry: source}
	v, err := Open(s)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// heightOnScreen returns the pixels that the source's first vertices span.
func heightOnScreen(v *Viewer, vertices int) float32 {
	pane := v.Frame(window).Panes[session.Source]
	var heights []float32
	for _, p := range pane.Body.Positions[:vertices] {
		heights = append(heights, pane.Projector().Spot(p).Y)
	}
	return slices.Max(heights) - slices.Min(heights)
}

func TestAFarPointDoesNotSpoilTheFraming(t *testing.T) {
	figure := smallFigure().Source
	points := append(slices.Clone(figure.Points), geom.Vec{X: 1e4 * figure.Diagonal()})
	for name, triangles := range map[string][][3]int32{"cloud": nil, "mesh": figure.Triangles} {
		v := viewerOf(t, &geom.Shape{Points: points, Triangles: triangles})
		for _, v.Session.Options.KeepClutter = range []bool{false, true} {
			if height := heightOnScreen(v, len(figure.Points)); height < 400 || height > 720 {
				t.Errorf("the %s is %.0f pixels high", name, height)
			}
		}
	}
}

// twins returns a viewer of two copies of the figure in one mesh, and the number of vertices of one.
func twins(t *testing.T) (*Viewer, int32) {
	t.Helper()
	figure := smallFigure().Source
	both, n := &geom.Shape{Points: slices.Clone(figure.Points), Triangles: slices.Clone(figure.Triangles)}, int32(len(figure.Points))
	for _, p := range figure.Points {
		both.Points = append(both.Points, p.Add(geom.Vec{X: 2 * figure.Diagonal()}))
	}
	for _, t := range figure.Triangles {
		both.Triangles = append(both.Triangles, [3]int32{t[0] + n, t[1] + n, t[2] + n})
	}
	v := viewerOf(t, both)
	v.Session.Options.KeepClutter = true
	return v, n
}

func TestAWholePieceIsLeftOutGhostedAndNotFramed(t *testing.T) {
	v, n := twins(t)
	before := heightOnScreen(v, int(n))
	v.Brush(window, Vertex{session.Source, n + 5}, 3)
	if err := v.LeavePieceOut(); err != nil {
		t.Fatal(err)
	}
	if ignored := v.Session.Ignored(session.Source); len(ignored) != int(n) || ignored[0] != n || v.HasRegion() {
		t.Fatalf("%d of %d vertices are left out", len(ignored), 2*n)
	}
	pane := v.Frame(window).Panes[session.Source]
	if len(pane.Ghost.Triangles) != len(pane.Solid.Triangles) || pane.Colors[n] != asideColour || pane.Colors[0] == asideColour || len(v.Legend().Swatches) != 1 {
		t.Errorf("%d triangles are ghosted, and %d solid", len(pane.Ghost.Triangles), len(pane.Solid.Triangles))
	}
	if after := heightOnScreen(v, int(n)); after < 1.5*before {
		t.Errorf("the rest is %.0f pixels high, and was %.0f", after, before)
	}
	v.Brush(window, Vertex{session.Source, 5}, 3)
	if err := v.LeavePieceOut(); err == nil || v.Session.IsIgnored(session.Source, 5) {
		t.Error("all of the shape was left out")
	}
	v.Session.Undo()
	if v.Frame(window).Panes[session.Source].Ghost != nil {
		t.Error("a ghost outlives the undo")
	}
}

func TestARegionIsLeftOutAndTakenBack(t *testing.T) {
	v := viewerOf(t, smallFigure().Source)
	at := image.Pt(320, 400)
	centre, _ := v.VertexAt(window, float32(at.X), float32(at.Y))
	v.Brush(window, centre, 50)
	if err := v.LeaveRegionOut(); err != nil {
		t.Fatal(err)
	}
	wide := len(v.Session.Ignored(session.Source))
	front, _ := v.FrontVertexAt(window, float32(at.X), float32(at.Y))
	behind, _ := v.VertexAt(window, float32(at.X), float32(at.Y))
	if !v.IsAside(front) || v.IsAside(behind) {
		t.Errorf("the brush finds %v, and a pick %v", front, behind)
	}
	v.Brush(window, centre, 25)
	if !v.CanTakeRegionBack() {
		t.Fatal("there is nothing to take back")
	}
	v.TakeRegionBack()
	if ring := len(v.Session.Ignored(session.Source)); v.IsAside(centre) || ring == 0 || ring >= wide {
		t.Errorf("%d of %d vertices are still left out", ring, wide)
	}
}

// stretched returns the pair of a shape, stretched along the axes, and the shape itself.
func stretched(shape *geom.Shape, by geom.Vec) sample.Pair {
	pair := sample.Pair{Source: &geom.Shape{Triangles: shape.Triangles}, Target: shape}
	for i, p := range shape.Points {
		pair.Source.Points = append(pair.Source.Points, geom.Vec{X: by.X * p.X, Y: by.Y * p.Y, Z: by.Z * p.Z})
		pair.Truth = append(pair.Truth, int32(i))
	}
	return pair
}

func TestAMirroredSourceFacesAsTheTarget(t *testing.T) {
	v := staged(t, stretched(smallFigure().Target, geom.Vec{X: 1, Y: 1, Z: -1}))
	v.Result().Mirrored = true
	source, target := v.body(session.Source), v.body(session.Target)
	near := func(a, b mgl32.Vec3) bool { return a.Sub(b).Len() < 0.02 }
	if !slices.EqualFunc(source.Positions, target.Positions, near) || !slices.EqualFunc(source.Normals, target.Normals, near) {
		t.Error("the mirror image does not lie as the target does")
	}
	columns, _, err := v.Lineup(v.Entrants())
	if err != nil || columns[0].Caption != "Source (mirrored)" || v.NameOnShow(session.Source) != " (mirrored)" || v.Remark() != "mirrored" {
		t.Errorf("the reflection is not named: %v", err)
	}
	v.Session.View.FaceAlike = false
	if v.ShowsMirrorImage() {
		t.Error("the source is reflected though it need not face alike")
	}
}

func TestARescaledSourceIsOverlaidWhole(t *testing.T) {
	pair := stretched(smallFigure().Target, geom.Vec{X: 1000, Y: 1000, Z: 1000})
	pair.Partial = true
	v := staged(t, pair)
	v.Session.Run().Rescaled, v.Result().Scale, v.Session.View.Mode = true, 0.001, session.Overlay
	laid := v.Frame(window).Panes[session.Target].Inlay.Body
	if ratio := laid.Radii[0] / v.body(session.Target).Radii[0]; mgl32.Abs(ratio-1) > 0.01 || len(laid.Triangles) != len(pair.Source.Triangles) {
		t.Errorf("%d triangles are laid, at %g of their size", len(laid.Triangles), ratio)
	}
	if v.isPart(session.Target) || v.Remark() != "scaled by 0.001" {
		t.Errorf("the target is taken for a part, or the remark is wrong: %q", v.Remark())
	}
}
