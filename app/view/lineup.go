package view

import (
	"errors"
	"fmt"
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/meshio"
	"kedge/render/scene"
)

// Entrant is a run that takes part in a lineup, under a caption.
type Entrant struct {
	Run     int
	Caption string
}

// Entrants returns all runs under their own names.
func (v *Viewer) Entrants() []Entrant {
	var entrants []Entrant
	for i, run := range v.Session.Runs {
		entrants = append(entrants, Entrant{i, run.Name})
	}
	return entrants
}

// Column is one shape of a lineup. Its pane has no place yet.
type Column struct {
	Pane scene.Pane
	// Caption names the shape or the method, and Detail gives its figure.
	Caption, Detail string
}

// LineupModes lists the views that a lineup can show: those that mean the same for any tool's map.
var LineupModes = []session.Mode{session.Colours, session.Checker, session.Error, session.Distortion}

// Lineup returns the field's standard figure: the source, the truth if there is one, and
// each entrant, from one direction and on one colour scale. Colours and the checker are
// carried from the source onto the target; errors and distortion lie on the source, where
// they are measured. The viewer must make its measurements on the spot.
func (v *Viewer) Lineup(entrants []Entrant) ([]Column, Legend, error) {
	mode := v.Mode()
	switch {
	case len(entrants) == 0:
		return nil, Legend{}, errors.New("the figure needs at least one map")
	case !slices.Contains(LineupModes, mode):
		return nil, Legend{}, fmt.Errorf("the figure can show %v, but not %s", LineupModes, mode)
	}
	l := v.Snapshot()
	l.ClearSelection()
	l.Session.View.Morph = 0
	l.Session.ShowRun(entrants[0].Run)
	if l.isMirrored() { // and so is the truth
		l.Session.Options.Mirror = algo.MirrorAlways
	}
	// The truth, if any, turns the shapes, so that a wrong map cannot.
	if truth := l.Session.Truth; truth != nil {
		run := session.ImportedRun("", truth.Map, meshio.MapInfo{})
		if mode == session.Distortion {
			if err := run.Measure(l.Subjects[session.Source].Surface, l.Subjects[session.Target].Surface, l.Session.Options); err != nil {
				return nil, Legend{}, err
			}
		}
		entrants = append([]Entrant{{len(l.Session.Runs), "Ground truth"}}, entrants...)
		l.Session.Runs = append(l.Session.Runs, run)
	}
	l.Session.ShowRun(entrants[0].Run)
	cameras := l.Cameras()
	panes := [2]scene.Pane{l.pane(session.Source, cameras[session.Source]), l.pane(session.Target, cameras[session.Target])}

	source := Column{Pane: panes[session.Source], Caption: "Source"}
	if l.ShowsMirrorImage() {
		source.Caption += " (mirrored)"
	}
	source.Pane.Colors = l.Subjects[session.Source].rainbow
	if mode == session.Checker {
		source.Pane.Checker = l.Subjects[session.Source].checker()
	}
	columns, legend := []Column{source}, Legend{}
	for i, entrant := range entrants {
		l.Session.ShowRun(entrant.Run)
		isTruth := i == 0 && l.Session.Truth != nil
		column := Column{Caption: entrant.Caption}
		switch {
		case !IsScalar(mode):
			column.Pane = l.carried(source.Pane, panes[session.Target], isTruth)
		case l.Mode() != mode:
			return nil, Legend{}, fmt.Errorf("%s: %s", entrant.Caption, l.Unavailable(mode))
		default:
			column.Pane, legend = panes[session.Source], l.Legend()
			column.Pane.Colors = l.paint().colours[session.Source]
			if isTruth {
				column.Pane.Colors = spread(l.sampling(), column.Pane.Colors)
			}
		}
		if !isTruth {
			column.Detail = l.detail()
		}
		columns = append(columns, column)
	}
	return columns, legend, nil
}

// detail gives the figure under a method's caption, which is the same kind for all.
func (v *Viewer) detail() string {
	switch {
	case v.Mode() == session.Distortion:
		return percent(v.tornShare()) + " torn"
	case v.Session.Truth != nil:
		return "error " + v.finalError(v.Session.Run()).meanText() + "%"
	}
	return ""
}

// carried returns the target's pane with the colours that the step on show brings from the source's.
func (v *Viewer) carried(source, target scene.Pane, isTruth bool) scene.Pane {
	sources := v.inverse().sources
	if isTruth && v.sampling().nearest != nil {
		sources = v.Subjects[session.Target].spreadOut(sourcesOf(v.Step().Map, len(sources)))
	}
	target.Colors = filled(len(sources), blank)
	for t, s := range sources {
		if s != algo.None {
			target.Colors[t] = source.Colors[s]
		}
	}
	if source.Checker != nil {
		target.Checker = v.pushChecker(source.Checker, sources)
	}
	return target
}

// Hypothesis returns a viewer, for another goroutine, of the rough map of a hypothesis of the match on show.
func (v *Viewer) Hypothesis(index int) *Viewer {
	h := New(v.Session.Snapshot(), v.Subjects)
	h.Look, h.Steady, h.turns = v.Look, v.Steady, v.facing()
	h.Session.Runs = []*session.Run{{Steps: []algo.Step{{Map: v.Result().Hypotheses[index].Map}}}}
	h.Session.Truth, h.Session.Options.Landmarks = nil, nil
	// All hypotheses are seen as the match is, so that only their colours differ.
	settings := session.DefaultView()
	settings.Up, settings.Ups, settings.FaceAlike, settings.Cameras = v.Session.View.Up, v.Session.View.Ups, v.Session.View.FaceAlike, v.home()
	h.Session.View = settings
	return h
}
