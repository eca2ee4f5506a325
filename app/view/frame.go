package view

import (
	"image"
	"image/color"
	"math"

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
		panes[side] = scene.Pane{
			Rect:   image.Rect(edges[side], 0, edges[side+1], layout.Size.Y),
			Top:    layout.Top,
			Bottom: layout.Bottom,
			Camera: cameras[side], Body: v.body(side), Wireframe: v.Session.View.Wireframe,
		}
	}
	return panes
}

// Frame returns the picture of the session as it is now.
func (v *Viewer) Frame(layout Layout) *scene.Frame {
	frame := &scene.Frame{Size: layout.Size, Background: color.RGBA(v.Look.Stage), Panes: v.Panes(layout)}
	p := v.paint()
	for side := range frame.Panes {
		frame.Panes[side].Colors, frame.Panes[side].Checker = p.colours[side], p.checker[side]
	}
	v.addLines(frame, layout.Scale)
	v.addMarks(frame, layout.Scale)
	return frame
}

func (v *Viewer) addLines(frame *scene.Frame, scale float32) {
	step, wanted := v.Step(), v.Session.View.Lines
	if step == nil || wanted == 0 {
		return
	}
	for _, s := range v.Subjects[session.Source].spread() {
		t := step.Map[s]
		if t == algo.None {
			continue
		}
		from, fromShown := frame.Panes[session.Source].Above(s, 4*scale)
		to, toShown := frame.Panes[session.Target].Above(t, 4*scale)
		if fromShown && toShown {
			colour := v.Subjects[session.Target].rainbow[t]
			if !v.Look.Dark {
				colour = scene.Mix(colour, v.Look.Text, 0.25)
			}
			colour.A = 0xd0
			frame.Lines = append(frame.Lines, scene.Line{From: from, To: to, Width: 1.3 * scale, Color: colour})
		}
		if wanted--; wanted == 0 {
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
	landmarks := v.Session.Options.Landmarks
	for i, l := range landmarks {
		mark(session.Source, l.Source, 8, LandmarkColour(i))
		mark(session.Target, l.Target, 8, LandmarkColour(i))
	}
	if v.Pending != nil {
		mark(v.Pending.Side, v.Pending.Index, 8, LandmarkColour(len(landmarks)))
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

// VertexAt returns the vertex under a pixel.
func (v *Viewer) VertexAt(layout Layout, x, y float32) (Vertex, bool) {
	for side, pane := range v.Panes(layout) {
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
