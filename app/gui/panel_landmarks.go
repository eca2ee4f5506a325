package gui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"kedge/algo"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
)

// landmarksPanel lists the landmarks.
type landmarksPanel struct {
	*kit
	bench   *workbench.Workbench
	content fyne.CanvasObject
}

func newLandmarksPanel(k *kit, bench *workbench.Workbench, edit *editMenu) *landmarksPanel {
	p := &landmarksPanel{kit: k, bench: bench}
	const mostListed = 12
	list := column(0)
	watchWith(p.kit, func() []algo.Landmark { return p.bench.Session.Options.Landmarks }, slices.Equal, func(landmarks []algo.Landmark) {
		list.Objects, list.Hidden = nil, len(landmarks) == 0
		for i, l := range landmarks[:min(len(landmarks), mostListed)] {
			dot := container.NewCenter(sized(11, 11, &canvas.Rectangle{FillColor: view.LandmarkColour(i), CornerRadius: 5.5}))
			remove := newChip(p.kit, chipFace{icon: icons.Close, hint: "Remove this landmark"}, func() {
				if at := slices.Index(p.bench.Session.Options.Landmarks, l); at >= 0 {
					p.bench.Session.RemoveLandmark(at)
					p.bench.Edited()
				}
			})
			list.Objects = append(list.Objects, row(8, dot, text(fmt.Sprintf("%d to %d", l.Source, l.Target), 12, p.look.Text), spacer(), remove))
		}
		if more := len(landmarks) - mostListed; more > 0 {
			list.Objects = append(list.Objects, text("and "+view.Count(more)+" more", smallSize, p.look.Muted))
		}
		list.Refresh()
	})
	p.content = column(0, p.heading(titled("Landmarks"), p.button(chipFace{icon: icons.Undo}, edit.undo), p.button(chipFace{icon: icons.Redo}, edit.redo),
		p.button(chipFace{icon: icons.Landmark, filled: true}, edit.tools[landmarkTool])), list)
	return p
}
