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

func (w *window) showModal(title string, body fyne.CanvasObject, answers ...answer) *modal {
	m := &modal{answers: answers}
	buttons := row(8, spacer())
	for _, a := range answers {
		buttons.Add(sized(84, 32, newChip(w, chipFace{label: a.label, primary: a.primary, filled: true}, func() { w.give(m, a) })))
	}
	content := container.NewBorder(inset(2, 0, bold(text(title, 16, w.look.Text))), buttons, nil, nil, inset(10, 0, body))
	m.popUp = widget.NewModalPopUp(inset(14, 18, content), w.Canvas())
	w.Canvas().Unfocus()
	w.modals = append(w.modals, m)
	m.popUp.Show()
	return m
}

// ask shows some words and their answers.
func (w *window) ask(title, words string, answers ...answer) {
	const mostLetters = 1500
	if letters := []rune(words); len(letters) > mostLetters {
		words = string(letters[:mostLetters]) + "…"
	}
	w.showModal(title, sized(dialogWidth, 0, paragraph(words, textSize, dialogWidth, w.look.Text)), answers...)
}

func (w *window) give(m *modal, a answer) {
	if !a.staysOpen {
		w.closeModal(m)
	}
	if a.do != nil {
		a.do()
	}
}

// closeModal also closes those above, as Fyne does.
func (w *window) closeModal(m *modal) {
	if at := slices.Index(w.modals, m); at >= 0 {
		w.modals = w.modals[:at]
		m.popUp.Hide()
		w.Changed()
	}
}

func (w *window) closeModals() {
	if len(w.modals) > 0 {
		w.closeModal(w.modals[0])
	}
}

func (w *window) modalKey(key fyne.KeyName) {
	if len(w.modals) == 0 {
		return
	}
	top := w.modals[len(w.modals)-1]
	if key == fyne.KeyEscape {
		w.closeModal(top)
	}
	for _, a := range top.answers {
		if a.key != "" && key == a.key || a.primary && (key == fyne.KeyReturn || key == fyne.KeyEnter) {
			w.give(top, a)
			return
		}
	}
}

// AskToSave implements workbench.Host.
func (w *window) AskToSave(proceed func()) {
	w.ask("Save the session first?", "The maps and landmarks of "+w.bench.Session.Title()+" are not saved.",
		answer{label: "Don't save", key: fyne.KeyD, do: proceed}, answer{label: "Cancel"},
		answer{label: "Save", primary: true, do: func() { w.save(proceed) }})
}
