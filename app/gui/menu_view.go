package gui

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/app/workbench"
)

// arrangement is what the View menu can ask of the window as a whole.
type arrangement interface {
	isPresenting() bool
	setPresenting(on bool)
	askForVertex()
}

// viewMenu chooses what is shown, and from where.
type viewMenu struct {
	menu
	modes                                                   []*command
	linked, faceAlike, fade, wireframe, orthographic, frame *command
	worst, orbitPick                                        *command
	controls, inspector, present, leave                     *command
}

func newViewMenu(bench *workbench.Workbench, stage *stage, frame arrangement, table *turntable, titles func()) *viewMenu {
	c := &viewMenu{}
	keys := []fyne.KeyName{fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4, fyne.Key5, fyne.Key6, fyne.Key7, fyne.Key8, fyne.Key9, fyne.Key0, fyne.KeyD}
	for i, mode := range session.Modes {
		c.modes = append(c.modes, newCommand(view.ModeName(mode), func() { bench.Display().Mode = mode }).on(0, keys[i]).
			ticked(func() bool { return bench.Mode() == mode }).when(func() bool { return bench.Unavailable(mode) == "" }))
	}
	var grouped []*command
	for i, group := range view.Groups {
		if i > 0 {
			grouped = append(grouped, nil)
		}
		for _, mode := range group.Modes {
			grouped = append(grouped, c.modes[slices.Index(session.Modes, mode)])
		}
	}
	upMenu := func(label string, side session.Side) *command {
		var axes []*command
		for _, axis := range session.Axes {
			axes = append(axes, newCommand(axisName(axis), func() { bench.SetUp(side, axis) }).ticked(func() bool { return bench.Display().UpOf(side) == axis }))
		}
		return submenu(label, axes...)
	}
	aim := func(label string, yaw, pitch float32) *command {
		return newCommand(label, func() { bench.Aim(yaw, pitch) })
	}
	c.linked = newCommand("Link the cameras", func() { bench.SetLinked(!bench.Display().Linked) }).on(0, fyne.KeyK).ticked(func() bool { return bench.Display().Linked })
	c.faceAlike = toggle("Turn the shapes to face alike", func() *bool { return &bench.Display().FaceAlike }).on(0, fyne.KeyT)
	c.fade = toggle("Pale what a step has not fixed", func() *bool { return &bench.Display().Fade })
	c.wireframe = toggle("Wireframe", func() *bool { return &bench.Display().Wireframe }).on(0, fyne.KeyW)
	c.orthographic = toggle("Orthographic", func() *bool { return &bench.Display().Orthographic }).on(0, fyne.KeyP)
	c.frame = newCommand("Frame the shapes", func() { bench.ResetCameras() }).on(0, fyne.KeyF)
	c.orbitPick = newCommand("Orbit round the pick", func() { bench.OrbitPick() }).on(0, fyne.KeyO).when(func() bool { return bench.Pick() != nil })
	c.worst = newCommand("Next worst region", stage.nextWorst).on(0, fyne.KeyN).when(bench.HasMap)
	c.controls = toggle("Controls", func() *bool { return &bench.Settings.Controls }).on(0, fyne.KeyF2)
	c.inspector = toggle("Inspector", func() *bool { return &bench.Settings.Inspector }).on(0, fyne.KeyF3)
	c.present = newCommand("Present", func() { frame.setPresenting(!frame.isPresenting()) }).on(0, fyne.KeyF11).when(bench.HasShape)
	c.leave = newCommand("Leave the presentation", func() { frame.setPresenting(false) })
	goTo := newCommand("Go to a vertex", frame.askForVertex).on(ctrl, fyne.KeyG).when(func() bool { return bench.HasShape() && !frame.isPresenting() })
	c.menu = menu{"View", []*command{
		submenu("Show", grouped...), c.wireframe, c.orthographic, c.fade, nil,
		c.frame, submenu("Look from", aim("The front", 0, 0), aim("The side", math.Pi/2, 0), aim("Behind", math.Pi, 0), aim("Above", 0, math.Pi/2)),
		upMenu("The source's up axis", session.Source), upMenu("The target's up axis", session.Target),
		newCommand("Turntable", table.toggle).on(0, fyne.KeyU).ticked(table.isTurning).when(bench.HasShape),
		c.linked, c.faceAlike, nil, goTo, c.orbitPick, c.worst, nil,
		c.controls, c.inspector, lookMenu(bench.Settings), nil,
		newCommand("Titles and caption…", titles).on(ctrlShift, fyne.KeyT).when(bench.HasShape), c.present,
	}}
	return c
}

func lookMenu(settings *workbench.Settings) *command {
	var looks []*command
	for i, theme := range themes {
		looks = append(looks, newCommand(themeNames[i], func() { settings.Theme = theme }).ticked(func() bool { return settings.Theme == theme }))
	}
	return submenu("Look", looks...)
}
