package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/icons"
)

// leaveOutBench is what the panel uses of the workbench.
type leaveOutBench interface {
	HasIgnored() bool
	HasRegion() bool
	Ignored(side session.Side) []int32
}

// leaveOutPanel counts what is left out of each shape, and acts on the brushed region.
type leaveOutPanel struct {
	content fyne.CanvasObject
}

func newLeaveOutPanel(k *kit, bench leaveOutBench, edit *editMenu) *leaveOutPanel {
	menu := edit.leaveOut
	body := column(2, k.heading(titled("Leave out"), k.button(chipFace{icon: icons.Brush, filled: true}, edit.tools[brushTool])))
	body.Add(k.when(func() bool { return edit.tools[brushTool].checked() || bench.HasRegion() }, column(4,
		container.NewGridWithRows(1, k.button(chipFace{label: "Region", filled: true}, menu.region), k.button(chipFace{label: "Whole piece", filled: true}, menu.piece)),
		k.when(bench.HasIgnored, k.button(chipFace{label: "Take the region back in", filled: true}, menu.takeBack)))))
	for _, side := range session.Sides {
		count := func() int { return len(bench.Ignored(side)) }
		label := k.live(text("", 12, k.look.Muted), func() string { return view.Count(count()) + " of the " + side.String() + "'s vertices" })
		body.Add(k.when(func() bool { return count() > 0 }, row(0, label, spacer(), k.button(chipFace{icon: icons.Close}, menu.takeAllBack[side]))))
	}
	return &leaveOutPanel{content: body}
}
