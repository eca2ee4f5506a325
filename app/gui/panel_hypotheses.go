package gui

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
)

// hypothesesPanel shows each seed that the match on show weighed, in the colours that it gives the source.
type hypothesesPanel struct {
	*kit
	bench *workbench.Workbench
	stage *stage
	// result is the match whose hypotheses the tiles show, or are about to.
	result  *algo.Result
	grid    *fyne.Container
	content fyne.CanvasObject
}

var hypothesisSize = fyne.NewSize(controlsRoom/2-7, 92)

func newHypothesesPanel(k *kit, bench *workbench.Workbench, stage *stage, unfolded *bool) *hypothesesPanel {
	p := &hypothesesPanel{kit: k, bench: bench, stage: stage, grid: container.NewGridWithColumns(2)}
	hasChoice := func() bool { return bench.Result() != nil && len(bench.Result().Hypotheses) > 1 }
	// They are wanted when another way round may be right.
	watch(k, func() *algo.Result { return bench.Result() }, func(result *algo.Result) {
		*unfolded = *unfolded || hasChoice() && result.Doubtful && (result.Cause == "" || result.Cause == algo.CauseSymmetry)
	})
	p.onSync(func() {
		if *unfolded && hasChoice() && bench.Result() != p.result && stage.renderer != nil {
			p.fill()
		}
	})
	p.content = p.when(hasChoice, column(6, p.rule(), p.fold("Hypotheses", "Show or hide the other ways to lay the source on the target", unfolded, p.grid)))
	return p
}

func (p *hypothesesPanel) fill() {
	p.result, p.grid.Objects = p.bench.Result(), nil
	for i, hypothesis := range p.result.Hypotheses {
		tile := newThumbnail(p.kit, hypothesisSize, func() { p.bench.Match(i) })
		tile.set(fmt.Sprintf("%d: cost %.2f", i, hypothesis.Cost), p.look.Text,
			fmt.Sprintf("Match from hypothesis %d, whose cost is %.2f times the best one's", i, hypothesis.Cost), p.bench.Session.Run().Hypothesis == i)
		p.grid.Objects = append(p.grid.Objects, tile.content)
		if hypothesis.Map != nil {
			p.draw(tile, p.bench.Hypothesis(i))
		}
	}
	p.grid.Refresh()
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
