package gui

import (
	"cmp"
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

// hypothesesBench is what the panel uses of the workbench.
type hypothesesBench interface {
	Display() *session.View
	Hypothesis(index int) *view.Viewer
	InBackground(work, done func())
	MatchFrom(hypothesis int)
	Result() *algo.Result
	Run() *session.Run
	ShowLanding(hypothesis int) bool
}

// hypothesesPanel shows each seed that the match on show weighed, in the colours that it gives the source.
// A click shows where it lands and why it lost, and a button matches again from it.
type hypothesesPanel struct {
	*kit
	bench hypothesesBench
	stage *stage
	// stop ends the playing of steps.
	stop func()
	// result is the match whose hypotheses the tiles show, or are about to.
	result  *algo.Result
	tiles   []*thumbnail
	grid    *fyne.Container
	content fyne.CanvasObject
}

var hypothesisSize = fyne.NewSize(controlsRoom/2-7, 92)

func newHypothesesPanel(k *kit, bench hypothesesBench, stage *stage, stop func(), unfolded *bool) *hypothesesPanel {
	p := &hypothesesPanel{kit: k, bench: bench, stage: stage, stop: stop, grid: container.NewGridWithColumns(2)}
	hasChoice := func() bool { return bench.Result() != nil && len(bench.Result().Hypotheses) > 1 }
	// They are wanted when another way round may be right.
	watch(k, bench.Result, func(result *algo.Result) {
		*unfolded = *unfolded || hasChoice() && result.Doubtful && (result.Cause == "" || result.Cause == algo.CauseSymmetry)
	})
	p.onSync(func() {
		if *unfolded && hasChoice() && bench.Result() != p.result && stage.renderer != nil {
			p.fill()
		}
		if bench.Result() == p.result {
			p.label()
		}
	})
	isLanding := func() bool { return bench.Display().Landing != nil }
	again := p.chip(func() chipFace {
		return chipFace{label: "Match from it", primary: true, disabled: !isLanding(), hint: "Match again from the hypothesis on show, with the options that found it"}
	}, func() { bench.MatchFrom(*bench.Display().Landing) })
	back := newChip(k, chipFace{label: "Back", filled: true, hint: "Show the map again (Escape)"}, func() { bench.Display().Landing = nil })
	body := column(4, p.when(isLanding, container.NewBorder(nil, nil, nil, back, again)),
		p.when(func() bool { return !isLanding() }, sized(0, chipHeight, text("Click one to see where it lands.", smallSize, p.look.Muted))), p.grid)
	p.content = p.when(hasChoice, column(6, p.rule(), p.fold("Hypotheses", "Show or hide the other ways to lay the source on the target", unfolded, body)))
	return p
}

func (p *hypothesesPanel) fill() {
	p.result, p.tiles, p.grid.Objects = p.bench.Result(), nil, nil
	for i, hypothesis := range p.result.Hypotheses {
		tile := newThumbnail(p.kit, hypothesisSize, func() {
			p.stop()
			p.bench.ShowLanding(i)
		})
		p.tiles, p.grid.Objects = append(p.tiles, tile), append(p.grid.Objects, tile.content)
		if hypothesis.Map != nil {
			p.draw(tile, p.bench.Hypothesis(i))
		}
	}
	p.grid.Refresh()
}

// label marks the hypothesis on show, or else the one that the match went on with.
func (p *hypothesesPanel) label() {
	for i, tile := range p.tiles {
		hypothesis, marked := p.result.Hypotheses[i], cmp.Or(p.bench.Display().Landing, &p.bench.Run().Hypothesis)
		reason := cmp.Or(hypothesis.Reason, fmt.Sprintf("Its cost is %.2f times the best one's.", hypothesis.Cost))
		tile.set(fmt.Sprintf("%d: cost %.2f", i, hypothesis.Cost), p.look.Text, fmt.Sprintf("Hypothesis %d. %s", i, reason), *marked == i)
	}
}

func (p *hypothesesPanel) draw(tile *thumbnail, rough *view.Viewer) {
	scale := 2 * p.canvas.Scale()
	size, renderer := image.Pt(int(scale*hypothesisSize.Width), int(scale*hypothesisSize.Height)), p.stage.renderer
	var (
		picture *image.RGBA
		err     error
	)
	p.bench.InBackground(func() { picture, err = renderer.Draw(rough.Portrait(session.Source, size)) }, func() {
		if err != nil {
			p.stage.fail(err)
		} else if picture != nil {
			tile.setPicture(picture)
		}
	})
}
