package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/app/workbench"
)

// editMenu holds the tools, the landmarks, what is left out, and the match.
type editMenu struct {
	menu
	undo, redo, swap, match, cancel, removeMap *command
	tools                                      [3]*command
	leaveOut                                   *leaveOutMenu
}

func newEditMenu(bench *workbench.Workbench, files *exportDialogs, stage *stage) *editMenu {
	c := &editMenu{leaveOut: newLeaveOutMenu(bench, files.fileDialogs)}
	hasLandmarks := func() bool { return len(bench.Landmarks()) > 0 }
	c.undo = newCommand("Undo", bench.Undo).on(ctrl, fyne.KeyZ).when(bench.CanUndo)
	c.redo = newCommand("Redo", bench.Redo).on(ctrlShift, fyne.KeyZ).when(bench.CanRedo)
	c.match = newCommand("Match", func() { bench.Match(0) }).on(ctrl, fyne.KeyR).when(bench.HasPair)
	c.cancel = newCommand("Cancel the match", func() { bench.Cancel() }).on(ctrl, fyne.KeyPeriod).when(bench.Matching)
	c.swap = newCommand("Swap source and target", bench.SwapShapes).when(bench.HasShape)
	c.removeMap = newCommand("Close this map", func() { bench.RemoveMap() }).when(func() bool { return bench.HasMap() && !bench.Matching() })
	for t, about := range [3]struct {
		label string
		key   fyne.KeyName
	}{{"Pick a vertex", fyne.KeyV}, {"Brush a region", fyne.KeyB}, {"Click pairs of landmarks", fyne.KeyL}} {
		c.tools[t] = newCommand(about.label, func() {
			if stage.tool == tool(t) {
				stage.setTool(pickTool)
			} else {
				stage.setTool(tool(t))
			}
		}).on(0, about.key).ticked(func() bool { return stage.tool == tool(t) }).when(bench.HasShape)
	}
	c.tools[landmarkTool].when(bench.HasPair)
	c.menu = menu{"Edit", []*command{
		c.undo, c.redo, nil, c.tools[0], c.tools[1], c.tools[2], nil,
		newCommand("Load landmarks…", files.chooseLandmarks).when(bench.HasPair),
		newCommand("Save the landmarks…", files.saveLandmarks).when(hasLandmarks),
		submenu("Landmarks as places",
			newCommand("Load a file for each shape…", files.choosePlaces).when(bench.HasPair),
			newCommand("Save the source's…", func() { files.savePlaces(session.Source) }).when(hasLandmarks),
			newCommand("Save the target's…", func() { files.savePlaces(session.Target) }).when(hasLandmarks)),
		newCommand("Clear the landmarks", func() { bench.SetLandmarks(nil) }).when(hasLandmarks),
		nil, c.leaveOut.submenu,
		nil, c.match, c.cancel, c.removeMap, c.swap,
	}}
	return c
}
