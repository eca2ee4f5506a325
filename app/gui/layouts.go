package gui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

func column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

func row(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(gap), objects...)
}

func inset(vertical, horizontal float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), object)
}

// sized gives an object a least size.
func sized(width, height float32, object fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, object)
}

// card puts an object on a rounded ground.
func card(fill color.Color, radius float32, object fyne.CanvasObject) *fyne.Container {
	return container.NewStack(&canvas.Rectangle{FillColor: fill, CornerRadius: radius}, object)
}

// edges is Fyne's border layout without gaps, so that hairlines can part the panels.
type edges struct{ top, bottom, left, right fyne.CanvasObject }

func leastSize(object fyne.CanvasObject) fyne.Size {
	if object == nil || !object.Visible() {
		return fyne.Size{}
	}
	return object.MinSize()
}

func (e edges) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	top, bottom := leastSize(e.top).Height, leastSize(e.bottom).Height
	left, right := leastSize(e.left).Width, leastSize(e.right).Width
	height := size.Height - top - bottom
	for _, object := range objects {
		switch object {
		case e.top:
			place(object, 0, 0, size.Width, top)
		case e.bottom:
			place(object, 0, top+height, size.Width, bottom)
		case e.left:
			place(object, 0, top, left, height)
		case e.right:
			place(object, size.Width-right, top, right, height)
		default:
			place(object, left, top, size.Width-left-right, height)
		}
	}
}

func (e edges) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var middle fyne.Size
	for _, object := range objects {
		if object != e.top && object != e.bottom && object != e.left && object != e.right {
			middle = middle.Max(leastSize(object))
		}
	}
	top, bottom, left, right := leastSize(e.top), leastSize(e.bottom), leastSize(e.left), leastSize(e.right)
	return fyne.NewSize(max(left.Width+middle.Width+right.Width, top.Width, bottom.Width),
		top.Height+max(middle.Height, left.Height, right.Height)+bottom.Height)
}

func place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// floating lets what lies over the stage fill it without asking for room, so that a long
// name or legend never widens the window.
type floating struct{}

func (floating) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, object := range objects {
		place(object, 0, 0, size.Width, size.Height)
	}
}

func (floating) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// halves puts two objects over the two panes.
type halves struct {
	floating
	share float32
}

func (h *halves) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	edges := [3]float32{0, h.share * size.Width, size.Width}
	for i, object := range objects {
		place(object, edges[i], 0, edges[i+1]-edges[i], size.Height)
	}
}

func spacer() fyne.CanvasObject { return layout.NewSpacer() }
