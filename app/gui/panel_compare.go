package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/icons"
)

// comparePanel chooses what the Compare view measures the step on show against.
type comparePanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newComparePanel(k *kit, bench *workbench.Workbench) *comparePanel {
	p := &comparePanel{kit: k, bench: bench}
	against := func() *session.StepRef { return &p.bench.Session.View.Against }
	runs := p.choice(func() []string { return runNames(p.bench.Session) }, func() int { return against().Run }, func(i int) {
		*against() = session.StepRef{Run: i, Step: len(p.bench.Session.Runs[i].Steps) - 1}
	})
	steps := p.choice(func() (names []string) {
		if runs := p.bench.Session.Runs; p.bench.Mode() == session.Difference {
			for _, step := range runs[against().Run].Steps {
				names = append(names, step.Name)
			}
		}
		return names
	}, func() int { return against().Step }, func(i int) { against().Step = i })
	flip := newChip(p.kit, chipFace{icon: icons.Swap, hint: "Show the other map, and compare it with this one"}, func() {
		settings := &p.bench.Session.View
		settings.At, settings.Against = settings.Against, settings.At
	})
	p.content = p.when(func() bool { return p.bench.Mode() == session.Difference },
		column(4, p.heading(titled("Compare with"), flip), container.NewGridWithRows(1, runs, steps), inset(2, 0, p.rule())))
	return p
}
