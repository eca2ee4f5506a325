package gui

import (
	"errors"
	"image"
	"reflect"
	"time"

	"fyne.io/fyne/v2/canvas"

	"kedge/app/internal/guard"
	"kedge/app/picture"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render"
	"kedge/render/scene"
)

// settleTime is how long a picture must stay before it is drawn again with smooth edges.
const settleTime = 200 * time.Millisecond

const (
	slowFrame = 100 * time.Millisecond
	// overdueFrame is how long a picture may take before the stage says that it is busy.
	overdueFrame = 250 * time.Millisecond
)

// graphics is what all viewports draw with. Its renderer is nil until Fyne runs.
type graphics struct {
	renderer *render.Renderer
	software bool
}

// viewportOwner is the stage whose picture a viewport holds.
type viewportOwner interface {
	// update calls show, if there is anything to show.
	update()
	isDragging() bool
	// isSparing reports whether drawing would now hold up a match.
	isSparing() bool
}

// viewport draws only when the picture changes, one frame at a time, so that a slow renderer skips states and never lags behind the pointer.
type viewport struct {
	*kit
	*graphics
	owner  viewportOwner
	report func(error)
	raster *canvas.Raster

	// pixels is the size that Fyne last asked for.
	pixels  image.Point
	picture image.Image
	drawn   *scene.Frame
	drawing bool
	// legend belongs to the picture on the screen, which may lag behind the workbench.
	legend view.Legend
	// overdue is set while a new picture keeps the user waiting.
	overdue bool
	// pace is that of the next frame.
	pace   scene.Pace
	settle *time.Timer
	// slow is set while frames with every vertex take too long to follow a slider.
	slow, hasFailed bool
}

func newViewport(k *kit, g *graphics, owner viewportOwner, report func(error)) *viewport {
	p := &viewport{kit: k, graphics: g, owner: owner, report: report, picture: noPicture, pace: scene.Changing}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		if size := image.Pt(width, height); size != p.pixels {
			p.pixels = size
			p.Changed()
		}
		return p.picture
	})
	p.raster.ScaleMode = canvas.ImageScalePixels
	return p
}

func (p *viewport) canDraw() bool { return p.renderer != nil && p.pixels.X > 0 && p.pixels.Y > 0 }

// show starts a frame unless it is the one on the screen. It must not be called while one is being drawn.
func (p *viewport) show(frame *scene.Frame, legend view.Legend) {
	frame.Pace, p.pace = p.pace, scene.Changing
	if p.owner.isSparing() {
		frame.Pace = scene.Moving
	}
	if !frame.Same(p.drawn) {
		p.draw(frame, legend)
		return
	}
	p.legend = legend
}

func (p *viewport) draw(frame *scene.Frame, legend view.Legend) {
	if p.settle != nil {
		p.settle.Stop()
	}
	p.drawing, p.drawn = true, frame
	impatience := p.after(overdueFrame, func() {
		if p.drawing && p.drawn == frame && frame.Pace == scene.Changing {
			p.overdue = true
			p.Changed()
		}
	})
	go func() {
		start := time.Now()
		fresh, err := guard.Value(func() (*image.RGBA, error) { return picture.Draw(p.renderer, frame) })
		elapsed := time.Since(start)
		impatience.Stop()
		p.Post(func() { p.present(frame, legend, fresh, elapsed, err) })
	}()
}

// present shows a finished frame, and starts the next.
func (p *viewport) present(frame *scene.Frame, legend view.Legend, fresh *image.RGBA, elapsed time.Duration, err error) {
	if p.overdue || !reflect.DeepEqual(legend, p.legend) {
		p.Changed()
	}
	p.drawing, p.overdue = false, false
	if frame.Pace == scene.Changing {
		p.slow = elapsed > slowFrame
	}
	if err != nil {
		p.fail(err)
		return
	}
	p.picture, p.legend = fresh, legend
	p.raster.Refresh()
	if frame.Pace != scene.Still {
		p.finishLater(frame)
	}
	p.owner.update()
}

func (p *viewport) finishLater(frame *scene.Frame) {
	p.settle = p.after(settleTime, func() {
		switch {
		case p.drawn != frame || p.drawing || p.owner.isDragging(): // a still frame would be felt if the drag goes on
		case p.owner.isSparing():
			p.finishLater(frame)
		default:
			still := *frame
			still.Pace = scene.Still
			p.draw(&still, p.legend)
		}
	})
}

// finishDrag smooths the picture that a drag has left.
func (p *viewport) finishDrag() {
	if p.owner.isDragging() && p.drawn != nil && p.drawn.Pace != scene.Still {
		p.finishLater(p.drawn)
	}
}

// fail speaks once, or every move of the pointer would open a dialog.
func (p *viewport) fail(err error) {
	if !p.hasFailed && !errors.Is(err, render.ErrClosed) {
		p.hasFailed = true
		p.report(&workbench.ActionError{What: "The shapes were not drawn", Err: err})
	}
}

// sliding says that the next frame follows a slider.
func (p *viewport) sliding() {
	if p.slow {
		p.pace = scene.Moving
	}
}
