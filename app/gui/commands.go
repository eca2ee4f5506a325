package gui

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/app/chart"
	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
)

// command is something that the user can ask for. Menus, keys, buttons and the list of shortcuts all come from these.
type command struct {
	label    string
	key      fyne.KeyName
	modifier fyne.KeyModifier
	do       func()
	// enabled and checked may be nil.
	enabled, checked func() bool
	// children make the command a sub-menu.
	children func() []*command
}

// menu lists commands, with nil for a separator.
type menu struct {
	label    string
	commands []*command
}

// named holds the commands that have a button too.
type named struct {
	open, saveMap, importMap, removeMap, loadTruth, quit *command
	openShape                                            [2]*command
	samples, modes, exportPlots                          []*command
	tools                                                [3]*command

	undo, redo, swap, match, cancel, worst, orbitPick *command
	linked, faceAlike, fade, wireframe, frame         *command
	controls, inspector, present, leave               *command
	play, first, back, next, last                     *command
}

const (
	ctrl      = fyne.KeyModifierShortcutDefault
	ctrlShift = ctrl | fyne.KeyModifierShift
)

func newCommand(label string, do func()) *command { return &command{label: label, do: do} }

func (c *command) on(modifier fyne.KeyModifier, key fyne.KeyName) *command {
	c.modifier, c.key = modifier, key
	return c
}

func (c *command) when(enabled func() bool) *command {
	c.enabled = enabled
	return c
}

func (c *command) ticked(checked func() bool) *command {
	c.checked = checked
	return c
}

// toggle returns the command that flips a setting.
func toggle(label string, setting func() *bool) *command {
	return newCommand(label, func() { *setting() = !*setting() }).ticked(func() bool { return *setting() })
}

func submenu(label string, children ...*command) *command {
	return &command{label: label, children: func() []*command { return children }}
}

func (w *window) commands() []menu {
	return []menu{w.fileMenu(), w.editMenu(), w.viewMenu(), w.stepMenu(), {"Help", []*command{
		newCommand("Mouse and shortcuts", w.showShortcuts).on(0, fyne.KeyF1), newCommand("About Kedge", w.showAbout),
	}}}
}

func (w *window) fileMenu() menu {
	c := &w.cmd
	c.open = newCommand("Open…", w.chooseToOpen).on(ctrl, fyne.KeyO)
	for _, side := range session.Sides {
		c.openShape[side] = newCommand("Open the "+side.String()+"…", func() { w.chooseShape(side) }).on(ctrl, fyne.KeyName(fmt.Sprint(int(side)+1)))
	}
	for _, sample := range workbench.Samples {
		c.samples = append(c.samples, newCommand(sample.Name, func() { w.bench.OpenSample(sample) }))
	}
	for _, kind := range chart.Kinds {
		c.exportPlots = append(c.exportPlots, newCommand(kind.Title()+" as SVG, PDF or CSV…", func() { w.exportPlot(kind) }).when(func() bool {
			return w.hasMap() && (kind != chart.ErrorCurve || w.bench.Session.Truth != nil)
		}))
	}
	c.importMap = newCommand("Load another tool's map…", w.chooseMap).on(ctrl, fyne.KeyI).when(w.hasPair)
	c.loadTruth = newCommand("Load a truth…", w.chooseTruth).on(ctrl, fyne.KeyT).when(w.hasPair)
	c.saveMap = newCommand("Save the map…", w.saveMap).on(ctrl, fyne.KeyM).when(w.hasMap)
	c.quit = newCommand("Quit", w.quit).on(ctrl, fyne.KeyQ)
	hasRecent := func() bool { return len(w.bench.Settings.Recent) > 0 }
	return menu{"File", []*command{
		c.open, c.openShape[0], c.openShape[1],
		{label: "Open recent", children: w.recentCommands, enabled: hasRecent}, submenu("Open a sample", c.samples...),
		newCommand("Reload the shapes", w.bench.Reload).on(0, fyne.KeyF5).when(func() bool { return w.bench.ShapePaths() != [2]string{} }),
		nil, c.importMap, c.loadTruth,
		newCommand("Take equal vertex numbers as the truth", func() { w.bench.LoadTruth("identity") }).when(func() bool {
			return w.hasPair() && w.bench.Session.Size(session.Source) == w.bench.Session.Size(session.Target)
		}),
		nil,
		newCommand("Save the session", func() { w.save(func() {}) }).on(ctrl, fyne.KeyS).when(w.hasShape),
		newCommand("Save the session as…", func() { w.saveAs(func() {}) }).on(ctrlShift, fyne.KeyS).when(w.hasShape),
		c.saveMap,
		submenu("Export", append([]*command{
			newCommand("Picture as PNG…", w.exportPNG).on(ctrl, fyne.KeyE).when(w.hasShape),
			newCommand("Growth as GIF…", func() { w.exportGIF(picture.Growth) }).when(w.hasSteps),
			newCommand("Morph as GIF…", func() { w.exportGIF(picture.Morph) }).when(w.hasMap),
			newCommand("Both shapes as coloured PLY…", w.exportPLY).when(w.hasPair), nil,
		}, c.exportPlots...)...),
		nil, c.quit,
	}}
}

func (w *window) recentCommands() []*command {
	var commands []*command
	for _, paths := range w.bench.Settings.Recent {
		var names []string
		for _, path := range paths {
			names = append(names, shorten(filepath.Base(path), textSize, 220))
		}
		commands = append(commands, newCommand(strings.Join(names, " to "), func() { w.bench.Open(paths, false) }))
	}
	return commands
}

func (w *window) editMenu() menu {
	c := &w.cmd
	edit := func(change func(*session.Session)) func() {
		return func() {
			change(w.bench.Session)
			w.bench.Pending = nil
			w.bench.Edited()
		}
	}
	hasLandmarks := func() bool { return len(w.options().Landmarks) > 0 }
	c.undo = newCommand("Undo a change of landmarks", edit((*session.Session).Undo)).on(ctrl, fyne.KeyZ).when(func() bool { return w.bench.Session.CanUndo() })
	c.redo = newCommand("Redo", edit((*session.Session).Redo)).on(ctrlShift, fyne.KeyZ).when(func() bool { return w.bench.Session.CanRedo() })
	c.match = newCommand("Match", func() { w.bench.Match(0) }).on(ctrl, fyne.KeyR).when(w.hasPair)
	c.cancel = newCommand("Cancel the match", func() { w.bench.Cancel() }).on(ctrl, fyne.KeyPeriod).when(w.matching)
	c.swap = newCommand("Swap source and target", w.bench.SwapShapes).when(w.hasShape)
	c.removeMap = newCommand("Close this map", func() { w.bench.RemoveMap() }).when(func() bool { return w.hasMap() && !w.matching() })
	for t, about := range [3]struct {
		label string
		key   fyne.KeyName
	}{{"Pick a vertex", fyne.KeyV}, {"Brush a region", fyne.KeyB}, {"Click pairs of landmarks", fyne.KeyL}} {
		c.tools[t] = newCommand(about.label, func() {
			if w.tool == tool(t) {
				w.setTool(pickTool)
			} else {
				w.setTool(tool(t))
			}
		}).on(0, about.key).ticked(func() bool { return w.tool == tool(t) }).when(w.hasShape)
	}
	c.tools[landmarkTool].when(w.hasPair)
	return menu{"Edit", []*command{
		c.undo, c.redo, nil, c.tools[0], c.tools[1], c.tools[2], nil,
		newCommand("Load landmarks…", w.chooseLandmarks).when(w.hasPair),
		newCommand("Save the landmarks…", w.saveLandmarks).when(hasLandmarks),
		newCommand("Clear the landmarks", edit(func(s *session.Session) { s.SetLandmarks(nil) })).when(hasLandmarks),
		nil, c.match, c.cancel, c.removeMap, c.swap,
	}}
}

func (w *window) viewMenu() menu {
	c := &w.cmd
	for i, mode := range session.Modes {
		c.modes = append(c.modes, newCommand(view.ModeName(mode), func() { w.view().Mode = mode }).on(0, fyne.KeyName(fmt.Sprint(i+1))).
			ticked(func() bool { return w.bench.Mode() == mode }).when(func() bool { return w.bench.Unavailable(mode) == "" }))
	}
	var axes, looks []*command
	for _, axis := range session.Axes {
		axes = append(axes, newCommand(axisName(axis), func() { w.setUp(axis) }).ticked(func() bool { return w.view().Up == axis }))
	}
	for i, theme := range themes {
		looks = append(looks, newCommand(themeNames[i], func() { w.bench.Settings.Theme = theme }).ticked(func() bool { return w.bench.Settings.Theme == theme }))
	}
	aim := func(label string, yaw, pitch float32) *command {
		return newCommand(label, func() { w.bench.Aim(yaw, pitch) })
	}
	c.linked = newCommand("Link the cameras", func() { w.bench.SetLinked(!w.view().Linked) }).on(0, fyne.KeyK).ticked(func() bool { return w.view().Linked })
	c.faceAlike = toggle("Turn the target as the source", func() *bool { return &w.view().FaceAlike }).on(0, fyne.KeyT)
	c.fade = toggle("Fade what is not yet an anchor", func() *bool { return &w.view().Fade })
	c.wireframe = toggle("Wireframe", func() *bool { return &w.view().Wireframe }).on(0, fyne.KeyW)
	c.frame = newCommand("Frame the shapes", func() { w.bench.ResetCameras() }).on(0, fyne.KeyF)
	c.orbitPick = newCommand("Orbit round the pick", func() { w.bench.OrbitPick() }).on(0, fyne.KeyO).when(func() bool { return w.bench.Picked != nil })
	c.worst = newCommand("Next worst region", w.nextWorst).on(0, fyne.KeyN).when(w.hasMap)
	c.controls = toggle("Controls", func() *bool { return &w.bench.Settings.Controls }).on(0, fyne.KeyF2)
	c.inspector = toggle("Inspector", func() *bool { return &w.bench.Settings.Inspector }).on(0, fyne.KeyF3)
	c.present = newCommand("Present", func() { w.setPresenting(!w.presenting) }).on(0, fyne.KeyF11).when(w.hasShape)
	c.leave = newCommand("Leave the presentation", func() { w.setPresenting(false) })
	goTo := newCommand("Go to a vertex", func() {
		w.bench.Settings.Inspector, w.pages.display = true, false
		w.sync()
		w.Canvas().Focus(w.goTo[session.Source])
	}).on(ctrl, fyne.KeyG).when(func() bool { return w.hasShape() && !w.presenting })
	return menu{"View", []*command{
		submenu("Show", c.modes...), c.wireframe, c.fade, nil,
		c.frame, submenu("Look from", aim("The front", 0, 0), aim("The side", math.Pi/2, 0), aim("Behind", math.Pi, 0), aim("Above", 0, math.Pi/2)),
		submenu("Up axis", axes...), c.linked, c.faceAlike, nil, goTo, c.orbitPick, c.worst, nil,
		c.controls, c.inspector, submenu("Look", looks...), c.present,
	}}
}

func (w *window) nextWorst() {
	if w.hovered = nil; !w.bench.NextWorstRegion() && w.bench.Measured() > 0 {
		w.bench.Message = "There is no trouble spot"
	}
}

func (w *window) hasSteps() bool {
	_, count := w.player.position()
	return count > 1
}

func (w *window) stepMenu() menu {
	c := &w.cmd
	move := func(label string, key fyne.KeyName, to func(shown, count int) int) *command {
		return newCommand(label, func() { w.player.seek(to(w.player.position())) }).on(0, key).when(w.hasSteps)
	}
	c.play = newCommand("Play or pause", func() { w.player.setPlaying(!w.player.playing) }).on(0, fyne.KeySpace).when(w.hasSteps)
	c.first = move("First step", fyne.KeyHome, func(_, _ int) int { return 0 })
	c.back = move("Step back", fyne.KeyLeft, func(shown, _ int) int { return shown - 1 })
	c.next = move("Step on", fyne.KeyRight, func(shown, _ int) int { return shown + 1 })
	c.last = move("Last step", fyne.KeyEnd, func(_, count int) int { return count - 1 })
	return menu{"Steps", []*command{c.play, c.first, c.back, c.next, c.last}}
}
