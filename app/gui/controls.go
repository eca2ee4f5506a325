package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/workbench"
)

const (
	controlsWidth  = 224
	inspectorWidth = 252
	panelMargin    = 12
	controlsRoom   = controlsWidth - 2*panelMargin - 1
)

// controls is the left panel: what is matched, and how.
type controls struct {
	content fyne.CanvasObject
}

func newControls(k *kit, bench *workbench.Workbench, stage *stage, player *player, file *fileMenu, edit *editMenu, pages *pages) *controls {
	return &controls{content: container.NewVScroll(inset(6, panelMargin, column(6,
		newShapesPanel(k, bench, file.openShape, edit.swap).content,
		inset(3, 0, newMatchPanel(k, bench, edit).content),
		newHypothesesPanel(k, bench, stage, func() { player.setPlaying(false) }, &pages.hypotheses).content, k.rule(),
		newLandmarksPanel(k, bench, edit).content, k.rule(),
		newLeaveOutPanel(k, bench, edit).content, k.rule(),
		newMapsPanel(k, bench, file, edit.removeMap).content, k.rule(),
		newAdvancedPanel(k, bench, &pages.advanced).content)))}
}
