package view

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

func TestALandmarkIsNumberedGrabbedAndMovedInOneStep(t *testing.T) {
	v := staged(t, smallFigure())
	v.Session.SetLandmarks([]algo.Landmark{{Source: 5, Target: 6}, {Source: 700, Target: 800}})
	v.ShowLandmark(1)
	spot, _, _ := v.Locate(window, Vertex{session.Target, 800})
	end := v.LandmarkAt(window, spot.X+3, spot.Y)
	if end == nil || *end != (LandmarkEnd{Vertex{session.Target, 800}, 1}) {
		t.Fatalf("grabbed %v", end)
	}
	if marks := v.Frame(window).Marks; marks[len(marks)-1].Label != "2" {
		t.Errorf("the marks are %v", marks)
	}
	v.Moving = &LandmarkEnd{Vertex{session.Target, 6}, 1}
	if err := v.DropLandmark(); err == nil {
		t.Error("a landmark was dropped onto another")
	}
	v.Moving = &LandmarkEnd{Vertex{session.Target, 801}, 1}
	if err := v.DropLandmark(); err != nil || v.Session.Options.Landmarks[1] != (algo.Landmark{Source: 700, Target: 801}) {
		t.Errorf("%v, %v", err, v.Session.Options.Landmarks)
	}
	v.Session.Undo()
	if got := v.Session.Options.Landmarks[1].Target; got != 800 {
		t.Errorf("after undoing it is at %d", got)
	}
}

func TestADividerAppearsOnlyWhenAShapeReachesIt(t *testing.T) {
	v := staged(t, smallFigure())
	for _, zoom := range []float32{0.8, 6} {
		v.MoveCamera(session.Source, func(c scene.Camera) scene.Camera { return c.Zoom(zoom) })
		if divided := len(v.Frame(window).Lines) > 0; divided != (zoom > 1) {
			t.Errorf("zoomed by %g, divided is %v", zoom, divided)
		}
	}
}

func TestWhatIsCutAwayCannotBePicked(t *testing.T) {
	v := staged(t, smallFigure())
	v.Session.View.Cut, v.Session.View.CutFrom, v.Session.View.Orthographic = 0.5, session.FromTop, true
	low, high := scene.Bounds(v.body(session.Source).Positions, mgl32.Ident3())
	picks := 0
	for i := range 32 * 36 {
		if vertex, found := v.VertexAt(window, float32(i%32*16), float32(i/32*20)); found {
			picks++
			if y := v.body(session.Source).Positions[vertex.Index][1]; y > (low[1]+high[1])/2 {
				t.Fatalf("picked a vertex at the height %g", y)
			}
		}
	}
	if picks == 0 {
		t.Error("nothing of the lower half can be picked")
	}
}

func TestTheOrbitPassesThePole(t *testing.T) {
	v := staged(t, smallFigure())
	v.Aim(0, 0)
	for range 4 {
		v.MoveCamera(session.Source, func(c scene.Camera) scene.Camera { return c.Orbit(0, math.Pi/4) })
	}
	if camera := v.Cameras()[session.Source]; !camera.IsUpsideDown() || camera.Back()[2] > -0.999 {
		t.Errorf("after half a turn the camera is at %v", camera.Back())
	}
}
