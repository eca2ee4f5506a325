package gui

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/app/session"
)

// titlesBench is what the dialog of titles uses of the workbench.
type titlesBench interface {
	SetTitles(titles session.Titles)
	Titles() session.Titles
	UsualTitle(side session.Side) string
}

// editTitles asks for the words of a presentation and of exported pictures.
func editTitles(d *dialogs, bench titlesBench) {
	titles, rows := bench.Titles(), column(6)
	var first *entry
	add := func(label, usual string, words *string) {
		input := newEntry(d.kit, shorten(usual, textSize, dialogWidth-90))
		input.Text = *words
		input.OnChanged = func(typed string) { *words = strings.TrimSpace(typed) }
		input.OnSubmitted = func(string) { d.modalKey(fyne.KeyReturn) }
		rows.Add(d.labelled(label, 64, input))
		first = cmp.Or(first, input)
	}
	add("Title", "None", &titles.Heading)
	add("Source", bench.UsualTitle(session.Source), &titles.Shapes[session.Source])
	add("Target", bench.UsualTitle(session.Target), &titles.Shapes[session.Target])
	add("Caption", "Each step's own sentence", &titles.Caption)
	help := paragraph("These words appear when you present and in exported pictures, and are saved with the session. An empty field takes the words in grey.",
		textSize, dialogWidth, d.look.Muted)
	d.showModal("Titles and caption", sized(dialogWidth, 0, column(10, help, rows)),
		answer{label: "Cancel"}, answer{label: "OK", primary: true, do: func() { bench.SetTitles(titles) }})
	d.canvas.Focus(first)
}
