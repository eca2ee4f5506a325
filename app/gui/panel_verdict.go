package gui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/view"
)

// verdictPanel leads the inspector with the figure that best judges the map, and the way to its trouble spots.
type verdictPanel struct {
	content fyne.CanvasObject
}

func newVerdictPanel(k *kit, hasMap func() bool, verdict func() view.Verdict, worst *command) *verdictPanel {
	label, value := text("", 12, k.look.Muted), bold(text("", 22, k.look.Text))
	value.Alignment = fyne.TextAlignTrailing
	watch(k, verdict, func(verdict view.Verdict) {
		label.Text, value.Text, value.Color = verdict.Label, strings.Replace(verdict.Value, "about ", "~", 1), k.look.Text
		if verdict.Unit != "" {
			label.Text += ", " + verdict.Unit
		} else if verdict.Doubtful {
			label.Text += ": doubtful"
		}
		if verdict.Doubtful {
			value.Color = alarm(k.look)
		}
		label.Refresh()
		value.Refresh()
	})
	figure := sized(0, 30, container.New(floating{}, k.term(label), value))
	next := k.button(chipFace{label: "Next worst region", filled: true}, worst)
	return &verdictPanel{content: k.when(hasMap, column(4, figure, next, inset(2, 0, k.rule())))}
}
