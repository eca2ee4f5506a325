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
	against := func() session.StepRef { return bench.Session.Reference() }
	runs := p.choice(func() []string { return runNames(bench.Session) }, func() int { return against().Run }, func(i int) {
		bench.Session.View.CompareWith(session.StepRef{Run: i, Step: len(bench.Session.Runs[i].Steps) - 1})
	})
	steps := p.choice(p.stepNames, func() int { return against().Step }, func(i int) {
		bench.Session.View.CompareWith(session.StepRef{Run: against().Run, Step: i})
	})
	flip := newChip(k, chipFace{icon: icons.Swap, hint: "Show the other map, and compare it with this one"}, func() {
		settings, other := &bench.Session.View, against()
		settings.CompareWith(settings.At)
		settings.At = other
	})
	same := p.note(inspectorRoom, p.look.Accent, func() string {
		if against() == bench.Session.View.At {
			return "That is the step on show. Go back through the steps to see how far each is from it, or load another map."
		}
		return ""
	})
	p.content = p.when(func() bool { return bench.Mode() == session.Difference },
		column(4, p.heading(titled("Compare with"), flip), container.NewGridWithRows(1, runs, steps), same, inset(2, 0, p.rule())))
	return p
}

func (p *comparePanel) stepNames() (names []string) {
	if s := p.bench.Session; p.bench.Mode() == session.Difference {
		for _, step := range s.Runs[s.Reference().Run].Steps {
			names = append(names, step.Name)
		}
	}
	return names
}
