package view

import (
	"context"
	"math"
	"path/filepath"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/render/scene"
)

// insideColour is that of a carried mesh, which no view has.
var insideColour = scene.Hex(0xff8a3d)

// inside keeps what is drawn through the ghosts of the shapes: carried points, or a second mesh.
type inside struct {
	// landed is the content along the map of a step, and carrying is set while the next is worked out.
	landed   memo[landedKey, *landedContent]
	carrying bool
	bodies   [2]memo[contentKey, *scene.Body]
	inlays   [2]memo[inlaidKey, *scene.Inlay]
}

type landedKey struct {
	step stepKey
	load *cargo.Cargo
}

type landedContent struct {
	points []geom.Vec
	// hosts holds the source vertex with which each point moves in a morph, or None.
	hosts    []int32
	mirrored bool
}

type contentKey struct {
	load   *cargo.Cargo
	landed *landedContent
	posed  *scene.Body
}

// inlaidKey has the shape's body as it is morphed.
type inlaidKey struct{ start, end, body *scene.Body }

func (v *Viewer) hasInside() bool { return v.Session.Cargo != nil && v.Session.Cargo.Inside }

// landedInside returns nil without a map, and until the content has been carried along it.
func (v *Viewer) landedInside() *landedContent {
	in, key := &v.inside, landedKey{v.stepKey(), v.Session.Cargo}
	if v.Step() != nil && in.landed.key != key && !in.carrying && !v.Sparing {
		var landed *landedContent
		along, source := v.along(), v.Session.Shapes[session.Source].Geometry
		in.carrying = true
		v.inBackground(func() { landed = carryInside(along, source, key.load.Content()) },
			func() { in.landed, in.carrying = memo[landedKey, *landedContent]{key, landed, true}, false })
	}
	if in.landed.key != key {
		return nil
	}
	return in.landed.value
}

// carryInside returns nil if the map does not fit.
func carryInside(along func() (*transfer.Map, error), source, content *geom.Shape) *landedContent {
	m, err := along()
	if err != nil {
		return nil
	}
	carried, err := m.Inside(context.Background(), content)
	if err != nil {
		return nil
	}
	landed, locator := &landedContent{points: carried.Points, mirrored: carried.Mirrored}, transfer.NewLocator(source)
	for _, p := range content.Points {
		nearest, _ := locator.Closest(p)
		landed.hosts = append(landed.hosts, transfer.NearestVertex(nearest))
	}
	return landed
}

// contentOn returns the content as it stands in a side's pane before any morph. It is nil on the target until it has landed.
func (v *Viewer) contentOn(side session.Side) *scene.Body {
	key := contentKey{load: v.Session.Cargo, posed: v.posed(side)}
	if side == session.Target {
		if key.landed = v.landedInside(); key.landed == nil {
			return nil
		}
	}
	return v.inside.bodies[side].get(key, func() *scene.Body {
		content, rotation := key.load.Content(), v.rotation(side)
		points, isMirrored := content.Points, rotation.Det() < 0
		if key.landed != nil {
			points, isMirrored = key.landed.points, isMirrored != key.landed.mirrored
		}
		body := &scene.Body{Triangles: withoutLostTriangles(&geom.Shape{Points: points, Triangles: content.Triangles}).Triangles}
		for _, p := range points {
			body.Positions = append(body.Positions, rotation.Mul3x1(v.Subjects[side].place(p)))
		}
		const pointRadius = 0.006
		body.Normals, body.Radii = normalsOf(body, isMirrored), filled(len(points), float32(pointRadius))
		return body
	})
}

// normalsOf returns those of a body's triangles. A vertex in none faces the front.
func normalsOf(body *scene.Body, isMirrored bool) []mgl32.Vec3 {
	normals := make([]mgl32.Vec3, len(body.Positions))
	for _, t := range body.Triangles {
		normal := body.Positions[t[1]].Sub(body.Positions[t[0]]).Cross(body.Positions[t[2]].Sub(body.Positions[t[0]]))
		if isMirrored {
			normal = normal.Mul(-1)
		}
		for _, corner := range t {
			normals[corner] = normals[corner].Add(normal)
		}
	}
	for i, normal := range normals {
		normals[i] = mgl32.Vec3{0, 0, 1}
		if normal.Len() > 0 {
			normals[i] = normal.Normalize()
		}
	}
	return normals
}

// inlaid returns the content as a side's pane shows it, or nil.
func (v *Viewer) inlaid(side session.Side) *scene.Inlay {
	key := inlaidKey{start: v.contentOn(side)}
	if side == session.Source && v.morphShare() > 0 {
		key.end, key.body = v.contentOn(session.Target), v.body(side)
	}
	if key.start == nil || key.body != nil && key.end == nil {
		return nil
	}
	return v.inside.inlays[side].get(key, func() *scene.Inlay {
		body := *key.start
		if key.end != nil {
			hosts := v.landedInside().hosts
			body.Positions, body.Normals = v.morphed(key.start, key.end, func(i int) int32 { return max(hosts[i], 0) })
		}
		return &scene.Inlay{Body: &body, Colors: filled(len(body.Positions), insideColour)}
	})
}

// addInside ghosts the shapes, and draws the content through them. The Overlay view has its own ghosts.
func (v *Viewer) addInside(frame *scene.Frame, scale float32) {
	const radius = 6
	if !v.hasInside() || v.Mode() == session.Overlay {
		return
	}
	for _, side := range session.Sides {
		pane := &frame.Panes[side]
		if pane.Body == nil || side == session.Target && v.Step() == nil {
			continue
		}
		pane.Transparency = max(pane.Transparency, ghostTransparency)
		inlay := v.inlaid(side)
		if inlay == nil || v.Session.Cargo.Kind == cargo.Shape {
			pane.Inlay = inlay
			continue
		}
		for i, p := range inlay.Body.Positions {
			if spot := pane.Projector().Spot(p); scene.IsFinite(p) && !pane.IsCutAway(p) && pane.Contains(spot.X, spot.Y) {
				spot.Depth = math.Nextafter32(-1, 0)
				frame.Marks = append(frame.Marks, scene.Mark{At: spot, Radius: radius * scale, Color: LandmarkColour(i)})
			}
		}
	}
}

// noteInside names the content in a legend.
func (v *Viewer) noteInside(legend *Legend) {
	switch name := filepath.Base(v.Session.Cargo.Path); {
	case v.Mode() == session.Overlay:
	case v.Session.Cargo.Kind == cargo.Shape:
		legend.add(insideColour, name)
	default:
		legend.add(LandmarkColour(0), "dots: "+name)
	}
}
