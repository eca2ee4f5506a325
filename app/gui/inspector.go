package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/chart"
	"kedge/app/view"
	"kedge/app/workbench"
)

const inspectorRoom = inspectorWidth - 2*panelMargin - 1

// inspector is the right panel: figures and plots, or the display's settings.
type inspector struct {
	vertex  *vertexPanel
	content fyne.CanvasObject
}

func newInspector(k *kit, bench *workbench.Workbench, stage *stage, menu *viewMenu, exports map[chart.Kind]*command, pages *pages) *inspector {
	in := &inspector{vertex: newVertexPanel(k, bench, stage, menu.orbitPick)}
	tabs := k.segments([]string{"Inspect", "Display"}, func() int { return indexOf(pages.display) }, func(i int) { pages.display = i == 1 })
	sections := column(6, newComparePanel(k, bench).content, in.vertex.content, newRegionPanel(k, bench, menu.worst).content,
		k.when(func() bool { return !bench.HasMap() }, paragraph(
			"Point at a shape to see a vertex's number. Its counterpart, the figures and the plots appear here once there is a map.",
			smallSize, inspectorRoom, k.look.Muted)),
		k.when(bench.HasMap, column(2, k.rule(), k.heading(titled("This step")), k.figures(func() []view.Figure { return bench.Figures() }))))
	for _, kind := range chart.Kinds {
		sections.Add(newPlotPanel(k, bench, kind, exports[kind], func() bool { return bench.Settings.Inspector && !pages.display }).content)
	}
	page := func(display bool, content fyne.CanvasObject) fyne.CanvasObject {
		return k.when(func() bool { return pages.display == display }, container.NewVScroll(inset(2, panelMargin, content)))
	}
	top := inset(8, panelMargin, tabs)
	pile := container.NewStack(page(false, sections), page(true, newDisplayPanel(k, bench, menu).content))
	watch(k, func() bool { return pages.display }, func(bool) { pile.Refresh() })
	in.content = container.New(edges{top: top}, top, pile)
	return in
}
