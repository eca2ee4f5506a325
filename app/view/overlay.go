package view

import (
	"image/color"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// ghostTransparency leaves a ghost's form readable, and what lies behind it too.
const ghostTransparency = 0.72

// overlay is what the Overlay view shows: the matched part of the source, where it is and
// laid onto the target, each within the ghost of the whole shape.
type overlay struct {
	inlays [2]*scene.Inlay
	ghosts [2][]color.NRGBA
}

type overlayKey struct {
	paint  *paint
	bodies [2]*scene.Body
}

func (v *Viewer) addOverlay(frame *scene.Frame) {
	if v.Mode() != session.Overlay {
		return
	}
	key := overlayKey{v.paint(), [2]*scene.Body{v.body(session.Source), v.body(session.Target)}}
	o := v.overlays.get(key, func() *overlay {
		o, source := &overlay{}, key.bodies[session.Source]
		laid := v.goal()
		for side, body := range []*scene.Body{v.matchedPart(source, source), v.matchedPart(source, laid)} {
			o.inlays[side] = &scene.Inlay{Body: body, Colors: key.paint.colours[session.Source]}
			o.ghosts[side] = filled(v.Subjects[side].size(), blank)
		}
		return o
	})
	for side := range frame.Panes {
		pane := &frame.Panes[side]
		pane.Inlay, pane.Colors, pane.Transparency = o.inlays[side], o.ghosts[side], max(pane.Transparency, ghostTransparency)
	}
}

// matchedPart returns the source's matched vertices at some places. It leaves out the
// triangles that those places tear, which would be spikes across the picture.
func (v *Viewer) matchedPart(source, places *scene.Body) *scene.Body {
	const longestStep, mostStretch = 0.1, 3
	part := &scene.Body{Positions: slices.Clone(places.Positions), Normals: places.Normals, Radii: source.Radii}
	nan := float32(math.NaN())
	for s, t := range v.Step().Map {
		if t == algo.None {
			part.Positions[s] = mgl32.Vec3{nan, nan, nan}
		}
	}
	growth := float32(1)
	if places != source {
		growth = v.relativeScale(session.Target)
		if v.Session.Options.Partial {
			growth = float32(v.scale() * v.Subjects[session.Target].scale / v.Subjects[session.Source].scale)
		}
		part.Radii = make([]float32, len(source.Radii))
		for s, radius := range source.Radii {
			part.Radii[s] = growth * radius
		}
	}
	holds := func(a, b int32) bool {
		before := growth * source.Positions[a].Sub(source.Positions[b]).Len()
		return part.Positions[a].Sub(part.Positions[b]).Len() <= longestStep+mostStretch*before
	}
	whole := func(triangles [][3]int32) [][3]int32 {
		return slices.DeleteFunc(slices.Clone(triangles), func(t [3]int32) bool { return !holds(t[0], t[1]) || !holds(t[1], t[2]) || !holds(t[2], t[0]) })
	}
	part.Triangles = whole(source.Triangles)
	if c := source.Coarse; c != nil {
		part.Coarse = &scene.Coarse{Vertices: c.Vertices, Triangles: whole(c.Triangles), Spacing: growth * c.Spacing}
	}
	return part
}
