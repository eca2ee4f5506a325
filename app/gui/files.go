package gui

import (
	"slices"

	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/meshio"
)

var (
	mapExtensions   = []string{".txt", ".map", ".npy", ".mat", ".csv"}
	truthExtensions = append([]string{".vts"}, mapExtensions...)
)

func (w *window) chooseToOpen() {
	w.choose(request{
		title: "Open a shape or a session", extensions: append(meshio.ShapeExtensions(), session.Extension),
		chosen: func(path string) { w.bench.Open([]string{path}, false) },
	})
}

func (w *window) chooseShape(side session.Side) {
	w.choose(request{title: "Open the " + side.String(), extensions: meshio.ShapeExtensions(), chosen: func(path string) { w.bench.OpenShape(side, path) }})
}

func (w *window) chooseMap() {
	w.choose(request{title: "Load another tool's map", extensions: mapExtensions, chosen: w.bench.ImportMap})
}

func (w *window) chooseTruth() {
	w.choose(request{title: "Load a truth: a map, or either shape's .vts file", extensions: truthExtensions, chosen: w.loadTruth})
}

func (w *window) loadTruth(path string) { w.bench.LoadTruth(w.bench.TruthFor(path)) }

func (w *window) chooseLandmarks() {
	w.choose(request{title: "Load landmarks: pairs of 0-based vertex numbers", extensions: mapExtensions, chosen: w.bench.LoadLandmarks})
}

// dropped opens one shape on the side where it was dropped. Where a name could be a shape's or a map's, it asks.
func (w *window) dropped(at fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, uri.Path())
	}
	if len(paths) == 0 || len(w.modals) > 0 {
		return
	}
	path := paths[0]
	side := w.stage.sideAt(at.Subtract(w.app.Driver().AbsolutePositionForObject(w.stage)))
	isSamples := func(path string) bool { return workbench.HasExtension(path, []string{".vts"}) }
	switch {
	case w.hasPair() && slices.ContainsFunc(paths, isSamples):
		w.loadTruth(path)
	case len(paths) > 1 || session.IsFile(path) || !w.hasPair():
		w.bench.Open(paths, false)
	case workbench.HasExtension(path, mapExtensions):
		w.ask("What is this file?", path, answer{label: "Cancel"},
			answer{label: "The " + side.String(), do: func() { w.bench.OpenShape(side, path) }},
			answer{label: "A truth", do: func() { w.loadTruth(path) }},
			answer{label: "A map", primary: true, do: func() { w.bench.ImportMap(path) }})
	default:
		w.bench.OpenShape(side, path)
	}
}

func (w *window) save(then func()) {
	if w.bench.Path == "" {
		w.saveAs(then)
	} else {
		w.bench.Save(w.bench.Path, then)
	}
}

func (w *window) saveAs(then func()) {
	w.choose(request{
		title: "Save the session", extensions: []string{session.Extension}, suggested: w.bench.SuggestedName(session.Extension),
		chosen: func(path string) { w.bench.Save(path, then) },
	})
}
