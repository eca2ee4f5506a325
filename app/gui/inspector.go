package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/chart"
	"kedge/app/view"
	"kedge/app/workbench"
)

const inspectorRoom = inspectorWidth - 2*panelMargin - 1

// inspector is the right panel: figures and plots, the table of maps, or the display's settings.
type inspector struct {
	vertex  *vertexPanel
	content fyne.CanvasObject
}

// inspectorPage is one of the inspector's tabs.
type inspectorPage int

const (
	inspectPage inspectorPage = iota
	mapsPage
	displayPage
)

func newInspector(k *kit, bench *workbench.Workbench, stage *stage, menu *viewMenu, file *fileMenu, pages *pages) *inspector {
	in := &inspector{vertex: newVertexPanel(k, bench, stage, menu.orbitPick)}
	visible := func(page inspectorPage) func() bool {
		// Plots wait for the end of a match that they would hold up.
		return func() bool { return bench.Preferences().Inspector && pages.inspector == page && !stage.isSparing() }
	}
	// The verdict has one height and comes first, so that its button stays under the pointer.
	sections := column(6, newVerdictPanel(k, bench.HasMap, func() view.Verdict { return bench.Verdict() }, menu.worst).content,
		newComparePanel(k, bench).content, newRegionPanel(k, bench).content,
		k.when(bench.HasMap, column(2, k.heading(titled("This step")), k.figures(func() []view.Figure { return bench.Figures() }), inset(2, 0, k.rule()))),
		in.vertex.content,
		k.when(func() bool { return !bench.HasMap() }, paragraph(
			"Point at a shape to see a vertex's number. Its counterpart, the figures and the plots appear here once there is a map.",
			smallSize, inspectorRoom, k.look.Muted)))
	plot := func(kind chart.Kind, page inspectorPage) fyne.CanvasObject {
		of := func(kind chart.Kind) *chart.Chart { return chart.Of(bench.Viewer, kind) }
		return newPlotPanel(k, bench, of, kind, file.exportPlots[kind], visible(page)).content
	}
	for _, kind := range chart.Kinds {
		sections.Add(plot(kind, inspectPage))
	}
	pile := container.NewStack()
	for page, content := range []fyne.CanvasObject{
		inspectPage: sections,
		mapsPage:    newScoresPanel(k, bench, file, plot(chart.AllErrorCurves, mapsPage), visible(mapsPage)).content,
		displayPage: newDisplayPanel(k, bench, menu, stage.sliding).content,
	} {
		pile.Add(k.when(func() bool { return pages.inspector == inspectorPage(page) }, container.NewVScroll(inset(2, panelMargin, content))))
	}
	watch(k, func() inspectorPage { return pages.inspector }, func(inspectorPage) { pile.Refresh() })
	top := inset(8, panelMargin, k.segments([]string{"Inspect", "Maps", "Display"},
		func() int { return int(pages.inspector) }, func(i int) { pages.inspector = inspectorPage(i) }))
	in.content = container.New(edges{top: top}, top, pile)
	return in
}
