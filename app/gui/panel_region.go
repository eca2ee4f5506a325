package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/view"
	"kedge/icons"
)

// regionBench is what the panel uses of the workbench.
type regionBench interface {
	ClearRegion()
	RegionFigures() (title string, figures []view.Figure)
}

// regionPanel gives the figures of the brushed region or the trouble spot.
type regionPanel struct {
	*kit
	bench   regionBench
	content fyne.CanvasObject
}

func newRegionPanel(k *kit, bench regionBench) *regionPanel {
	p := &regionPanel{kit: k, bench: bench}
	var (
		title   string
		figures []view.Figure
	)
	p.onSync(func() { title, figures = p.bench.RegionFigures() })
	forget := newChip(p.kit, chipFace{icon: icons.Close, hint: "Clear the region (Escape)"}, func() { p.bench.ClearRegion() })
	p.content = p.when(func() bool { return title != "" }, column(2,
		p.heading(p.live(titled(""), func() string { return title }), forget),
		p.figures(func() []view.Figure { return figures }), inset(4, 0, p.rule())))
	return p
}
