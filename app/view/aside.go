package view

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/app/session"
	"kedge/render/scene"
)

// aside is what of a shape takes no part in a match: what the user left out, and clutter. It never changes.
type aside struct {
	mask  []bool
	count int
	// solid is the rest of the shape, and ghost is the part itself with the triangles that touch it.
	solid, ghost *scene.Subset
}

// share returns that of the shape's vertices which are aside. The receiver may be nil.
func (a *aside) share() float64 {
	if a == nil {
		return 0
	}
	return float64(a.count) / float64(len(a.mask))
}

type asideKey struct {
	subject      *Subject
	ignored      *int32
	keepsClutter bool
}

// aside returns nil if all of a side's shape takes part, or if there is no shape.
func (v *Viewer) aside(side session.Side) *aside {
	ignored := v.Session.Ignored(side)
	key := asideKey{v.Subjects[side], identity(ignored), v.Session.Options.KeepClutter}
	return v.asides[side].get(key, func() *aside {
		subject := key.subject
		if subject == nil || len(ignored) == 0 && (subject.clutter == nil || key.keepsClutter) {
			return nil
		}
		a := &aside{mask: make([]bool, subject.size())}
		if !key.keepsClutter {
			copy(a.mask, subject.clutter)
		}
		for _, vertex := range ignored {
			a.mask[vertex] = true
		}
		a.count = len(marked(a.mask))
		a.solid, a.ghost = subject.body.Split(a.mask)
		return a
	})
}

// IsAside reports whether a vertex takes no part in a match.
func (v *Viewer) IsAside(vertex Vertex) bool {
	a := v.aside(vertex.Side)
	return a != nil && a.mask[vertex.Index]
}

// framed returns the points of a side's body that a camera is to frame. The body may be nil.
func (v *Viewer) framed(side session.Side, body *scene.Body) []mgl32.Vec3 {
	// stageRadius is as far out as a camera can see.
	const stageRadius = 3
	if body == nil {
		return nil
	}
	a, subject := v.aside(side), v.Subjects[side]
	var points []mgl32.Vec3
	for vertex, p := range body.Positions {
		if subject.isDrawn(vertex) && (a == nil || !a.mask[vertex]) && p.LenSqr() < stageRadius*stageRadius {
			points = append(points, p)
		}
	}
	if points == nil {
		return body.Positions
	}
	return points
}

// paintAside greys what takes no part in a match, in every view.
func (v *Viewer) paintAside(p *paint) {
	for _, side := range session.Sides {
		a := v.aside(side)
		if a == nil {
			continue
		}
		for vertex, isAside := range a.mask {
			if isAside {
				p.colours[side][vertex] = asideColour
			}
		}
	}
	if v.Mode() != session.Overlay && (v.aside(session.Source) != nil || v.aside(session.Target) != nil) {
		colour := scene.Mix(asideColour, v.Look.Stage, 0.5)
		colour.A = 0xff
		p.legend.add(colour, "ghosted: left out")
	}
}

// ghostAside makes a side's pane see-through where its shape takes no part.
func (v *Viewer) ghostAside(side session.Side, pane *scene.Pane) {
	if a := v.aside(side); a != nil {
		pane.Solid, pane.Ghost = a.solid, a.ghost
	}
}

// without returns a copy of a body in which the marked vertices are nowhere, and their triangles gone.
func without(body scene.Body, mask []bool) *scene.Body {
	coarse := body.Coarse
	body.Coarse = nil // which need not be split
	solid, _ := body.Split(mask)
	body.Coarse = coarse
	body.Positions, body.Triangles = slices.Clone(body.Positions), solid.Triangles
	nan := float32(math.NaN())
	for vertex, isMarked := range mask {
		if isMarked {
			body.Positions[vertex] = mgl32.Vec3{nan, nan, nan}
		}
	}
	return &body
}
