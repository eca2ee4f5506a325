package sample

import (
	"math"

	"kedge/algo/geom"
)

// A turn is a rotation vector in degrees, about the axes of the dragon at rest.
type turn = geom.Vec

// A pose holds the turn at each joint. Limbs come as left and right, and the
// right one's turns are mirrored, so that equal turns give a symmetric pose.
type pose struct {
	// arms turn at shoulder, elbow and wrist; legs at hip, knee and ankle.
	arms, legs        [2][3]turn
	tail              [len(tailJoints)]turn
	neck, waist, body turn
}

var waving = pose{
	arms: [2][3]turn{
		{vec(0, -6, -30), vec(0, -22, -16), vec(10, -8, 0)},
		{vec(0, -20, 6), vec(0, -8, 42), vec(0, 10, 14)},
	},
	legs: [2][3]turn{
		{vec(-4, 16, 8), vec(2, 0, -3), vec(2, 6, -7)},
		{vec(2, 12, -1), vec(0, 0, 0), vec(-2, 4, 3)},
	},
	tail: [...]turn{vec(-8, 36, 0), vec(-2, 36, 0), vec(14, 22, 0), vec(30, 6, 0)},
	neck: vec(-4, 8, -8), waist: vec(0, 0, -4), body: vec(0, 15, 2),
}

var leaping = pose{
	arms: [2][3]turn{
		{vec(0, -16, 22), vec(0, -4, 22), vec(0, 4, 8)},
		{vec(0, -4, -8), vec(0, -16, 4), vec(0, 8, 14)},
	},
	legs: [2][3]turn{
		{vec(0, 22, 8), vec(14, 0, 0), vec(0, 0, 0)},
		{vec(-32, 22, 38), vec(12, 0, 0), vec(-10, 0, 0)},
	},
	tail: [...]turn{vec(-6, -36, 0), vec(-2, -38, 0), vec(12, -26, 0), vec(28, -10, 0)},
	neck: vec(-6, -10, 9), waist: vec(0, -4, 9), body: vec(0, -4, -4),
}

// A skin is a point at rest, and how far it belongs to each part, from 0 to 1.
type skin struct {
	rest                 geom.Vec
	arm, leg, tail, head float64
}

func skinAt(p geom.Vec) skin {
	core := min(trunk.distance(p), tail.distance(p), head.distance(p), crest.distance(p), horn.distance(p))
	side := math.Abs(p.X)
	s := skin{rest: p}
	toArm, toLeg := arm.distance(p), leg.distance(p)
	s.arm = ramp(-0.16, 0.18, min(core, toLeg)-toArm) * ramp(0.02, 0.22, side)
	s.leg = ramp(-0.16, 0.2, min(core, toArm)-toLeg) * ramp(0, 0.12, side)
	s.tail = ramp(1.0, 0.78, p.Y) * (1 - s.leg)
	s.head = ramp(1.12, 1.38, p.Y+0.2*p.Z) * ramp(0, 0.16, toArm)
	return s
}

func (o *pose) apply(skins []skin) []geom.Vec {
	points := make([]geom.Vec, len(skins))
	for v, s := range skins {
		points[v] = o.move(s)
	}
	return points
}

// move turns a point about each joint from the tips inwards. Near a joint it takes
// a share of the angle, which keeps the volume where blending positions would not.
func (o *pose) move(s skin) geom.Vec {
	side, flip := 0, math.Copysign(1, s.rest.X)
	if flip < 0 {
		side = 1
	}
	left := vec(flip*s.rest.X, s.rest.Y, s.rest.Z)
	beyond := func(joint, towards geom.Vec, width float64) float64 {
		return ramp(-width, width, left.Sub(joint).Dot(towards))
	}
	out, down, back := vec(1, 0, 0), vec(0, -1, 0), vec(0, 0, -1)

	p := rotate(left, wrist, o.arms[side][2], s.arm*beyond(wrist, out, 0.07))
	p = rotate(p, elbow, o.arms[side][1], s.arm*beyond(elbow, out, 0.13))
	p = rotate(p, shoulder, o.arms[side][0], s.arm)
	p = rotate(p, ankle, o.legs[side][2], s.leg*ramp(0.28, 0.1, left.Y))
	p = rotate(p, knee, o.legs[side][1], s.leg*beyond(knee, down, 0.16))
	p = rotate(p, hip, o.legs[side][0], s.leg)
	p.X *= flip

	for j := len(tailJoints) - 1; j >= 0; j-- {
		p = rotate(p, tailJoints[j], o.tail[j], s.tail*beyond(tailJoints[j], back, 0.22))
	}
	p = rotate(p, vec(0, 1.27, 0), o.neck, s.head)
	p = rotate(p, vec(0, 0.8, 0), o.waist, max(s.arm, ramp(0.58, 1.08, left.Y)))
	return rotate(p, vec(0, 0.65, 0), o.body, 1)
}

// rotate turns p about a pivot by a share of the turn.
func rotate(p, pivot geom.Vec, by turn, share float64) geom.Vec {
	if share == 0 {
		return p
	}
	axis, arm := by.Unit(), p.Sub(pivot)
	sin, cos := math.Sincos(by.Len() * share * math.Pi / 180)
	return pivot.AddScaled(cos, arm).AddScaled(sin, axis.Cross(arm)).AddScaled((1-cos)*axis.Dot(arm), axis)
}
