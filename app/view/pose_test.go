package view

import (
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/session"
	"kedge/render/scene"
)

// moved returns a shape with a function applied to its points.
func moved(shape *geom.Shape, move func(geom.Vec) geom.Vec) *geom.Shape {
	out := &geom.Shape{Triangles: shape.Triangles}
	for _, p := range shape.Points {
		out.Points = append(out.Points, move(p))
	}
	return out
}

func TestTheTargetTurnsToFaceAsTheSourceAndTheMorphEndsOnIt(t *testing.T) {
	source := smallFigure().Source
	same := make([]int32, len(source.Points))
	for i := range same {
		same[i] = int32(i)
	}
	for _, turn := range []mgl32.Mat3{mgl32.Rotate3DY(2.5), mgl32.Rotate3DX(2).Mul3(mgl32.Rotate3DZ(1))} {
		target := moved(source, func(p geom.Vec) geom.Vec {
			q := turn.Mul3x1(vec32(p))
			return geom.Vec{X: 1e7 + 50*float64(q[0]), Y: 50 * float64(q[1]), Z: 50 * float64(q[2])}
		})
		v := staged(t, sample.Pair{Source: source, Target: target, Truth: same})
		direction := func(side session.Side) mgl32.Vec3 {
			return v.body(side).Positions[1].Sub(v.body(side).Positions[2]).Normalize()
		}
		if direction(session.Source).Dot(direction(session.Target)) < 0.9999 {
			t.Errorf("the source points along %v and the target %v", direction(session.Source), direction(session.Target))
		}
		v.Session.View.FaceAlike, v.Session.View.Morph = false, 1
		for i, p := range v.body(session.Source).Positions {
			if p.Sub(v.body(session.Target).Positions[i]).Len() > 1e-5 {
				t.Fatalf("at the end of the morph vertex %d is off the target", i)
			}
		}
	}
}

func TestTheUpAxisIsGuessedFromTheStance(t *testing.T) {
	pair := smallFigure()
	if got := guessUp(staged(t, pair).Subjects); got != [2]session.Axis{"y", "y"} {
		t.Errorf("the sample stands on %s", got)
	}
	zUp := func(p geom.Vec) geom.Vec { return geom.Vec{X: p.X, Y: -p.Z, Z: p.Y} }
	pair.Source, pair.Target = moved(pair.Source, zUp), moved(pair.Target, zUp)
	if got := guessUp(staged(t, pair).Subjects); got != [2]session.Axis{"z", "z"} {
		t.Errorf("turned to Z, it stands on %s", got)
	}
}

func TestCamerasMoveTogetherOnlyWhenLinked(t *testing.T) {
	v := staged(t, smallFigure())
	yaws := func() [2]float32 { return [2]float32{v.Cameras()[0].Yaw, v.Cameras()[1].Yaw} }
	start := yaws()
	turn := func(c scene.Camera) scene.Camera { return c.Orbit(0.5, 0) }
	v.MoveCamera(session.Target, turn)
	if yaws()[0] != yaws()[1] || yaws() == start {
		t.Errorf("linked: %v", yaws())
	}
	v.SetLinked(false)
	v.MoveCamera(session.Target, turn)
	if yaws()[0] == yaws()[1] {
		t.Errorf("free: %v", yaws())
	}
	v.SetLinked(true)
	if yaws()[0] != yaws()[1] {
		t.Errorf("linked again: %v", yaws())
	}
}
