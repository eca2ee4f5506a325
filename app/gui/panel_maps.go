package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/session"
	"kedge/icons"
)

// mapsBench is what the panel uses of the workbench.
type mapsBench interface {
	Display() *session.View
	HasMap() bool
	HasTruthNearby() bool
	LoadTruthNearby()
	RereadMap(as session.Origin)
	RereadTruth(as session.Origin)
	Run() *session.Run
	Runs() []*session.Run
	ShowRun(index int)
	Truth() *session.Truth
}

// mapsPanel chooses among the matches and imported maps, and holds the truth.
type mapsPanel struct {
	*kit
	bench   mapsBench
	content fyne.CanvasObject
}

func newMapsPanel(k *kit, bench mapsBench, file *fileMenu, remove *command) *mapsPanel {
	p := &mapsPanel{kit: k, bench: bench}
	runs := p.choice(func() []string { return runNames(p.bench.Runs()) }, func() int { return p.bench.Display().At.Run }, func(i int) { p.bench.ShowRun(i) })
	mapOrigin := func() *session.Origin {
		if run := p.bench.Run(); run != nil {
			return run.Origin
		}
		return nil
	}
	truthOrigin := func() *session.Origin {
		if truth := p.bench.Truth(); truth != nil {
			return truth.Origin
		}
		return nil
	}
	truthName := p.live(text("", textSize, p.look.Muted), func() string {
		if truth := p.bench.Truth(); truth != nil {
			return shorten("Truth: "+truth.Name, textSize, controlsRoom-chipHeight-4)
		}
		return "No truth"
	})
	p.content = column(4,
		p.heading(titled("Maps"), p.button(chipFace{icon: icons.Export}, file.saveMap), p.button(chipFace{icon: icons.Open}, file.importMap)),
		p.when(p.bench.HasMap, container.NewBorder(nil, nil, nil, p.button(chipFace{icon: icons.Close}, remove), runs)),
		p.originSwitches(mapOrigin, func(as session.Origin) { p.bench.RereadMap(as) }),
		row(0, truthName, spacer(), p.button(chipFace{icon: icons.Open}, file.loadTruth)),
		p.when(bench.HasTruthNearby, newChip(k, chipFace{label: "Load the truth found nearby", filled: true,
			hint: "A .map or .vts truth lies by these shapes"}, bench.LoadTruthNearby)),
		p.originSwitches(truthOrigin, func(as session.Origin) { p.bench.RereadTruth(as) }))
	return p
}

// originSwitches show how a file was read, and read it again the other way.
func (p *mapsPanel) originSwitches(origin func() *session.Origin, reread func(session.Origin)) fyne.CanvasObject {
	current := func() session.Origin {
		if o := origin(); o != nil {
			return *o
		}
		return session.Origin{}
	}
	change := func(edit func(*session.Origin, int)) func(int) {
		return func(i int) {
			changed := current()
			edit(&changed, i)
			if changed != current() {
				reread(changed)
			}
		}
	}
	base := p.segments([]string{"0-based", "1-based"}, func() int { return current().Base },
		change(func(o *session.Origin, i int) { o.Base = i }))
	direction := p.segments([]string{"From source", "From target"}, func() int { return indexOf(current().Reversed) },
		change(func(o *session.Origin, i int) { o.Reversed = i == 1 }))
	return p.when(func() bool { return origin() != nil }, column(4, base, direction))
}

func runNames(runs []*session.Run) []string {
	var names []string
	for _, run := range runs {
		names = append(names, run.Name)
	}
	return names
}
