package gui

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/render/scene"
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
)

const (
	radiansPerUnit = 0.008
	zoomPerUnit    = 0.012
)

// pointer is the state of a press.
type pointer struct {
	side    session.Side
	gesture gesture
	// right is set while the right button is down; Fyne reports no drags for it.
	right, dragging bool
	last            fyne.Position

	clicked   time.Time
	clickedAt fyne.Position
	// brushSteps is how often the brush was made larger.
	brushSteps float64
}

func (p *pointer) brushRadius() float32 { return 18 * float32(math.Pow(1.3, p.brushSteps)) }

func (s *stage) sideAt(at fyne.Position) session.Side {
	return session.Side(indexOf(at.X >= s.Size().Width*s.window.bench.Split()))
}

func (s *stage) vertexAt(at fyne.Position) *view.Vertex {
	layout := s.layout()
	if vertex, found := s.window.bench.VertexAt(layout, at.X*layout.Scale, at.Y*layout.Scale); found {
		return &vertex
	}
	return nil
}

func (s *stage) MouseDown(event *desktop.MouseEvent) {
	p := &s.pointer
	p.side, p.last, p.right = s.sideAt(event.Position), event.Position, event.Button == desktop.MouseButtonSecondary
	switch {
	case event.Button != desktop.MouseButtonPrimary || event.Modifier&fyne.KeyModifierShift != 0:
		p.gesture = panning
	case s.window.tool == brushTool && s.vertexAt(event.Position) != nil:
		p.gesture = brushing
		s.drag(event.Position)
	default:
		p.gesture = orbiting
	}
}

func (s *stage) MouseUp(*desktop.MouseEvent) { s.DragEnd() }

func (s *stage) Dragged(event *fyne.DragEvent) { s.drag(event.Position) }

func (s *stage) DragEnd() {
	if s.pointer.dragging && s.drawn != nil && s.drawn.Pace != scene.Still {
		s.finishLater(s.drawn)
	}
	s.pointer.right, s.pointer.dragging = false, false
}

func (s *stage) drag(to fyne.Position) {
	p, bench, layout := &s.pointer, s.window.bench, s.layout()
	from, by := p.last, to.Subtract(p.last)
	p.last, p.dragging = to, true
	switch p.gesture {
	case orbiting:
		bench.MoveCamera(p.side, func(c scene.Camera) scene.Camera { return c.Orbit(-by.X*radiansPerUnit, by.Y*radiansPerUnit) })
		s.moved()
	case panning:
		length := bench.Panes(layout)[p.side].UnitsPerPixel() * layout.Scale
		bench.MoveCamera(p.side, func(c scene.Camera) scene.Camera { return c.Pan(by.X*length, -by.Y*length) })
		s.moved()
	case brushing:
		// Dabs along the way leave no gaps in a quick stroke.
		dabs := min(int(float32(math.Hypot(float64(by.X), float64(by.Y)))/p.brushRadius())+1, 12)
		for i := 1; i <= dabs; i++ {
			share := float32(i) / float32(dabs)
			if vertex := s.vertexAt(from.AddXY(by.X*share, by.Y*share)); vertex != nil && vertex.Side == p.side {
				bench.Brush(layout, *vertex, p.brushRadius()*layout.Scale)
			}
		}
		s.showBrush(to)
		s.window.hovered = nil
		s.window.Changed()
	}
}

func (s *stage) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

func (s *stage) MouseMoved(event *desktop.MouseEvent) {
	if s.pointer.right {
		s.drag(event.Position)
		return
	}
	s.showBrush(event.Position)
	s.window.hovered = s.vertexAt(event.Position)
	s.window.Changed()
}

func (s *stage) MouseOut() {
	if s.pointer.right {
		s.DragEnd()
	}
	s.brush.Hide()
	s.window.hovered = nil
	s.window.Changed()
}

func (s *stage) showBrush(at fyne.Position) {
	if accent := s.window.look.Accent; s.window.tool == brushTool {
		showCircle(s.brush, at, s.pointer.brushRadius(), translucent(accent, 0x20), accent)
	}
}

// Tapped tells a double click by itself, as Fyne would hold back every single one to wait for it.
func (s *stage) Tapped(event *fyne.PointEvent) {
	w, p := s.window, &s.pointer
	double := event.Position == p.clickedAt && time.Since(p.clicked) < w.app.Driver().DoubleTapDelay()
	p.clicked, p.clickedAt = time.Now(), event.Position
	switch vertex := s.vertexAt(event.Position); {
	case w.tool == pickTool:
		if w.bench.Picked = vertex; double {
			w.bench.OrbitPick()
			w.hovered = nil
		}
	case w.tool == landmarkTool && vertex != nil:
		if w.bench.ClickLandmark(*vertex) {
			w.bench.Edited()
		}
	}
	w.Changed()
}

// Scrolled zooms about the pointer.
func (s *stage) Scrolled(event *fyne.ScrollEvent) {
	layout, side := s.layout(), s.sideAt(event.Position)
	pane := s.window.bench.Panes(layout)[side]
	centre := pane.Projector().Spot(pane.Camera.Centre)
	right := (event.Position.X*layout.Scale - centre.X) * pane.UnitsPerPixel()
	up := (centre.Y - event.Position.Y*layout.Scale) * pane.UnitsPerPixel()
	factor := float32(math.Exp(zoomPerUnit * float64(min(max(event.Scrolled.DY, -50), 50))))
	s.window.bench.MoveCamera(side, func(c scene.Camera) scene.Camera {
		zoomed := c.Zoom(factor)
		shift := zoomed.Extent[0]/c.Extent[0] - 1
		return zoomed.Pan(right*shift, up*shift)
	})
	s.moved()
}

func (s *stage) Cursor() desktop.Cursor {
	if s.window.tool == landmarkTool {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (w *window) setTool(t tool) {
	w.tool, w.bench.Pending = t, nil
	w.stage.brush.Hide()
}
