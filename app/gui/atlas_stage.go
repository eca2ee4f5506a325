package gui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render/scene"
)

// atlasStage shows an atlas's mean, one of its shapes or the gallery, and takes the clicks on them.
type atlasStage struct {
	widget.BaseWidget
	*viewport
	atlas *workbench.Atlas
	// placing makes a click add a landmark.
	placing bool

	pointer pointer
	// grabbed is the landmark under a press, and overLandmark is set while the pointer is on one.
	grabbed      int
	overLandmark bool
}

func newAtlasStage(k *kit, g *graphics, atlas *workbench.Atlas, report func(error)) *atlasStage {
	s := &atlasStage{atlas: atlas}
	s.viewport = newViewport(k, g, s, report)
	s.ExtendBaseWidget(s)
	return s
}

func (s *atlasStage) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.raster) }

func (s *atlasStage) layout() view.Layout {
	scale := float32(s.pixels.X) / max(s.Size().Width, 1)
	return view.Layout{Size: s.pixels, Top: int(stageTop * scale), Bottom: int(stageBottom * scale), Scale: scale}
}

func (s *atlasStage) update() {
	if s.canDraw() && !s.drawing {
		s.atlas.Look = s.look
		s.show(s.atlas.Frame(s.layout()), s.atlas.Legend())
	}
}

func (s *atlasStage) isDragging() bool { return s.pointer.dragging }

func (s *atlasStage) isSparing() bool { return s.software && s.atlas.Progress() != nil }

func (s *atlasStage) pixel(at fyne.Position) image.Point {
	scale := s.layout().Scale
	return image.Pt(int(at.X*scale), int(at.Y*scale))
}

func (s *atlasStage) landmarkAt(at fyne.Position) int {
	layout := s.layout()
	return s.atlas.LandmarkAt(layout, at.X*layout.Scale, at.Y*layout.Scale)
}

func (s *atlasStage) hitAt(at fyne.Position) (exhibit.Hit, bool) {
	layout := s.layout()
	return s.atlas.HitAt(layout, at.X*layout.Scale, at.Y*layout.Scale)
}

func (s *atlasStage) moveCamera(move cameraMove) {
	s.atlas.MoveCamera(move)
	s.pace = scene.Moving
	s.Changed()
}

func (s *atlasStage) MouseDown(event *desktop.MouseEvent) {
	p := &s.pointer
	p.last, p.right, p.flipped = event.Position, event.Button == desktop.MouseButtonSecondary, s.atlas.Camera().IsUpsideDown()
	switch s.grabbed = s.landmarkAt(event.Position); {
	case event.Button != desktop.MouseButtonPrimary || event.Modifier&fyne.KeyModifierShift != 0:
		p.gesture = panning
	case s.grabbed != exhibit.None:
		p.gesture = movingLandmark
	default:
		p.gesture = orbiting
	}
}

func (s *atlasStage) MouseUp(*desktop.MouseEvent) { s.DragEnd() }

func (s *atlasStage) Dragged(event *fyne.DragEvent) { s.drag(event.Position) }

func (s *atlasStage) DragEnd() {
	s.finishDrag()
	s.pointer.right, s.pointer.dragging = false, false
	s.atlas.EndDrag()
	s.Changed()
}

func (s *atlasStage) drag(to fyne.Position) {
	p, layout := &s.pointer, s.layout()
	by := to.Subtract(p.last)
	p.last, p.dragging = to, true
	switch p.gesture {
	case panning:
		s.moveCamera(pan(by, s.atlas.PaneAt(layout, s.pixel(to)), layout.Scale))
	case movingLandmark:
		if hit, found := s.hitAt(to); found && s.grabbed < len(s.atlas.Landmarks.List) { // a key may have deleted it meanwhile
			s.atlas.DragLandmark(s.grabbed, hit)
			s.sliding()
			s.Changed()
		}
	default:
		s.moveCamera(orbit(by, p.flipped))
	}
}

func (s *atlasStage) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

func (s *atlasStage) MouseMoved(event *desktop.MouseEvent) {
	if s.pointer.right {
		s.drag(event.Position)
		return
	}
	s.overLandmark = s.landmarkAt(event.Position) != exhibit.None
}

func (s *atlasStage) MouseOut() {
	if s.pointer.right {
		s.DragEnd()
	}
}

func (s *atlasStage) Tapped(event *fyne.PointEvent) {
	a, double := s.atlas, s.pointer.click(event.Position)
	cells := a.Cells(s.layout())
	cell := slices.IndexFunc(cells, func(c exhibit.Cell) bool { return s.pixel(event.Position).In(c.Rect) })
	switch hit, found := s.hitAt(event.Position); {
	case cell >= 0:
		if a.Current = cells[cell].Specimen; double {
			a.Show = exhibit.Shape
		}
	case s.placing && found:
		a.PlaceLandmark(hit)
		s.placing = false
	default:
		a.Selected = s.landmarkAt(event.Position)
	}
	s.Changed()
}

func (s *atlasStage) Scrolled(event *fyne.ScrollEvent) {
	layout := s.layout()
	s.moveCamera(zoom(event, s.atlas.PaneAt(layout, s.pixel(event.Position)), layout.Scale))
}

func (s *atlasStage) Cursor() desktop.Cursor {
	switch {
	case s.placing:
		return desktop.CrosshairCursor
	case s.overLandmark:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// setPlacing leaves the gallery, where no click reaches a surface.
func (s *atlasStage) setPlacing(on bool) {
	if s.placing = on; on && s.atlas.Show == exhibit.Gallery {
		s.atlas.Show = exhibit.Mean
	}
}

// instruction says what can be done on the stage.
func (s *atlasStage) instruction() string {
	switch a := s.atlas; {
	case a.Show == exhibit.Gallery:
		return "Drag to turn all shapes. Double-click one to see it alone."
	case s.placing && a.IsMissing():
		return "Click the place of the selected landmark, which this shape lacks."
	case s.placing:
		return "Click a place. The new landmark appears on all shapes."
	case a.Show == exhibit.Mean:
		return "Drag through the plot, or move a slider, to deform the mean. Click a dot to see its shape."
	case len(a.Landmarks.List) > 0:
		return "Drag a landmark to correct it, or press Enter to accept it. N goes to the next doubtful one."
	}
	return "The arrow keys go through the shapes. L places a landmark."
}
