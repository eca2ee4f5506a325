package gui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// answer is a button of a dialog. Enter gives the primary one, and Escape closes with none.
type answer struct {
	label   string
	primary bool
	// key, if set, gives this answer too.
	key fyne.KeyName
	// do may be nil. It runs after the dialog has closed, unless staysOpen.
	do        func()
	staysOpen bool
}

// modal is an open dialog. Fyne's own know no Enter or Escape.
type modal struct {
	popUp   *widget.PopUp
	answers []answer
}

const dialogWidth = 440

// dialogs is the pile of open dialogs.
type dialogs struct {
	*kit
	modals []*modal
}

func (d *dialogs) anyOpen() bool { return len(d.modals) > 0 }

func (d *dialogs) showModal(title string, body fyne.CanvasObject, answers ...answer) *modal {
	m := &modal{answers: answers}
	buttons := row(8, spacer())
	for _, a := range answers {
		buttons.Add(sized(84, 32, newChip(d.kit, chipFace{label: a.label, primary: a.primary, filled: true}, func() { d.give(m, a) })))
	}
	content := container.NewBorder(inset(2, 0, bold(text(title, 16, d.look.Text))), buttons, nil, nil, inset(10, 0, body))
	m.popUp = widget.NewModalPopUp(inset(14, 18, content), d.canvas)
	d.canvas.Unfocus()
	d.modals = append(d.modals, m)
	m.popUp.Show()
	return m
}

// ask shows some words and their answers.
func (d *dialogs) ask(title, words string, answers ...answer) {
	const mostLetters = 1500
	if letters := []rune(words); len(letters) > mostLetters {
		words = string(letters[:mostLetters]) + "…"
	}
	d.showModal(title, sized(dialogWidth, 0, paragraph(words, textSize, dialogWidth, d.look.Text)), answers...)
}

func (d *dialogs) give(m *modal, a answer) {
	if !a.staysOpen {
		d.closeModal(m)
	}
	if a.do != nil {
		a.do()
	}
}

// closeModal also closes those above, as Fyne does.
func (d *dialogs) closeModal(m *modal) {
	if at := slices.Index(d.modals, m); at >= 0 {
		d.modals = d.modals[:at]
		m.popUp.Hide()
		d.Changed()
	}
}

func (d *dialogs) closeModals() {
	if len(d.modals) > 0 {
		d.closeModal(d.modals[0])
	}
}

func (d *dialogs) modalKey(key fyne.KeyName) {
	if len(d.modals) == 0 {
		return
	}
	top := d.modals[len(d.modals)-1]
	if key == fyne.KeyEscape {
		d.closeModal(top)
	}
	for _, a := range top.answers {
		if a.key != "" && key == a.key || a.primary && (key == fyne.KeyReturn || key == fyne.KeyEnter) {
			d.give(top, a)
			return
		}
	}
}

// refuse says what was not done, and why.
func (d *dialogs) refuse(what string, err error) {
	d.ask(what, err.Error(), answer{label: "OK", primary: true})
}

// scrolled lets the body of a dialog scroll where the window is too small for it.
func (d *dialogs) scrolled(body fyne.CanvasObject) fyne.CanvasObject {
	scroll := container.NewScroll(body)
	scroll.SetMinSize(body.MinSize().Min(d.canvas.Size().SubtractWidthHeight(70, 150)))
	return scroll
}
