package gui

import (
	"errors"
	"image"
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/app/internal/guard"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render"
	"kedge/render/scene"
)

// The room that framed shapes leave for the names above and the legend below.
const (
	stageTop    = 44
	stageBottom = 40
)

// settleTime is how long a picture must stay before it is drawn again with smooth edges.
const settleTime = 200 * time.Millisecond

const slowFrame = 100 * time.Millisecond

// stage shows the shapes. It draws only when the picture changes, one frame at a time,
// so that a slow renderer skips states and never lags behind the pointer.
type stage struct {
	widget.BaseWidget
	*kit
	bench *workbench.Workbench
	// renderer is nil until Fyne runs.
	renderer *render.Renderer

	raster *canvas.Raster
	// rings mark the vertex under the pointer and its counterpart. They are Fyne's, so hovering costs no frame.
	rings [2]*canvas.Circle
	brush *canvas.Circle

	// pixels is the size that Fyne last asked for.
	pixels  image.Point
	picture image.Image
	drawn   *scene.Frame
	drawing bool
	// pace is that of the next frame.
	pace   scene.Pace
	settle *time.Timer
	// slow is set while frames with every vertex take too long to follow a slider.
	slow, hasFailed bool

	pointer pointer
	tool    tool
	// hovered is the vertex under the pointer.
	hovered *view.Vertex
}

func newStage(k *kit, bench *workbench.Workbench) *stage {
	s := &stage{kit: k, bench: bench, picture: image.NewRGBA(image.Rect(0, 0, 1, 1)), pace: scene.Changing}
	s.raster = canvas.NewRaster(func(width, height int) image.Image {
		if size := image.Pt(width, height); size != s.pixels {
			s.pixels = size
			s.Changed()
		}
		return s.picture
	})
	s.raster.ScaleMode = canvas.ImageScalePixels
	for side := range s.rings {
		s.rings[side] = &canvas.Circle{StrokeWidth: 2, Hidden: true}
	}
	s.brush = &canvas.Circle{StrokeWidth: 1.5, Hidden: true}
	s.ExtendBaseWidget(s)
	return s
}

func (s *stage) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(s.raster, container.NewWithoutLayout(s.rings[0], s.rings[1], s.brush)))
}

func (s *stage) layout() view.Layout {
	scale := float32(s.pixels.X) / max(s.Size().Width, 1)
	return view.Layout{Size: s.pixels, Top: int(stageTop * scale), Bottom: int(stageBottom * scale), Scale: scale}
}

// update starts a frame if the picture is out of date.
func (s *stage) update() {
	if s.renderer == nil || s.pixels.X < 1 || s.pixels.Y < 1 {
		return
	}
	s.placeRings()
	if s.drawing {
		return
	}
	frame := s.bench.Frame(s.layout())
	frame.Pace, s.pace = s.pace, scene.Changing
	if !frame.Same(s.drawn) {
		s.draw(frame)
	}
}

func (s *stage) draw(frame *scene.Frame) {
	if s.settle != nil {
		s.settle.Stop()
	}
	s.drawing, s.drawn = true, frame
	go func() {
		start := time.Now()
		picture, err := guard.Value(func() (*image.RGBA, error) { return s.renderer.Draw(frame) })
		elapsed := time.Since(start)
		s.Post(func() { s.present(frame, picture, elapsed, err) })
	}()
}

// present shows a finished frame, and starts the next.
func (s *stage) present(frame *scene.Frame, picture *image.RGBA, elapsed time.Duration, err error) {
	s.drawing = false
	if frame.Pace == scene.Changing {
		s.slow = elapsed > slowFrame
	}
	if err != nil {
		s.fail(err)
		return
	}
	s.picture = picture
	s.raster.Refresh()
	if frame.Pace != scene.Still {
		s.finishLater(frame)
	}
	s.update()
}

func (s *stage) finishLater(frame *scene.Frame) {
	s.settle = s.after(settleTime, func() {
		// A still frame takes long enough to be felt if the drag goes on.
		if s.drawn == frame && !s.drawing && !s.pointer.dragging {
			still := *frame
			still.Pace = scene.Still
			s.draw(&still)
		}
	})
}

// fail speaks once, or every move of the pointer would open a dialog.
func (s *stage) fail(err error) {
	if !s.hasFailed && !errors.Is(err, render.ErrClosed) {
		s.hasFailed = true
		s.bench.Fail(err)
	}
}

// moved says that the next frame is one of a motion.
func (s *stage) moved() {
	s.pace = scene.Moving
	s.hovered = nil
	s.Changed()
}

// sliding says that the next frame follows a slider.
func (s *stage) sliding() {
	if s.slow {
		s.pace = scene.Moving
	}
}

func (s *stage) placeRings() {
	if s.hovered != nil && int(s.hovered.Index) >= s.bench.Session.Size(s.hovered.Side) {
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
	showCircle(s.rings[vertex.Side], fyne.NewPos(spot.X/layout.Scale, spot.Y/layout.Scale), 6.5, fill, view.Light.Text)
	return true
}

func showCircle(c *canvas.Circle, centre fyne.Position, radius float32, fill, stroke color.Color) {
	corner := centre.SubtractXY(radius, radius)
	if c.Hidden || c.Position() != corner || c.FillColor != fill {
		c.FillColor, c.StrokeColor, c.Hidden = fill, stroke, false
		place(c, corner.X, corner.Y, 2*radius, 2*radius)
		c.Refresh()
	}
}

func (s *stage) nextWorst() {
	s.hovered = nil
	found := s.bench.NextWorstRegion()
	if !found && s.bench.Measured() > 0 {
		s.bench.Message = "There is no trouble spot"
	}
}
