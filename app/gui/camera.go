package gui

import (
	"math"

	"fyne.io/fyne/v2"

	"kedge/render/scene"
)

const (
	radiansPerUnit = 0.008
	zoomPerUnit    = 0.012
)

// cameraMove is what a gesture does to a camera.
type cameraMove = func(scene.Camera) scene.Camera

// orbit follows a drag. flipped says that it found the camera upside down, where the near side moves the other way.
func orbit(by fyne.Position, flipped bool) cameraMove {
	if flipped {
		by.X = -by.X
	}
	return func(c scene.Camera) scene.Camera { return c.Orbit(-by.X*radiansPerUnit, by.Y*radiansPerUnit) }
}

// pan follows a drag in a pane. scale is the number of pixels to one of Fyne's units.
func pan(by fyne.Position, pane scene.Pane, scale float32) cameraMove {
	length := pane.UnitsPerPixel() * scale
	return func(c scene.Camera) scene.Camera { return c.Pan(by.X*length, -by.Y*length) }
}

// zoom keeps what is under the pointer in place.
func zoom(event *fyne.ScrollEvent, pane scene.Pane, scale float32) cameraMove {
	centre := pane.Projector().Spot(pane.Camera.Centre)
	right := (event.Position.X*scale - centre.X) * pane.UnitsPerPixel()
	up := (centre.Y - event.Position.Y*scale) * pane.UnitsPerPixel()
	factor := float32(math.Exp(zoomPerUnit * float64(min(max(event.Scrolled.DY, -50), 50))))
	return func(c scene.Camera) scene.Camera {
		zoomed := c.Zoom(factor)
		shift := zoomed.Extent[0]/c.Extent[0] - 1
		return zoomed.Pan(right*shift, up*shift)
	}
}
