package gui

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// rowFace is how a line of a list looks: a dot, a name and, at the right, a figure.
type rowFace struct {
	dot                  color.NRGBA
	name, figure, hint   string
	isAlarming, isChosen bool
}

// listRow serves whichever line scrolls into it.
type listRow struct {
	index        int
	chip         *chip
	dot          *canvas.Rectangle
	name, figure *canvas.Text
}

// rowList is a list of some width that follows the workbench, and keeps its chosen line in sight.
func (k *kit) rowList(width float32, get func() []rowFace, choose func(index int)) fyne.CanvasObject {
	const size, height, margins = 12, 21, 46
	var faces []rowFace
	rows := map[fyne.CanvasObject]*listRow{}
	list := widget.NewList(func() int { return len(faces) }, func() fyne.CanvasObject {
		r := &listRow{dot: &canvas.Rectangle{CornerRadius: 4.5}, name: text("", size, k.look.Text), figure: text("", size, k.look.Muted)}
		r.chip, r.figure.Alignment = newChip(k, chipFace{}, func() {
			if r.index < len(faces) {
				choose(r.index)
			}
		}), fyne.TextAlignTrailing
		words := container.NewStack(row(7, container.NewCenter(sized(9, 9, r.dot)), r.name), r.figure)
		line := sized(0, height, container.New(floating{}, r.chip, inset(0, 8, words)))
		rows[line] = r
		return line
	}, func(index widget.ListItemID, line fyne.CanvasObject) {
		r, face := rows[line], faces[index]
		r.index, r.dot.FillColor, r.figure.Text, r.figure.Color = index, face.dot, face.figure, k.look.Muted
		if r.name.Text = shorten(face.name, size, width-margins-textWidth(face.figure, size)); face.isAlarming {
			r.figure.Color = alarm(k.look)
		}
		r.chip.set(chipFace{hint: face.hint, on: face.isChosen})
		line.Refresh()
	})
	list.HideSeparators = true
	list.OnSelected = func(widget.ListItemID) {
		list.UnselectAll()
		k.canvas.Unfocus()
	}
	watchWith(k, get, slices.Equal, func(now []rowFace) {
		faces = now
		list.Refresh()
	})
	// A list that has no size yet would scroll the line out of sight.
	watch(k, func() int {
		return slices.IndexFunc(faces, func(f rowFace) bool { return f.isChosen && list.Size().Height > 2*height })
	}, func(chosen int) {
		if chosen >= 0 {
			list.ScrollTo(chosen)
		}
	})
	return container.New(floating{}, list)
}
