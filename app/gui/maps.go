package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/icons"
)

func (w *window) runNames() []string {
	var names []string
	for _, run := range w.bench.Session.Runs {
		names = append(names, run.Name)
	}
	return names
}

// maps chooses among the matches and imported maps, and holds the truth.
func (w *window) maps() fyne.CanvasObject {
	runs := w.choice(w.runNames, func() int { return w.bench.Session.View.At.Run }, func(i int) { w.bench.Session.ShowRun(i) })
	mapOrigin := func() *session.Origin {
		if run := w.bench.Session.Run(); run != nil {
			return run.Origin
		}
		return nil
	}
	truthOrigin := func() *session.Origin {
		if truth := w.bench.Session.Truth; truth != nil {
			return truth.Origin
		}
		return nil
	}
	truthName := w.live(text("", textSize, w.look.Muted), func() string {
		if truth := w.bench.Session.Truth; truth != nil {
			return shorten("Truth: "+truth.Name, textSize, controlsRoom-chipHeight-4)
		}
		return "No truth"
	})
	return column(4,
		w.heading(titled("Maps"), w.button(chipFace{icon: icons.Export}, w.cmd.saveMap), w.button(chipFace{icon: icons.Open}, w.cmd.importMap)),
		w.when(w.hasMap, container.NewBorder(nil, nil, nil, w.button(chipFace{icon: icons.Close}, w.cmd.removeMap), runs)),
		w.originSwitches(mapOrigin, func(as session.Origin) { w.bench.RereadMap(as) }),
		row(0, truthName, spacer(), w.button(chipFace{icon: icons.Open}, w.cmd.loadTruth)),
		w.originSwitches(truthOrigin, func(as session.Origin) { w.bench.RereadTruth(as) }))
}

// originSwitches show how a file was read, and read it again the other way.
func (w *window) originSwitches(origin func() *session.Origin, reread func(session.Origin)) fyne.CanvasObject {
	current := func() session.Origin {
		if o := origin(); o != nil {
			return *o
		}
		return session.Origin{}
	}
	change := func(edit func(*session.Origin, int)) func(int) {
		return func(i int) {
			changed := current()
			if edit(&changed, i); changed != current() {
				reread(changed)
			}
		}
	}
	base := w.segments([]string{"0-based", "1-based"}, func() int { return current().Base },
		change(func(o *session.Origin, i int) { o.Base = i }))
	direction := w.segments([]string{"From source", "From target"}, func() int { return indexOf(current().Reversed) },
		change(func(o *session.Origin, i int) { o.Reversed = i == 1 }))
	return w.when(func() bool { return origin() != nil }, column(4, base, direction))
}
