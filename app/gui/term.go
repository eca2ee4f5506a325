package gui

import (
	"cmp"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"kedge/app/view"
)

// glossed is a text that explains the field's words in it while the pointer is on it.
type glossed struct {
	widget.BaseWidget
	kit  *kit
	text *canvas.Text
	// about is what is looked up, if not the text itself.
	about   string
	content fyne.CanvasObject
}

// term returns a text, which may change later, with its explanation.
func (k *kit) term(t *canvas.Text) *glossed {
	w := &glossed{kit: k, text: t, content: t}
	w.ExtendBaseWidget(w)
	return w
}

func (t *glossed) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }

func (t *glossed) MouseIn(*desktop.MouseEvent) {
	t.kit.tooltip.show(t, view.Explain(cmp.Or(t.about, t.text.Text)))
}

func (*glossed) MouseMoved(*desktop.MouseEvent) {}

func (t *glossed) MouseOut() { t.kit.tooltip.hide() }

// explained is a line of text in which each of the field's words is underlined, and explains itself.
func (k *kit) explained(line string, size float32, ink color.Color) fyne.CanvasObject {
	parts, plain, words := row(0), "", strings.SplitAfter(line, " ")
	// Fyne measures a space at a text's end short, so that one is a gap of its own.
	addPlain := func() {
		parts.Add(text(strings.TrimRight(plain, " "), size, ink))
		if strings.HasSuffix(plain, " ") {
			parts.Add(sized(textWidth("a a", size)-textWidth("aa", size), 0, container.NewWithoutLayout()))
		}
	}
	for i, word := range words {
		bare, about := strings.TrimRight(word, " ,.;:"), word
		if i+1 < len(words) && strings.HasPrefix(words[i+1], "test") { // which makes a term of its own
			about += "test"
		}
		if view.Explain(about) == "" {
			plain += word
			continue
		}
		t := k.term(text(bare, size, ink))
		underline := sized(0, 1, canvas.NewRectangle(translucent(k.look.Muted, 0x70)))
		t.about, t.content = about, container.NewStack(t.text, container.New(edges{bottom: underline}, underline))
		addPlain()
		parts.Add(t)
		plain = word[len(bare):]
	}
	addPlain()
	return parts
}

// tooltip is the layer over the whole window on which explanations appear.
type tooltip struct {
	kit   *kit
	layer *fyne.Container
	// owner is what the one on show belongs to.
	owner fyne.CanvasObject
}

func newTooltip(k *kit) *tooltip {
	t := &tooltip{kit: k, layer: container.NewWithoutLayout()}
	// What is removed from under the pointer never hears of the pointer leaving.
	k.onSync(func() {
		if t.owner != nil && placeOf(t.owner).IsZero() {
			t.hide()
		}
	})
	return t
}

func placeOf(object fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(object)
}

// show puts some words above an object, or below it where there is no room. Without words it shows nothing.
func (t *tooltip) show(owner fyne.CanvasObject, words string) {
	const width, gap = 300, 6
	if words == "" {
		return
	}
	tip := card(t.kit.look.Text, 8, inset(7, 10, paragraph(words, 12, width, t.kit.look.Panel)))
	size, at := tip.MinSize(), placeOf(owner).Subtract(placeOf(t.layer))
	x, y := min(at.X+(owner.Size().Width-size.Width)/2, t.layer.Size().Width-size.Width-gap), at.Y-size.Height-gap
	if y < 0 {
		y = at.Y + owner.Size().Height + gap
	}
	place(tip, max(x, gap), y, size.Width, size.Height)
	t.owner, t.layer.Objects = owner, []fyne.CanvasObject{tip}
	t.kit.canvas.Refresh(t.layer)
}

func (t *tooltip) hide() {
	if t.owner != nil {
		t.owner, t.layer.Objects = nil, nil
		t.kit.canvas.Refresh(t.layer)
	}
}
