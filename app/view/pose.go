package view

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/mat"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// uprights turn each axis to Y.
var uprights = map[session.Axis]mgl32.Mat3{
	"x": mgl32.Rotate3DZ(math.Pi / 2), "-x": mgl32.Rotate3DZ(-math.Pi / 2),
	"y": mgl32.Ident3(), "-y": mgl32.Rotate3DX(math.Pi),
	"z": mgl32.Rotate3DX(-math.Pi / 2), "-z": mgl32.Rotate3DX(math.Pi / 2),
}

type uprightKey struct {
	subjects [2]*Subject
	axis     session.Axis
}

// up returns the rotation that stands each side's shape up.
func (v *Viewer) up() [2]mgl32.Mat3 {
	chosen := v.Session.View.Up
	return v.upright.get(uprightKey{v.Subjects, chosen}, func() [2]mgl32.Mat3 {
		axes := [2]session.Axis{chosen, chosen}
		if chosen == session.AutoAxis {
			axes = guessUp(v.Subjects)
		}
		return [2]mgl32.Mat3{uprights[axes[0]], uprights[axes[1]]}
	})
}

// guessUp chooses between the two usual conventions, leaning to Y. The shapes mostly share
// one, so a shape goes its own way only if it leaves no doubt; a part says less than a whole.
func guessUp(subjects [2]*Subject) (axes [2]session.Axis) {
	const sure = 0.25
	var leads [2]float64
	together := 0.0
	for side, s := range subjects {
		if s != nil {
			leads[side] = s.stance(2) - s.stance(1) - 0.03
			together += leads[side] * s.Surface.Area()
		}
	}
	for side, lead := range leads {
		if math.Abs(lead) < sure {
			lead = together
		}
		if axes[side] = "y"; lead > 0 {
			axes[side] = "z"
		}
	}
	return axes
}

// stance scores an axis as the vertical. Shapes tend to be tall, to have their middle
// over their lowest points, and to be modelled with those on the floor at zero.
func (s *Subject) stance(axis int) float64 {
	points := s.body.Positions
	low, high := scene.Bounds(points, mgl32.Ident3())
	diagonal, height := max(high.Sub(low).Len(), 1e-6), high[axis]-low[axis]
	var middle mgl32.Vec3
	var feet []mgl32.Vec3
	count := float32(0)
	for _, p := range points {
		if !scene.IsFinite(p) {
			continue
		}
		middle, count = middle.Add(p), count+1
		if p[axis] <= low[axis]+0.12*height {
			feet = append(feet, p)
		}
	}
	middle = middle.Mul(1 / max(count, 1))
	balance := 0.03 * diagonal
	for i := range 12 {
		var outward mgl32.Vec3
		sin, cos := math.Sincos(float64(i) * math.Pi / 6)
		outward[0], outward[3-axis] = float32(sin), float32(cos)
		reach := -diagonal
		for _, p := range feet {
			reach = max(reach, p.Sub(middle).Dot(outward))
		}
		balance = min(balance, reach)
	}
	floor := low[axis] + vec32(s.centre.Scale(s.scale))[axis]
	return float64((balance+0.25*height)/diagonal - 1.5*min(mgl32.Abs(floor)/diagonal, 0.2))
}

type alignKey struct {
	subjects [2]*Subject
	mapping  *int32
	up       [2]mgl32.Mat3
}

// facing returns the turn that makes the upright target face as the source does.
// While a match runs the last turn stays, so that the target does not jump about.
func (v *Viewer) facing() mgl32.Mat3 {
	run := v.Session.Run()
	if !v.Session.View.FaceAlike || run == nil {
		return mgl32.Ident3()
	}
	if run.Result != nil || run.Origin != nil {
		mapping := run.Steps[len(run.Steps)-1].Map
		v.turn = v.alignments.get(alignKey{v.Subjects, identity(mapping), v.up()}, func() mgl32.Mat3 {
			return align(v.Subjects, mapping, v.up())
		})
	}
	return v.turn
}

// align fits the rotation from the target to the source. If a turn about the vertical
// does nearly as well it takes that, so that a standing target keeps standing.
func align(subjects [2]*Subject, mapping []int32, up [2]mgl32.Mat3) mgl32.Mat3 {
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
	if fit(yaw) > 0.6*fit(free) && free.Mul3(yaw.Transpose()).Trace() > 1 {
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
}

func (v *Viewer) rotation(side session.Side) mgl32.Mat3 {
	if side == session.Target {
		return v.facing().Mul3(v.up()[side])
	}
	return v.up()[side]
}

// posed returns a side's body as it stands on the stage before any morph, or nil.
func (v *Viewer) posed(side session.Side) *scene.Body {
	key := bodyKey{v.Subjects[side], v.rotation(side), v.Session.Options.Points}
	if key.subject == nil {
		return nil
	}
	return v.bodies[side].get(key, func() *scene.Body {
		body := key.subject.body
		body.Positions, body.Normals = rotated(body.Positions, key.rotation), rotated(body.Normals, key.rotation)
		body.Shadow = scene.NewShadow(body.Positions)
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
