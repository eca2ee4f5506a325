package gui

import (
	"image/color"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
)

// landmarksBench is what the panel uses of the workbench.
type landmarksBench interface {
	Landmarks() []algo.Landmark
	MoveLandmark(index int, side session.Side, vertex int32) bool
	RemoveLandmark(index int)
	ShowLandmark(index int)
}

// landmarksPanel lists the landmarks by number, each with its two vertices, which can be typed over.
type landmarksPanel struct {
	*kit
	bench   landmarksBench
	list    *widget.List
	rows    map[fyne.CanvasObject]*landmarkRow
	content fyne.CanvasObject
}

// landmarkRow is a line of that list, which serves whichever landmark scrolls into it.
type landmarkRow struct {
	index  int
	number *chip
	dot    *canvas.Rectangle
	ends   [2]*entry
}

func newLandmarksPanel(k *kit, bench landmarksBench, edit *editMenu) *landmarksPanel {
	const mostInSight, rowHeight = 5.5, 34
	p := &landmarksPanel{kit: k, bench: bench, rows: map[fyne.CanvasObject]*landmarkRow{}}
	p.list = widget.NewList(func() int { return len(p.bench.Landmarks()) }, p.newRow, p.fillRow)
	p.list.HideSeparators = true
	p.list.OnSelected = func(widget.ListItemID) {
		p.list.UnselectAll()
		p.canvas.Unfocus()
	}
	strut := canvas.NewRectangle(color.Transparent)
	body := container.NewStack(strut, container.New(floating{}, p.list))
	listed := 0
	watchWith(k, p.bench.Landmarks, slices.Equal, func(landmarks []algo.Landmark) {
		strut.SetMinSize(fyne.NewSize(0, rowHeight*min(float32(len(landmarks)), mostInSight)))
		body.Refresh()
		if len(landmarks) == listed+1 && float32(len(landmarks)) > mostInSight {
			p.list.ScrollToBottom()
		}
		listed = len(landmarks)
	})
	heading := p.heading(titled("Landmarks"), p.button(chipFace{icon: icons.Undo}, edit.undo), p.button(chipFace{icon: icons.Redo}, edit.redo),
		p.button(chipFace{icon: icons.Landmark, filled: true}, edit.tools[landmarkTool]))
	p.content = column(2, heading, p.when(func() bool { return listed > 0 }, body))
	return p
}

func (p *landmarksPanel) newRow() fyne.CanvasObject {
	r := &landmarkRow{dot: &canvas.Rectangle{CornerRadius: 2}}
	// A row may be clicked just after its landmark has gone.
	ifListed := func(do func()) func() {
		return func() {
			if r.index < len(p.bench.Landmarks()) {
				do()
			}
		}
	}
	r.number = newChip(p.kit, chipFace{}, ifListed(func() { p.bench.ShowLandmark(r.index) }))
	remove := newChip(p.kit, chipFace{icon: icons.Close, hint: "Delete this landmark"}, ifListed(func() { p.bench.RemoveLandmark(r.index) }))
	ends := container.NewGridWithRows(1)
	for _, side := range session.Sides {
		r.ends[side] = newEntry(p.kit, side.String())
		r.ends[side].OnSubmitted = act(p.kit, func(typed string) { ifListed(func() { p.move(r.index, side, typed) })() })
		ends.Add(r.ends[side])
	}
	number := row(0, container.NewCenter(sized(5, 20, r.dot)), sized(28, 0, container.New(floating{}, r.number)))
	line := container.NewBorder(nil, nil, number, remove, ends)
	p.rows[line] = r
	return line
}

func (p *landmarksPanel) fillRow(index widget.ListItemID, line fyne.CanvasObject) {
	if index >= len(p.bench.Landmarks()) {
		return
	}
	r, pair := p.rows[line], p.bench.Landmarks()[index]
	r.index, r.dot.FillColor = index, view.LandmarkColour(index)
	r.dot.Refresh()
	r.number.set(chipFace{label: strconv.Itoa(index + 1), hint: "Turn to this landmark. To move it, type another vertex, or press L and drag it."})
	for _, side := range session.Sides {
		r.ends[side].SetText(strconv.Itoa(int(*session.LandmarkEnd(&pair, side))))
	}
}

func (p *landmarksPanel) move(index int, side session.Side, typed string) {
	vertex, err := strconv.ParseInt(strings.TrimSpace(typed), 10, 32)
	if err != nil {
		vertex = -1 // which is refused with the range
	}
	if !p.bench.MoveLandmark(index, side, int32(vertex)) {
		p.list.Refresh()
	}
}
