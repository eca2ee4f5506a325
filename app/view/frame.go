package view

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// Layout places the shapes in a picture.
type Layout struct {
	Size image.Point
	// Top and Bottom are the pixels kept for text, which framed shapes stay clear of.
	Top, Bottom int
	// Scale is the pixels to a unit of marks and lines.
	Scale float32
}

// Panes returns the source's pane and the target's, without colours: enough for picking.
func (v *Viewer) Panes(layout Layout) []scene.Pane {
	cameras, panes := v.Cameras(), make([]scene.Pane, 2)
	edges := [3]int{0, int(v.Split() * float32(layout.Size.X)), layout.Size.X}
	for _, side := range session.Sides {
		pane := v.pane(side, cameras[side])
		pane.Rect, pane.Top, pane.Bottom = image.Rect(edges[side], 0, edges[side+1], layout.Size.Y), layout.Top, layout.Bottom
		panes[side] = pane
	}
	return panes
}

// pane shows a side's body with the display's settings, and has no place yet.
func (v *Viewer) pane(side session.Side, camera scene.Camera) scene.Pane {
	settings := &v.Session.View
	pane := scene.Pane{
		Camera: camera, Body: v.body(side), Wireframe: settings.Wireframe, Orthographic: settings.Orthographic,
		Transparency: float32(settings.Transparency), PointScale: float32(settings.PointSize), Cut: v.cutPlane(side, camera),
	}
	v.ghostAside(side, &pane)
	return pane
}

type spanKey struct {
	body      *scene.Body
	direction mgl32.Vec3
}

// cutPlane returns the plane that takes the chosen share of a body's depth away.
func (v *Viewer) cutPlane(side session.Side, camera scene.Camera) mgl32.Vec4 {
	settings, key := &v.Session.View, spanKey{v.body(side), camera.Back()}
	if settings.Cut == 0 || key.body == nil {
		return mgl32.Vec4{}
	}
	switch settings.CutFrom {
	case session.FromFront:
		key.direction = mgl32.Vec3{0, 0, 1}
	case session.FromSide:
		key.direction = mgl32.Vec3{1, 0, 0}
	case session.FromTop:
		key.direction = mgl32.Vec3{0, 1, 0}
	}
	span := v.spans[side].get(key, func() [2]float32 {
		low, high := scene.Bounds(v.framed(side, key.body), mgl32.Mat3FromRows(key.direction, key.direction, key.direction))
		return [2]float32{low[0], high[0]}
	})
	return key.direction.Mul(-1).Vec4(span[1] - float32(settings.Cut)*(span[1]-span[0]))
}

// Frame returns the picture of the session as it is now.
func (v *Viewer) Frame(layout Layout) *scene.Frame {
	frame := &scene.Frame{Size: layout.Size, Background: color.RGBA(v.Look.Stage), Panes: v.Panes(layout)}
	p := v.paint()
	for side := range frame.Panes {
		frame.Panes[side].Colors, frame.Panes[side].Checker = p.colours[side], p.checker[side]
		frame.Panes[side].Skin = v.skin(session.Side(side))
	}
	v.quantities[v.Mode()].decorate(frame, layout.Scale)
	v.addInside(frame, layout.Scale)
	v.addLines(frame, layout.Scale)
	v.addDivider(frame, layout.Scale)
	v.addCargoMarks(frame, layout.Scale)
	v.addMarks(frame, layout.Scale)
	return frame
}

// addDivider parts the panes once a shape reaches the edge between them, where the two would seem one.
func (v *Viewer) addDivider(frame *scene.Frame, scale float32) {
	edge := float32(frame.Panes[session.Target].Rect.Min.X)
	reaches := func(side session.Side) bool {
		pane := &frame.Panes[side]
		if pane.Body == nil || v.Session.View.Cameras[side].IsZero() {
			return false
		}
		projector := pane.Projector()
		return slices.ContainsFunc(v.Subjects[side].dots, func(d dot) bool {
			return (projector.Spot(pane.Body.Positions[d.vertex]).X > edge) == (side == session.Source)
		})
	}
	if reaches(session.Source) || reaches(session.Target) {
		top, bottom := scene.Spot{X: edge, Depth: -0.999}, scene.Spot{X: edge, Y: float32(frame.Size.Y), Depth: -0.999}
		frame.Lines = append(frame.Lines,
			scene.Line{From: top, To: bottom, Width: 6 * scale, Color: v.Look.Stage},
			scene.Line{From: top, To: bottom, Width: 2 * scale, Color: scene.Mix(v.Look.Muted, v.Look.Stage, 0.3)})
	}
}

func (v *Viewer) addLines(frame *scene.Frame, scale float32) {
	step, wanted := v.Step(), v.Session.View.Lines
	if step == nil || wanted == 0 {
		return
	}
	dot := mgl32.Clamp(30/float32(math.Sqrt(float64(wanted))), 2, 4.5) // smaller where they crowd
	for _, s := range v.Subjects[session.Source].spread() {
		t := step.Map[s]
		if t == algo.None {
			continue
		}
		from, fromShown := frame.Panes[session.Source].Above(s, 8*scale)
		to, toShown := frame.Panes[session.Target].Above(t, 8*scale)
		if fromShown && toShown {
			colour := v.Subjects[session.Target].rainbow[t]
			if v.isSteady(session.Source) {
				colour = v.Subjects[session.Source].rainbow[s]
			}
			if !v.Look.Dark {
				colour = scene.Mix(colour, v.Look.Text, 0.25)
			}
			colour.A = 0xd0
			frame.Lines = append(frame.Lines, scene.Line{From: from, To: to, Width: 1.3 * scale, Color: colour, Dot: dot * scale})
		}
		wanted--
		if wanted == 0 {
			return
		}
	}
}

func (v *Viewer) addMarks(frame *scene.Frame, scale float32) {
	mark := func(side session.Side, vertex int32, radius float32, colour color.NRGBA) {
		if vertex == algo.None {
			return
		}
		if spot, shown := frame.Panes[side].Above(vertex, 3*radius*scale); shown {
			frame.Marks = append(frame.Marks, scene.Mark{At: spot, Radius: radius * scale, Color: colour})
		}
	}
	for _, end := range v.landmarkEnds() {
		if spot, shown := frame.Panes[end.Side].Above(end.Index, 3*landmarkRadius*scale); shown {
			frame.Marks = append(frame.Marks, scene.Mark{
				At: spot, Radius: landmarkRadius * scale, Color: LandmarkColour(end.Landmark), Label: strconv.Itoa(end.Landmark + 1),
			})
		}
	}
	if v.Picked == nil {
		return
	}
	ends := v.ends(*v.Picked)
	if step := v.Step(); step != nil && ends[session.Source] != algo.None {
		for _, c := range step.CandidatesOf(ends[session.Source]) {
			if c.Weight > 0 {
				mark(session.Target, c.Target, 3.5+3*float32(math.Sqrt(float64(min(c.Weight, 1)))), candidateColour)
			}
		}
	}
	for _, side := range session.Sides {
		mark(side, ends[side], 7, PickColour)
	}
}

// pickReach is how far off a shape, in units of Layout.Scale, a click still hits it.
const pickReach = 8

// VertexAt returns the vertex under a pixel. It looks through what is left out, unless there is nothing else.
func (v *Viewer) VertexAt(layout Layout, x, y float32) (Vertex, bool) {
	for side, pane := range v.Panes(layout) {
		index, found := pane.Pick(x, y, pickReach*layout.Scale)
		if !found && pane.Solid != nil {
			pane.Solid = nil
			index, found = pane.Pick(x, y, pickReach*layout.Scale)
		}
		if found {
			return Vertex{session.Side(side), index}, true
		}
	}
	return Vertex{}, false
}

// FrontVertexAt returns the nearest vertex under a pixel, whether it is left out or not.
func (v *Viewer) FrontVertexAt(layout Layout, x, y float32) (Vertex, bool) {
	for side, pane := range v.Panes(layout) {
		pane.Solid = nil
		if index, found := pane.Pick(x, y, pickReach*layout.Scale); found {
			return Vertex{session.Side(side), index}, true
		}
	}
	return Vertex{}, false
}

// Locate returns where a vertex appears, whether that is in its pane, and whether its shape hides it.
func (v *Viewer) Locate(layout Layout, vertex Vertex) (spot scene.Spot, inPane, hidden bool) {
	pane := v.Panes(layout)[vertex.Side]
	spot, inPane = pane.Above(vertex.Index, 0)
	if front, found := pane.Pick(spot.X, spot.Y, 0); found {
		hidden = pane.Body.Positions[front].Sub(pane.Body.Positions[vertex.Index]).Len() > 0.02+4*pane.Body.Radii[front]
	}
	return spot, inPane, hidden
}

// Portrait returns a picture of one shape alone, on no ground.
func (v *Viewer) Portrait(side session.Side, size image.Point) *scene.Frame {
	pane := v.pane(side, v.Cameras()[side])
	pane.Rect, pane.Colors, pane.Skin = image.Rectangle{Max: size}, v.paint().colours[side], v.skin(side)
	return &scene.Frame{Size: size, Panes: []scene.Pane{pane}}
}
