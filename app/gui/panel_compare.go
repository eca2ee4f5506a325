package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/icons"
)

// compareBench is what the panel uses of the workbench.
type compareBench interface {
	Display() *session.View
	Mode() session.Mode
	Reference() session.StepRef
	Runs() []*session.Run
}

// comparePanel chooses what the Compare view measures the step on show against.
type comparePanel struct {
	*kit
	bench   compareBench
	content fyne.CanvasObject
}

func newComparePanel(k *kit, bench compareBench) *comparePanel {
	p := &comparePanel{kit: k, bench: bench}
	against := bench.Reference
	runs := p.choice(func() []string { return runNames(bench.Runs()) }, func() int { return against().Run }, func(i int) {
		bench.Display().CompareWith(session.StepRef{Run: i, Step: len(bench.Runs()[i].Steps) - 1})
	})
	steps := p.choice(p.stepNames, func() int { return against().Step }, func(i int) {
		bench.Display().CompareWith(session.StepRef{Run: against().Run, Step: i})
	})
	flip := newChip(k, chipFace{icon: icons.Swap, hint: "Show the other map, and compare it with this one"}, func() {
		settings, other := bench.Display(), against()
		settings.CompareWith(settings.At)
		settings.GoTo(other)
	})
	same := p.note(inspectorRoom, p.look.Accent, func() string {
		if against() == bench.Display().At && bench.Display().Landing == nil {
			return "That is the step on show. Go back through the steps to see how far each is from it, or load another map."
		}
		return ""
	})
	p.content = p.when(func() bool { return bench.Mode() == session.Difference },
		column(4, p.heading(titled("Compare with"), flip), runs, steps, same, inset(2, 0, p.rule())))
	return p
}

func (p *comparePanel) stepNames() (names []string) {
	if p.bench.Mode() == session.Difference {
		for _, step := range p.bench.Runs()[p.bench.Reference().Run].Steps {
			names = append(names, step.Name)
		}
	}
	return names
}
