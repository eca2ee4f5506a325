package gui

import (
	"fmt"
	"image"
	"image/color"
	"runtime"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render/scene"
)

// The room that framed shapes leave for the tools above, and for the sentence and the legend below. A presentation's words are larger.
const (
	stageTop, stageBottom                           = 44, 76
	presentedTop, presentedHeading, presentedBottom = 48, 44, 104
)

// stageBench is what the stage uses of the workbench.
type stageBench interface {
	Brush(layout view.Layout, centre view.Vertex, radius float32)
	Cameras() [2]scene.Camera
	ClickLandmark(vertex view.Vertex) bool
	Counterpart(of view.Vertex) (view.Vertex, bool)
	DragLandmark(end view.LandmarkEnd)
	DropPendingEnd()
	EndLandmarkDrag()
	Fail(err error)
	Frame(layout view.Layout) *scene.Frame
	FrontVertexAt(layout view.Layout, x, y float32) (view.Vertex, bool)
	Has(vertex view.Vertex) bool
	HasShape() bool
	LandmarkAt(layout view.Layout, x, y float32) *view.LandmarkEnd
	Legend() view.Legend
	Locate(layout view.Layout, vertex view.Vertex) (spot scene.Spot, inPane, hidden bool)
	Matching() bool
	Measured() float64
	MoveCamera(side session.Side, move func(scene.Camera) scene.Camera)
	NextWorstRegion() bool
	OrbitPick()
	Panes(layout view.Layout) []scene.Pane
	PendingEnd() *view.Vertex
	RemoveLandmark(index int)
	Say(message string)
	SetPick(vertex *view.Vertex)
	Split() float32
	Titles() session.Titles
	VertexAt(layout view.Layout, x, y float32) (view.Vertex, bool)
	Working() string
}

// stage shows a pair of shapes.
type stage struct {
	widget.BaseWidget
	*viewport
	bench      stageBench
	presenting bool

	// rings mark the vertex under the pointer and its counterpart. They are Fyne's, so hovering costs no frame.
	rings [2]*canvas.Circle
	brush *canvas.Circle

	pointer pointer
	tool    tool
	// hovered is the vertex under the pointer.
	hovered *view.Vertex
}

func newStage(k *kit, g *graphics, bench stageBench) *stage {
	s := &stage{bench: bench}
	s.viewport = newViewport(k, g, s, bench.Fail)
	for side := range s.rings {
		s.rings[side] = &canvas.Circle{StrokeWidth: 2, Hidden: true}
	}
	s.brush = &canvas.Circle{StrokeWidth: 2, Hidden: true}
	s.ExtendBaseWidget(s)
	return s
}

func (s *stage) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(s.raster, container.NewWithoutLayout(s.rings[0], s.rings[1], s.brush)))
}

func (s *stage) layout() view.Layout {
	scale := float32(s.pixels.X) / max(s.Size().Width, 1)
	top, bottom := float32(stageTop), float32(stageBottom)
	if s.presenting {
		top, bottom = float32(presentedTop+presentedHeading*indexOf(s.bench.Titles().Heading != "")), presentedBottom
	}
	return view.Layout{Size: s.pixels, Top: int(top * scale), Bottom: int(bottom * scale), Scale: scale}
}

// newsInterval returns the least time between two showings of a running match: longer if the processor has to draw it.
func (s *stage) newsInterval() time.Duration {
	// One showing takes about a tenth of this, on one core.
	const coreTime = 1500 * time.Millisecond
	if !s.software {
		return 0
	}
	return coreTime / time.Duration(runtime.GOMAXPROCS(0))
}

func (s *stage) isSparing() bool { return s.software && s.bench.Matching() }

func (s *stage) isDragging() bool { return s.pointer.dragging }

// update starts a frame if the picture is out of date.
func (s *stage) update() {
	if !s.canDraw() {
		return
	}
	s.placeRings()
	s.placeBrush()
	if !s.drawing {
		s.show(s.bench.Frame(s.layout()), s.bench.Legend())
	}
}

// busy says why the picture is not yet what was asked for, or is empty.
func (s *stage) busy() string {
	switch measured := s.bench.Measured(); {
	case s.bench.Working() != "" && s.bench.HasShape():
		return s.bench.Working() + "…"
	case measured < 1:
		return fmt.Sprintf("Measuring… %.0f%%", 100*measured)
	case s.overdue:
		return "Drawing…"
	}
	return ""
}

// moved says that the next frame is one of a motion.
func (s *stage) moved() {
	s.pace = scene.Moving
	s.hovered = nil
	s.Changed()
}

func (s *stage) placeRings() {
	if s.hovered != nil && !s.bench.Has(*s.hovered) {
		s.hovered = nil
	}
	var shown [2]bool
	if s.hovered != nil {
		shown[s.hovered.Side] = s.ring(*s.hovered)
		if other, ok := s.bench.Counterpart(*s.hovered); ok {
			shown[other.Side] = s.ring(other)
		}
	}
	for side, ring := range s.rings {
		if !shown[side] && ring.Visible() {
			ring.Hide()
		}
	}
}

// ring marks a vertex, hollow if it is on the far side, and reports whether it is in its pane.
func (s *stage) ring(vertex view.Vertex) bool {
	layout := s.layout()
	spot, inPane, hidden := s.bench.Locate(layout, vertex)
	if !inPane {
		return false
	}
	fill := white
	if hidden {
		fill = translucent(white, 0x50)
	}
	s.showCircle(s.rings[vertex.Side], fyne.NewPos(spot.X/layout.Scale, spot.Y/layout.Scale), 6.5, fill, view.Light.Text)
	return true
}

func (s *stage) showCircle(c *canvas.Circle, centre fyne.Position, radius float32, fill, stroke color.Color) {
	corner := centre.SubtractXY(radius, radius)
	if !c.Hidden && c.Position() == corner && c.FillColor == fill {
		return
	}
	c.FillColor, c.StrokeColor, c.Hidden = fill, stroke, false
	place(c, corner.X, corner.Y, 2*radius, 2*radius)
	// Fyne does not know the window of an object that it has never drawn, so the circle cannot ask for itself.
	s.canvas.Refresh(c)
}

func (s *stage) nextWorst() {
	s.hovered = nil
	found := s.bench.NextWorstRegion()
	if !found && s.bench.Measured() > 0 {
		s.bench.Say("There is no trouble spot")
	}
}

// drawThumbnail draws a pair for the strip, on no ground, so that it suits either look. It may be called from any goroutine.
func (s *stage) drawThumbnail(v *view.Viewer) (image.Image, error) {
	size := image.Pt(int(2*thumbnailSize.Width), int(2*thumbnailSize.Height))
	return picture.Still(s.renderer, v, picture.Options{Size: size, Transparent: true})
}
