package gui

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/app/internal/typeface"
	"kedge/app/view"
)

func text(content string, size float32, ink color.Color) *canvas.Text {
	return &canvas.Text{Text: content, TextSize: size, Color: ink}
}

func bold(t *canvas.Text) *canvas.Text {
	t.TextStyle.Bold = true
	return t
}

// live keeps a text up to date.
func (k *kit) live(t *canvas.Text, content func() string) *canvas.Text {
	watch(k, content, func(now string) {
		t.Text = now
		t.Refresh()
	})
	return t
}

func textWidth(content string, size float32) float32 {
	return fyne.MeasureText(content, size, fyne.TextStyle{}).Width
}

// shorten cuts the middle out of a name until it fits, as both ends tell files apart.
func shorten(name string, size, width float32) string {
	letters := []rune(name)
	for keep := min(len(letters)/2, int(width/4)); keep > 0 && textWidth(name, size) > width; keep-- {
		name = string(letters[:keep]) + "…" + string(letters[len(letters)-keep+1:])
	}
	return name
}

// paragraph is wrapped text of a known width. Fyne's labels learn their height only after a first layout.
func paragraph(content string, size, width float32, ink color.Color) *fyne.Container {
	lines := column(0)
	for _, line := range typeface.Wrap(content, func(line string) bool { return textWidth(line, size) <= width }) {
		lines.Add(text(line, size, ink))
	}
	return lines
}

// note is a small paragraph that follows the workbench, and takes no room when it is empty.
func (k *kit) note(width float32, ink color.Color, content func() string) fyne.CanvasObject {
	box := column(0)
	watch(k, content, func(now string) {
		box.Objects, box.Hidden = paragraph(now, smallSize, width, ink).Objects, now == ""
		box.Refresh()
	})
	return box
}

// heading starts a section of a panel, with controls at its right.
func (k *kit) heading(title *canvas.Text, controls ...fyne.CanvasObject) fyne.CanvasObject {
	title.TextSize, title.Color = textSize, k.look.Text
	return sized(0, chipHeight, row(0, append([]fyne.CanvasObject{bold(title), spacer()}, controls...)...))
}

func titled(title string) *canvas.Text { return &canvas.Text{Text: title} }

// figures is a table of labels and values that follows the workbench. Its rows are
// reused, as it changes with every move of the pointer.
func (k *kit) figures(get func() []view.Figure) fyne.CanvasObject {
	const size = 12
	table := column(2)
	var cells [][2]*canvas.Text
	watchWith(k, get, slices.Equal, func(figures []view.Figure) {
		for len(cells) < len(figures) {
			pair := [2]*canvas.Text{text("", size, k.look.Muted), text("", size, k.look.Text)}
			pair[1].Alignment = fyne.TextAlignTrailing
			cells = append(cells, pair)
			table.Add(container.NewStack(k.term(pair[0]), pair[1]))
		}
		for i, line := range table.Objects {
			if i >= len(figures) {
				line.Hide()
				continue
			}
			line.Show()
			room := inspectorWidth - 2*panelMargin - 8 - textWidth(figures[i].Label, size)
			for column, content := range [2]string{figures[i].Label, shorten(figures[i].Value, size, room)} {
				if cell := cells[i][column]; cell.Text != content {
					cell.Text = content
					cell.Refresh()
				}
			}
		}
	})
	return table
}
