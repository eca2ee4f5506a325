package view

import (
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/session"
)

// patchOf returns a pair whose source is the part of the sample that a test keeps, turned at random.
func patchOf(keep func(p geom.Vec) bool) sample.Pair {
	whole := smallFigure().Source
	pair, numbers := sample.Pair{Source: &geom.Shape{}, Target: whole, Partial: true}, map[int32]int32{}
	for _, t := range whole.Triangles {
		if !keep(whole.Points[t[0]]) {
			continue
		}
		for k, v := range t {
			if _, known := numbers[v]; !known {
				numbers[v] = int32(len(pair.Truth))
				pair.Source.Points, pair.Truth = append(pair.Source.Points, whole.Points[v]), append(pair.Truth, v)
			}
			t[k] = numbers[v]
		}
		pair.Source.Triangles = append(pair.Source.Triangles, t)
	}
	pair.Source = turned(pair.Source, mgl32.Rotate3DX(2).Mul3(mgl32.Rotate3DZ(1)))
	return pair
}

func turned(shape *geom.Shape, turn mgl32.Mat3) *geom.Shape {
	return moved(shape, func(p geom.Vec) geom.Vec {
		q := turn.Mul3x1(vec32(p))
		return geom.Vec{X: float64(q[0]), Y: float64(q[1]), Z: float64(q[2])}
	})
}

// halfOf returns the patch on one side of a plane through the sample's middle.
func halfOf(direction geom.Vec) sample.Pair {
	low, high := smallFigure().Source.Bounds()
	return patchOf(func(p geom.Vec) bool { return p.Sub(low.Add(high).Scale(0.5)).Dot(direction) > 0 })
}

// matched returns a viewer of a pair's true map.
func matched(t *testing.T, pair sample.Pair) *Viewer {
	t.Helper()
	s := session.FromMatch(&session.Shape{Geometry: pair.Source}, &session.Shape{Geometry: pair.Target},
		algo.Options{Partial: pair.Partial}, &algo.Result{Map: pair.Truth})
	v, err := Open(s)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestTheFirstPictureFacesAPatchOnBothShapesAndTheWholeStands(t *testing.T) {
	for _, direction := range []geom.Vec{{Z: 1}, {Z: -1}, {X: 1}, {X: -1}} {
		v := matched(t, halfOf(direction))
		if v.rotation(session.Target) != mgl32.Ident3() {
			t.Errorf("%v: the whole was turned by %v", direction, v.rotation(session.Target))
		}
		var seen, good [2]float64
		colours := v.Colours(session.Target)
		for i := range 64 * 36 {
			vertex, found := v.VertexAt(window, float32(i%64*20), float32(i/64*20))
			if !found {
				continue
			}
			seen[vertex.Side]++
			outside := v.body(vertex.Side).Normals[vertex.Index].Dot(v.Cameras()[vertex.Side].Back()) > -0.3
			if outside && (vertex.Side == session.Source || colours[vertex.Index] != Neutral) {
				good[vertex.Side]++
			}
		}
		if good[0] < 0.85*seen[0] || good[1] < 0.55*seen[1] {
			t.Errorf("%v: of %v places in sight, %v are the outside of the match", direction, seen, good)
		}
	}
}

func TestTheOverlayLaysThePatchOnTheGhostOfTheWhole(t *testing.T) {
	pair := halfOf(geom.Vec{Z: 1})
	v := matched(t, pair)
	v.Session.View.Mode = session.Overlay
	pane := v.Frame(window).Panes[session.Target]
	if pane.Transparency == 0 || len(pane.Inlay.Body.Triangles) != len(pair.Source.Triangles) || !v.Frame(window).Same(v.Frame(window)) {
		t.Fatalf("transparency %g, and %d of %d triangles", pane.Transparency, len(pane.Inlay.Body.Triangles), len(pair.Source.Triangles))
	}
	for s, image := range pair.Truth {
		if pane.Inlay.Body.Positions[s] != pane.Body.Positions[image] {
			t.Fatalf("vertex %d does not lie on its image", s)
		}
	}
}

func TestEachShapeStandsOnItsOwnAxis(t *testing.T) {
	// Y is up in the sample, and each turn here takes it to the named axis.
	for _, axis := range []session.Axis{"y", "z", "-y"} {
		pair := smallFigure()
		pair.Target = turned(pair.Source, uprights[axis].Transpose())
		v := staged(t, pair)
		if got := guessUp(v.Subjects); got != [2]session.Axis{"y", axis} {
			t.Errorf("with the target's %s up, the guess is %s", axis, got)
		}
		v.Session.View.SetUp(session.Target, "x")
		if v.rotation(session.Target) != uprights["x"] || v.up()[session.Source] != uprights["y"] {
			t.Errorf("%s: a chosen axis is not kept, or reaches the other shape", axis)
		}
	}
}
