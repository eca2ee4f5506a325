package gui

import (
	"image"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

const (
	leastStageWidth, leastStageHeight = 300, 150
	// roomyWidth is the least window that leaves the shapes room between both panels.
	roomyWidth = controlsWidth + 460 + inspectorWidth
	// frameHeight is the pixels left for a title bar.
	frameHeight = 40
)

// largestScreen returns the pixels that a window may take, or none if that is not known. Fyne must be running.
func largestScreen() (size image.Point) {
	for _, monitor := range glfw.GetMonitors() {
		if _, _, width, height := monitor.GetWorkarea(); width*height > size.X*size.Y {
			size = image.Pt(width, height)
		}
	}
	return size
}

// fitted shrinks a window's size to a screen, on which a unit takes some pixels.
func fitted(size fyne.Size, screen image.Point, scale float32) fyne.Size {
	if screen.X > 0 && size.Width*scale > float32(screen.X) {
		size.Width = float32(screen.X) / scale
	}
	if screen.Y > 0 && size.Height*scale > float32(screen.Y) {
		size.Height = float32(screen.Y-frameHeight) / scale
	}
	return size
}
