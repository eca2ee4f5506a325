package view

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/mat"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// A freedom says how a shape may turn to face as the other does.
type freedom int

const (
	// standing turns about the vertical if that fits nearly as well as any turn.
	standing freedom = iota
	// upright turns only about the vertical, for a shape whose up axis the user chose.
	upright
	// loose takes the best fit, for a part.
	loose
)

type alignKey struct {
	subjects [2]*Subject
	mapping  *int32
	up       [2]mgl32.Mat3
	follower session.Side
	freedom  freedom
	mirrored bool
}

// isPart reports whether a side's shape is a piece of what the other shows whole.
func (v *Viewer) isPart(side session.Side) bool {
	mine, other := v.Subjects[side], v.Subjects[side.Other()]
	if mine.open != other.open {
		return mine.open
	}
	areas := [2]float64{v.Subjects[session.Source].Surface.Area() * v.scale() * v.scale(), v.Subjects[session.Target].Surface.Area()}
	return v.options().Partial && areas[side] < 0.8*areas[side.Other()]
}

// scale returns the factor that brings the source's lengths to the target's in a partial match.
func (v *Viewer) scale() float64 {
	if result := v.Result(); result != nil && v.Session.Run().Rescaled {
		return cmp.Or(result.Scale, 1)
	}
	return cmp.Or(v.options().Scale, 1)
}

// isMirrored reports whether the run on show reflects the source. Of another tool's map only the user can say.
func (v *Viewer) isMirrored() bool {
	if result := v.Result(); result != nil {
		return result.Mirrored
	}
	return v.options().Mirror == algo.MirrorAlways
}

// ShowsMirrorImage reports whether the source is drawn reflected, as it must be to face as the target does.
func (v *Viewer) ShowsMirrorImage() bool { return v.facing()[session.Source].Det() < 0 }

// NameOnShow returns the name of a side's shape, and says so if its mirror image is drawn.
func (v *Viewer) NameOnShow(side session.Side) string {
	switch shape := v.Session.Shapes[side]; {
	case shape == nil:
		return ""
	case side == session.Source && v.ShowsMirrorImage():
		return shape.Name + " (mirrored)"
	default:
		return shape.Name
	}
}

func (v *Viewer) isSteady(side session.Side) bool { return v.Steady != nil && *v.Steady == side }

// follower returns the shape that turns to face as the other: the one whose up is less sure.
func (v *Viewer) follower() (session.Side, freedom) {
	chosen := func(side session.Side) bool { return v.Session.View.UpOf(side) != session.AutoAxis }
	side := session.Target
	if v.Steady != nil {
		side = v.Steady.Other()
	}
	switch {
	case chosen(side) && (chosen(side.Other()) || v.Steady != nil):
		return side, upright
	case v.Steady != nil:
	case chosen(session.Target), !chosen(session.Source) && v.isPart(session.Source):
		side = session.Source
	}
	if v.isPart(side) || v.isPart(side.Other()) {
		return side, loose
	}
	return side, standing
}

// settledMap returns the final map of the run on show, or nil while that is being made.
func (v *Viewer) settledMap() []int32 {
	if run := v.Session.Run(); run != nil && (run.Result != nil || run.Origin != nil) {
		return run.Map()
	}
	return nil
}

var noTurns = [2]mgl32.Mat3{mgl32.Ident3(), mgl32.Ident3()}

// facing returns the turns that make the upright shapes face alike. While a match runs
// the last turns stay, so that the shapes do not jump about.
func (v *Viewer) facing() [2]mgl32.Mat3 {
	if !v.Session.View.FaceAlike || v.Session.Run() == nil {
		return noTurns
	}
	if mapping := v.settledMap(); mapping != nil {
		side, freedom := v.follower()
		v.turns = v.fits.get(alignKey{v.Subjects, identity(mapping), v.up(), side, freedom, v.isMirrored()}, func() [2]mgl32.Mat3 {
			turns, up := noTurns, v.up()
			if v.isMirrored() {
				turns[session.Source] = mgl32.Diag3(mgl32.Vec3{-1, 1, 1})
				up[session.Source] = turns[session.Source].Mul3(up[session.Source])
			}
			turn := align(v.Subjects, mapping, up, freedom)
			if side == session.Source {
				turn = turn.Transpose()
			}
			turns[side] = turn.Mul3(turns[side])
			return turns
		})
	}
	return v.turns
}

func (v *Viewer) rotation(side session.Side) mgl32.Mat3 { return v.facing()[side].Mul3(v.up()[side]) }

// align fits the rotation from the upright target to the upright source.
func align(subjects [2]*Subject, mapping []int32, up [2]mgl32.Mat3, freedom freedom) mgl32.Mat3 {
	source, target := subjects[session.Source], subjects[session.Target]
	var moments mgl32.Mat3
	var sourceSum, targetSum mgl32.Vec3
	var total float32
	for s, t := range mapping {
		if t == algo.None {
			continue
		}
		p, q := source.body.Positions[s], target.body.Positions[t]
		if weight := float32(source.areas[s] * source.scale * source.scale); scene.IsFinite(p.Add(q)) && weight > 0 {
			moments = moments.Add(p.Mul(weight).OuterProd3(q))
			sourceSum, targetSum, total = sourceSum.Add(p.Mul(weight)), targetSum.Add(q.Mul(weight)), total+weight
		}
	}
	if total == 0 {
		return mgl32.Ident3()
	}
	moments = up[session.Source].Mul3(moments.Sub(sourceSum.OuterProd3(targetSum).Mul(1 / total))).Mul3(up[session.Target].Transpose())
	fit := func(r mgl32.Mat3) float32 { return r.Transpose().Mul3(moments).Trace() }
	yaw := mgl32.Rotate3DY(float32(math.Atan2(
		float64(moments.At(0, 2)-moments.At(2, 0)), float64(moments.At(0, 0)+moments.At(2, 2)))))
	free := nearestRotation(moments)
	yawWillDo := fit(yaw) > 0.6*fit(free) && free.Mul3(yaw.Transpose()).Trace() > 1
	if freedom == upright || freedom == standing && yawWillDo {
		return yaw
	}
	return free
}

func nearestRotation(m mgl32.Mat3) mgl32.Mat3 {
	dense := mat.NewDense(3, 3, nil)
	dense.Apply(func(i, j int, _ float64) float64 { return float64(m.At(i, j)) }, dense)
	var svd mat.SVD
	if !svd.Factorize(dense, mat.SVDFull) {
		return mgl32.Ident3()
	}
	var u, w, product mat.Dense
	svd.UTo(&u)
	svd.VTo(&w)
	product.Product(&u, mat.NewDiagDense(3, []float64{1, 1, mat.Det(&u) * mat.Det(&w)}), w.T())
	var rotation mgl32.Mat3
	for i := range rotation {
		rotation[i] = float32(product.At(i%3, i/3))
	}
	return rotation
}

type bodyKey struct {
	subject  *Subject
	rotation mgl32.Mat3
	asCloud  bool
	aside    *aside
}

// posed returns a side's body as it stands on the stage before any morph, or nil.
func (v *Viewer) posed(side session.Side) *scene.Body {
	key := bodyKey{v.Subjects[side], v.rotation(side), v.Session.Options.Points, v.aside(side)}
	if key.subject == nil {
		return nil
	}
	return v.bodies[side].get(key, func() *scene.Body {
		body := key.subject.body
		body.Positions, body.Normals = rotated(body.Positions, key.rotation), rotated(body.Normals, key.rotation)
		body.Shadow = scene.NewShadow(v.framed(side, &body))
		if key.asCloud {
			body.Triangles = nil
		}
		return &body
	})
}

func rotated(points []mgl32.Vec3, rotation mgl32.Mat3) []mgl32.Vec3 {
	turned := make([]mgl32.Vec3, len(points))
	for i, p := range points {
		turned[i] = rotation.Mul3x1(p)
	}
	return turned
}
