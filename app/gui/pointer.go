package gui

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"kedge/app/session"
	"kedge/app/view"
)

// tool is what the left button does on a shape.
type tool int

const (
	pickTool tool = iota
	brushTool
	landmarkTool
)

type gesture int

const (
	orbiting gesture = iota
	panning
	brushing
	movingLandmark
)

// pointer is the state of a press.
type pointer struct {
	side    session.Side
	gesture gesture
	// right is set while the right button is down; Fyne reports no drags for it.
	right, dragging bool
	last            fyne.Position
	// at is where the pointer is, if it is inside the stage.
	at     fyne.Position
	inside bool
	// grabbed is the landmark under a press, and flipped is set if the press found the camera upside down.
	grabbed *view.LandmarkEnd
	flipped bool

	clicked   time.Time
	clickedAt fyne.Position
	// brushSteps is how often the brush was made larger.
	brushSteps float64
}

func (p *pointer) brushRadius() float32 { return 18 * float32(math.Pow(1.3, p.brushSteps)) }

func distance(a, b fyne.Position) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func (s *stage) sideAt(at fyne.Position) session.Side {
	return session.Side(indexOf(at.X >= s.Size().Width*s.bench.Split()))
}

func (s *stage) vertexAt(at fyne.Position) *view.Vertex {
	layout := s.layout()
	pick := s.bench.VertexAt
	if s.tool == brushTool { // which must reach what is left out, to take it back
		pick = s.bench.FrontVertexAt
	}
	if vertex, found := pick(layout, at.X*layout.Scale, at.Y*layout.Scale); found {
		return &vertex
	}
	return nil
}

func (s *stage) landmarkAt(at fyne.Position) *view.LandmarkEnd {
	layout := s.layout()
	return s.bench.LandmarkAt(layout, at.X*layout.Scale, at.Y*layout.Scale)
}

// deleteLandmark deletes the one under the pointer.
func (s *stage) deleteLandmark() {
	if end := s.landmarkAt(s.pointer.at); end != nil && s.pointer.inside {
		s.bench.RemoveLandmark(end.Landmark)
	}
}

func (s *stage) MouseDown(event *desktop.MouseEvent) {
	p := &s.pointer
	p.side, p.last, p.right = s.sideAt(event.Position), event.Position, event.Button == desktop.MouseButtonSecondary
	p.grabbed, p.flipped = s.landmarkAt(event.Position), s.bench.Cameras()[p.side].IsUpsideDown()
	switch {
	case event.Button != desktop.MouseButtonPrimary || event.Modifier&fyne.KeyModifierShift != 0:
		p.gesture = panning
	case s.tool == brushTool && s.vertexAt(event.Position) != nil:
		p.gesture = brushing
		s.drag(event.Position)
	case s.tool == landmarkTool && p.grabbed != nil:
		p.gesture = movingLandmark
	default:
		p.gesture = orbiting
	}
}

func (s *stage) MouseUp(*desktop.MouseEvent) { s.DragEnd() }

func (s *stage) Dragged(event *fyne.DragEvent) { s.drag(event.Position) }

func (s *stage) DragEnd() {
	s.finishDrag()
	s.pointer.right, s.pointer.dragging = false, false
	s.bench.EndLandmarkDrag()
}

func (s *stage) drag(to fyne.Position) {
	p, bench, layout := &s.pointer, s.bench, s.layout()
	from, by := p.last, to.Subtract(p.last)
	p.last, p.at, p.dragging = to, to, true
	switch p.gesture {
	case orbiting:
		bench.MoveCamera(p.side, orbit(by, p.flipped))
		s.moved()
	case panning:
		bench.MoveCamera(p.side, pan(by, bench.Panes(layout)[p.side], layout.Scale))
		s.moved()
	case movingLandmark:
		if vertex := s.vertexAt(to); vertex != nil && vertex.Side == p.grabbed.Side {
			bench.DragLandmark(view.LandmarkEnd{Vertex: *vertex, Landmark: p.grabbed.Landmark})
			s.hovered = nil
			s.sliding()
			s.Changed()
		}
	case brushing:
		// Dabs along the way leave no gaps in a quick stroke.
		dabs := min(int(float32(distance(from, to))/p.brushRadius())+1, 12)
		for i := 1; i <= dabs; i++ {
			share := float32(i) / float32(dabs)
			if vertex := s.vertexAt(from.AddXY(by.X*share, by.Y*share)); vertex != nil && vertex.Side == p.side {
				bench.Brush(layout, *vertex, p.brushRadius()*layout.Scale)
			}
		}
		s.hovered = nil
		s.Changed()
	}
}

func (s *stage) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

func (s *stage) MouseMoved(event *desktop.MouseEvent) {
	if s.pointer.right {
		s.drag(event.Position)
		return
	}
	s.pointer.at, s.pointer.inside = event.Position, true
	s.hovered = s.vertexAt(event.Position)
	s.Changed()
}

func (s *stage) MouseOut() {
	if s.pointer.right {
		s.DragEnd()
	}
	s.pointer.inside, s.hovered = false, nil
	s.Changed()
}

// placeBrush shows the brush's circle round the pointer, for as long as that is the tool.
func (s *stage) placeBrush() {
	if p := &s.pointer; s.tool == brushTool && p.inside {
		s.showCircle(s.brush, p.at, p.brushRadius(), translucent(white, 0x48), s.look.Accent)
	} else if s.brush.Visible() {
		s.brush.Hide()
	}
}

// click reports whether one is the second of a double click. Fyne would hold back every single one to wait for that.
func (p *pointer) click(at fyne.Position) (isDouble bool) {
	isDouble = at == p.clickedAt && time.Since(p.clicked) < fyne.CurrentApp().Driver().DoubleTapDelay()
	p.clicked, p.clickedAt = time.Now(), at
	return isDouble
}

func (s *stage) Tapped(event *fyne.PointEvent) {
	double := s.pointer.click(event.Position)
	switch vertex := s.vertexAt(event.Position); {
	case s.tool == pickTool:
		s.bench.SetPick(vertex)
		if double {
			s.bench.OrbitPick()
			s.hovered = nil
		}
	case s.tool == landmarkTool && vertex != nil:
		s.bench.ClickLandmark(*vertex)
	}
	s.Changed()
}

// Scrolled zooms about the pointer.
func (s *stage) Scrolled(event *fyne.ScrollEvent) {
	layout, side := s.layout(), s.sideAt(event.Position)
	s.bench.MoveCamera(side, zoom(event, s.bench.Panes(layout)[side], layout.Scale))
	s.moved()
}

func (s *stage) Cursor() desktop.Cursor {
	if s.tool == landmarkTool {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (s *stage) setTool(t tool) {
	s.tool = t
	s.bench.DropPendingEnd()
}

// resizeBrush makes the brush larger by some steps, or smaller.
func (s *stage) resizeBrush(steps float64) {
	s.pointer.brushSteps = min(max(s.pointer.brushSteps+steps, -5), 7)
	s.Changed()
}

// instruction says what the tool wants next, or is empty.
func (s *stage) instruction() string {
	switch pending := s.bench.PendingEnd(); {
	case s.tool == landmarkTool && pending != nil:
		return "Now click the same place on the " + pending.Side.Other().String() + "."
	case s.tool == landmarkTool:
		return "Click a place on one shape, then the same place on the other. Drag a landmark to move it. Match again to use them."
	case s.tool == brushTool:
		return "Drag over a shape to see where that region lands; E leaves it out of the match. - and + size the brush; Escape clears the region."
	}
	return ""
}
