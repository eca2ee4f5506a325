package gui

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"kedge/app/batch"
	"kedge/app/cargo"
	"kedge/app/dataset"
	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/meshio"
)

var (
	mapExtensions      = []string{".txt", ".map", ".npy", ".mat", ".csv"}
	truthExtensions    = append([]string{".vts"}, mapExtensions...)
	landmarkExtensions = []string{".json", ".fcsv", ".pp", ".tps"}
)

// fileDialogs ask which files to open and to save.
type fileDialogs struct {
	*dialogs
	bench *workbench.Workbench
}

// choose shows a file dialog where the last one ended.
func (f *fileDialogs) choose(r request) *chooser {
	chosen := r.chosen
	r.chosen = func(path string) {
		f.bench.Settings.Folder = filepath.Dir(path)
		chosen(path)
	}
	return newChooser(f.dialogs, f.bench.StartFolder(), r)
}

func (f *fileDialogs) chooseToOpen() {
	f.choose(request{
		title: "Open a shape or a session", extensions: append(meshio.ShapeExtensions(), session.Extension),
		chosen: func(path string) { f.bench.Open([]string{path}, false) },
	})
}

func (f *fileDialogs) chooseShape(side session.Side) {
	f.choose(request{title: "Open the " + side.String(), extensions: meshio.ShapeExtensions(), chosen: func(path string) { f.bench.OpenShape(side, path) }})
}

func (f *fileDialogs) chooseMap() {
	f.choose(request{title: "Load another tool's map", extensions: mapExtensions, chosen: f.bench.ImportMap})
}

func (f *fileDialogs) chooseTruth() {
	f.choose(request{title: "Load a truth: a map, or either shape's .vts file", extensions: truthExtensions, chosen: f.loadTruth})
}

func (f *fileDialogs) loadTruth(path string) { f.bench.LoadTruth(f.bench.TruthFor(path)) }

func (f *fileDialogs) chooseLandmarks() {
	f.choose(request{title: "Load landmarks: pairs of 0-based vertex numbers", extensions: mapExtensions, chosen: f.bench.LoadLandmarks})
}

func (f *fileDialogs) chooseIgnored(side session.Side) {
	f.choose(request{
		title: "Load the " + side.String() + "'s vertices to leave out: 0-based numbers", extensions: mapExtensions,
		chosen: func(path string) { f.bench.LoadIgnored(side, path) },
	})
}

func (f *fileDialogs) saveIgnored(side session.Side) {
	f.choose(request{
		title: "Save the " + side.String() + "'s vertices that are left out", extensions: []string{".txt"},
		suggested: f.bench.SuggestedName("-ignore-" + side.String() + ".txt"), chosen: func(path string) { f.bench.SaveIgnored(side, path) },
	})
}

func (f *fileDialogs) save(then func()) {
	if f.bench.Path == "" {
		f.saveAs(then)
	} else {
		f.bench.Save(f.bench.Path, then)
	}
}

func (f *fileDialogs) saveAs(then func()) {
	f.choose(request{
		title: "Save the session", extensions: []string{session.Extension}, suggested: f.bench.SuggestedName(session.Extension),
		chosen: func(path string) { f.bench.Save(path, then) },
	})
}

// dropped opens one shape on the side where it was dropped. Where a name could be a shape's or a map's, it asks.
func (f *fileDialogs) dropped(side session.Side, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, uri.Path())
	}
	if len(paths) == 0 || f.anyOpen() {
		return
	}
	path := paths[0]
	isSamples := func(path string) bool { return workbench.HasExtension(path, []string{".vts"}) }
	switch a := f.bench.Atlas(); {
	case f.bench.ShowsAtlas && a.Viewer != nil && a.CanShow(a.Current) && workbench.HasExtension(path, landmarkExtensions):
		a.LoadLandmarks(path)
	case f.bench.ShowsAtlas:
		f.bench.Open(paths, false)
	case f.bench.HasPair() && slices.ContainsFunc(paths, isSamples):
		f.loadTruth(path)
	case len(paths) > 1 || session.IsFile(path) || dataset.Is(path) || !f.bench.HasPair():
		f.bench.Open(paths, false)
	case workbench.HasExtension(path, meshio.PictureExtensions()):
		f.bench.ProjectPicture(path)
	case workbench.HasExtension(path, landmarkExtensions):
		f.bench.LoadCargo(path, cargo.Landmarks)
	case workbench.HasExtension(path, mapExtensions):
		f.ask("What is this file?", path, answer{label: "Cancel"},
			answer{label: "The " + side.String(), do: func() { f.bench.OpenShape(side, path) }},
			answer{label: "A truth", do: func() { f.loadTruth(path) }},
			answer{label: "A map", primary: true, do: func() { f.bench.ImportMap(path) }})
	default:
		f.bench.OpenShape(side, path)
	}
}

func (f *fileDialogs) askToSave(proceed func()) {
	answers := []answer{{label: "Don't save", key: fyne.KeyD, do: proceed}, {label: "Cancel"}, {label: "Save", primary: true, do: func() { f.save(proceed) }}}
	if f.bench.Walk() != nil { // the question stays under that dialog, as the pair's own work is still unsaved
		answers = slices.Insert(answers, 2, answer{label: "Export the marks…", do: f.exportMarks, staysOpen: true})
	}
	f.ask("Save the session first?", f.bench.AtStake(), answers...)
}

func (f *fileDialogs) chooseDataSet() {
	f.choose(request{
		title: "Open a folder of shapes, a list of pairs or a batch's results", extensions: dataset.ListExtensions,
		takesFolder: true, chosen: f.bench.OpenDataSet,
	})
}

func (f *fileDialogs) exportMarks() {
	f.choose(request{
		title: "Export the marks, notes and figures", extensions: []string{".csv"},
		suggested: batch.Stem(f.bench.Walk().Name()) + "-marks.csv", chosen: f.bench.ExportMarks,
	})
}
