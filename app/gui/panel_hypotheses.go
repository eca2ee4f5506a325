package gui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/workbench"
)

// hypothesesPanel offers each seed that the match on show weighed.
type hypothesesPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newHypothesesPanel(k *kit, bench *workbench.Workbench) *hypothesesPanel {
	p := &hypothesesPanel{kit: k, bench: bench}
	const most = 4
	seeds := func() []algo.Hypothesis {
		if result := p.bench.Result(); result != nil {
			return result.Hypotheses
		}
		return nil
	}
	choices := container.NewGridWithRows(1)
	for i := range most {
		choices.Add(p.when(func() bool { return i < len(seeds()) }, p.chip(func() chipFace {
			if i >= len(seeds()) {
				return chipFace{}
			}
			face := chipFace{label: fmt.Sprint(i), filled: true, on: p.bench.Session.Run().Hypothesis == i}
			face.hint = fmt.Sprintf("Match from hypothesis %d, whose cost is %.2f times the best one's", i, seeds()[i].Cost)
			return face
		}, func() { p.bench.Match(i) })))
	}
	watch(p.kit, func() int { return len(seeds()) }, func(int) { choices.Refresh() })
	p.content = p.when(func() bool { return len(seeds()) > 1 }, p.labelled("Hypothesis", 72, choices))
	return p
}
