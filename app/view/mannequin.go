package view

import (
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/floats"

	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/render/scene"
)

// Mannequin puts a subject's mesh on the stage with other positions of its vertices, such as those that an atlas
// has for it. They must face as the subject does, and lie near some rest positions. It never changes.
type Mannequin struct {
	subject *Subject
	// up stands the subject up, after centre and scale have taken the rest positions into the unit ball.
	up     mgl32.Mat3
	centre geom.Vec
	scale  float64
	// inward marks the body's triangles that are wound against its normals.
	inward []bool
}

// NewMannequin stands a subject on an axis, which may be [session.AutoAxis].
func NewMannequin(subject *Subject, rest []geom.Vec, up session.Axis) *Mannequin {
	if up == session.AutoAxis {
		up = guessUp([2]*Subject{subject})[session.Source]
	}
	m, body := &Mannequin{subject: subject, up: uprights[up]}, &subject.body
	m.centre, m.scale = unitBall(rest, make([]bool, len(rest)))
	for _, t := range body.Triangles {
		m.inward = append(m.inward, areaNormal(body.Positions, t).Dot(body.Normals[t[0]].Add(body.Normals[t[1]]).Add(body.Normals[t[2]])) < 0)
	}
	return m
}

func areaNormal(positions []mgl32.Vec3, t [3]int32) mgl32.Vec3 {
	return positions[t[1]].Sub(positions[t[0]]).Cross(positions[t[2]].Sub(positions[t[0]]))
}

// Place takes a point to the stage.
func (m *Mannequin) Place(p geom.Vec) mgl32.Vec3 {
	return m.up.Mul3x1(vec32(p.Sub(m.centre).Scale(m.scale)))
}

// Colours returns the colouring that tells the mesh's parts apart.
func (m *Mannequin) Colours() []color.NRGBA { return m.subject.rainbow }

// Body returns the mesh with some positions. Those that are NaN leave a hole.
func (m *Mannequin) Body(points []geom.Vec) *scene.Body {
	body, isWhole := m.subject.body, true
	body.Positions = make([]mgl32.Vec3, len(points))
	for v, p := range points {
		body.Positions[v], isWhole = m.Place(p), isWhole && p.IsFinite()
	}
	if body.IsCloud() { // whose points keep the subject's normals
		body.Normals = rotated(body.Normals, m.up)
	} else {
		body.Normals = m.normals(body.Positions)
	}
	if !isWhole && !body.IsCloud() {
		body.Triangles = slices.DeleteFunc(slices.Clone(body.Triangles), func(t [3]int32) bool { return !scene.IsFinite(areaNormal(body.Positions, t)) })
		body.Coarse = scene.NewCoarse(body.Positions, body.Triangles)
	}
	body.Hollows, body.Shadow = m.subject.hollows(&body), scene.NewShadow(body.Positions)
	return &body
}

func (m *Mannequin) normals(positions []mgl32.Vec3) []mgl32.Vec3 {
	normals := make([]mgl32.Vec3, len(positions))
	for i, t := range m.subject.body.Triangles {
		normal := areaNormal(positions, t)
		if !scene.IsFinite(normal) {
			continue
		}
		if m.inward[i] {
			normal = normal.Mul(-1)
		}
		for _, v := range t {
			normals[v] = normals[v].Add(normal)
		}
	}
	for v, normal := range normals {
		if normal.Len() > 0 {
			normals[v] = normal.Normalize()
		}
	}
	return normals
}

// BodyOf returns another subject on the same stage. move takes its points to the rest positions' frame, and must keep angles.
func (m *Mannequin) BodyOf(other *Subject, move func(geom.Vec) geom.Vec) *scene.Body {
	origin := m.Place(move(other.centre))
	axis := func(direction geom.Vec) mgl32.Vec3 {
		return m.Place(move(other.centre.AddScaled(1/other.scale, direction))).Sub(origin)
	}
	linear := mgl32.Mat3FromCols(axis(geom.Vec{X: 1}), axis(geom.Vec{Y: 1}), axis(geom.Vec{Z: 1}))
	body, scale := other.body, linear.Col(0).Len()
	body.Positions, body.Normals, body.Radii = rotated(body.Positions, linear), rotated(body.Normals, linear.Mul(1/scale)), slices.Clone(body.Radii)
	var object []mgl32.Vec3
	for v := range body.Positions {
		body.Positions[v], body.Radii[v] = body.Positions[v].Add(origin), body.Radii[v]*scale
		if other.isDrawn(v) && (other.clutter == nil || !other.clutter[v]) {
			object = append(object, body.Positions[v])
		}
	}
	body.Shadow = scene.NewShadow(object)
	return &body
}

// Direction returns a camera, not yet framed, that shows much of a body of the mesh from outside.
func (m *Mannequin) Direction(body *scene.Body) scene.Camera {
	if m.subject.open {
		return vantages[floats.MaxIdx(m.subject.rateVantages(m.up, func(int32) bool { return true }))]
	}
	return bestSide(body)
}
