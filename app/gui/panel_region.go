package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
)

// regionPanel gives the figures of the brushed region, and walks through the worst ones.
type regionPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newRegionPanel(k *kit, bench *workbench.Workbench, worst *command) *regionPanel {
	p := &regionPanel{kit: k, bench: bench}
	var (
		title   string
		figures []view.Figure
	)
	p.onSync(func() { title, figures = p.bench.RegionFigures() })
	forget := newChip(p.kit, chipFace{icon: icons.Close, hint: "Clear the region (Escape)"}, func() { p.bench.ClearRegion() })
	p.content = column(4,
		p.when(func() bool { return title != "" }, column(2, p.rule(),
			p.heading(p.live(titled(""), func() string { return title }), forget),
			p.figures(func() []view.Figure { return figures }))),
		p.when(p.bench.HasMap, p.button(chipFace{label: "Next worst region", filled: true}, worst)))
	return p
}
