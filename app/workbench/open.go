package workbench

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"kedge/algo"
	"kedge/algo/sample"
	"kedge/app/dataset"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/meshio"
)

// Sample is a built-in pair.
type Sample struct {
	Name string
	make func() sample.Pair
}

// Samples lists the built-in pairs, the demo's first.
var Samples = []Sample{{"Two poses", sample.Figure}, {"Patch with holes", sample.Patch}, {"Point clouds", sample.Cloud}, {"A texture", sample.Textured}}

// OpenSample opens a built-in pair with its truth, and matches it.
func (w *Workbench) OpenSample(which Sample) {
	w.files.read(task{"Making the sample", "The sample was not opened"}, func() work {
		return func() (func(), error) {
			pair, s := which.make(), session.New()
			s.Shapes = [2]*session.Shape{{Name: pair.Name + " A", Geometry: pair.Source}, {Name: pair.Name + " B", Geometry: pair.Target}}
			s.Truth, s.Options.Partial = &session.Truth{Name: "built in", Map: pair.Truth}, pair.Partial
			if pair.Source.Texture != nil {
				s.View.Mode = session.OwnColours
			}
			v, err := view.Open(s)
			return func() {
				w.Settings.applyTo(s)
				w.Replacing(func() {
					w.adopt(v)
					w.Match(0)
					w.match.thenReplay = true
				})
			}, err
		}
	})
}

// Open opens a session, a data set, an atlas, or one or two shapes, and then matches if asked to. One shape
// becomes the source, or the target if only that is missing. For more than two it offers an atlas.
func (w *Workbench) Open(paths []string, thenMatch bool) {
	then := func() {
		if thenMatch {
			w.Match(0)
		}
	}
	switch {
	case len(paths) == 1 && session.IsFile(paths[0]):
		w.openSession(paths[0], func() {
			w.Path = paths[0]
			w.Settings.remember(paths[0])
			then()
		})
	case len(paths) == 1 && (dataset.Is(paths[0]) || study.Is(paths[0])):
		w.OpenDataSet(paths[0])
	case len(paths) == 1 && w.Subjects[session.Source] != nil && w.Subjects[session.Target] == nil:
		w.openShapes([2]string{session.Target: paths[0]}, then)
	case len(paths) == 1:
		w.openShapes([2]string{session.Source: paths[0]}, then)
	case len(paths) == 2 && !session.IsFile(paths[0]) && !session.IsFile(paths[1]):
		w.openShapes([2]string(paths), then)
	case len(paths) > 2 && w.AskForAtlas != nil && !slices.ContainsFunc(paths, func(path string) bool { return !HasExtension(path, meshio.ShapeExtensions()) }):
		w.AskForAtlas(withFolder(&study.Study{Files: paths}, filepath.Dir(paths[0])))
	default:
		w.host.Failed(&ActionError{"The files were not opened", fmt.Errorf("%d files cannot be opened together: choose one or two shapes, or one session", len(paths))})
	}
}

// OpenShape opens a shape on one side.
func (w *Workbench) OpenShape(side session.Side, path string) {
	var paths [2]string
	paths[side] = path
	w.openShapes(paths, func() {})
}

// ShapePaths returns the files of the open shapes, with "" for none and for a sample.
func (w *Workbench) ShapePaths() (paths [2]string) {
	for side, shape := range w.Session.Shapes {
		if shape != nil {
			paths[side] = shape.Path
		}
	}
	return paths
}

// Reload reads the shapes' files again. The cameras and the view stay, and so do maps
// and landmarks if the geometry is as it was.
func (w *Workbench) Reload() { w.openShapes(w.ShapePaths(), func() {}) }

// openShapes opens all of the paths that are not empty, or none.
func (w *Workbench) openShapes(paths [2]string, then func()) {
	t := task{"Reading", "The shapes were not opened"}
	if paths[0] == "" || paths[1] == "" {
		t = reading(paths[0] + paths[1])
	}
	w.files.read(t, func() work {
		return func() (func(), error) {
			var (
				subjects [2]*view.Subject
				failures [2]error
				both     sync.WaitGroup
			)
			for side, path := range paths {
				if path != "" {
					both.Go(func() { subjects[side], failures[side] = readSubject(path) })
				}
			}
			both.Wait()
			return func() {
				apply := func() {
					w.setSubjects(subjects)
					then()
				}
				if w.keepsWork(subjects) {
					apply()
				} else {
					w.Replacing(apply)
				}
			}, errors.Join(failures[:]...)
		}
	})
}

func (w *Workbench) keepsWork(subjects [2]*view.Subject) bool {
	for side, subject := range subjects {
		if subject != nil && !w.Session.Keeps(session.Side(side), subject.Shape) {
			return false
		}
	}
	return true
}

func (w *Workbench) setSubjects(subjects [2]*view.Subject) {
	if w.ShowsAtlas = false; !w.keepsWork(subjects) {
		w.CloseDataSet()
	}
	before, hadPair, wasUsed := w.ShapePaths(), w.HasPair(), w.HasMap() || w.Matching()
	isWholePair, isAnother := subjects[session.Source] != nil && subjects[session.Target] != nil, false
	for _, side := range session.Sides {
		subject := subjects[side]
		if subject == nil {
			continue
		}
		if !w.Session.Keeps(side, subject.Shape) {
			w.abandonMatch()
			w.Path = ""
		}
		isAnother = isAnother || subject.Shape.Path != before[side] && !w.Session.Keeps(side, subject.Shape)
		w.SetSubject(side, subject)
		if subject.Shape.Path != before[side] {
			w.ResetCameras()
			if subject.HasTexture() && (side == session.Source || !w.HasSource()) {
				w.Session.View.Mode = session.OwnColours
			}
		}
	}
	// Options that were set between opening one shape and the other are meant for the new pair.
	if isAnother && hadPair && (wasUsed || isWholePair) {
		w.resetOptions()
	}
	if isAnother && hadPair {
		w.Settings.applyTo(w.Session)
	}
	// With one shape replaced the other may be about to be: the pair counts once it is used.
	if isWholePair || !hadPair {
		w.rememberPair()
	}
	w.pairChanged()
	w.keepForRecovery()
}

// rememberPair puts the open shapes among the recent files, unless a session or a data set holds them.
func (w *Workbench) rememberPair() {
	if paths := w.ShapePaths(); w.Path == "" && w.walk == nil && paths[0] != "" && paths[1] != "" {
		w.Settings.remember(paths[:]...)
	}
}

// SwapShapes exchanges source and target. A finished match is turned round with them.
func (w *Workbench) SwapShapes() {
	swap := func() {
		w.CloseDataSet()
		w.abandonMatch()
		w.Path = ""
		w.edit(w.Swap)
		w.pairChanged()
	}
	if w.walk != nil || w.Session.SwapLosesWork() {
		w.Replacing(swap)
	} else {
		swap()
	}
}

// pairChanged forgets what was said about the pair before, asks whether one shape looks like a part, and looks for a truth.
func (w *Workbench) pairChanged() {
	w.partHint, w.truthHint, w.dismissed, w.Message = "", foundTruth{}, map[string]bool{}, ""
	w.fileWarnings, w.unitsProblem = nil, ""
	if !w.HasPair() {
		return
	}
	subjects, paths := w.Subjects, w.ShapePaths()
	var (
		hint  string
		truth foundTruth
	)
	w.InBackground(func() {
		hint = algo.SuggestPartial(subjects[0].Surface, subjects[1].Surface)
		if paths[0] != "" && paths[1] != "" {
			truth.spec, truth.direction = dataset.FindTruth(paths[0], paths[1])
		}
	}, func() {
		if w.Subjects == subjects {
			w.partHint, w.truthHint = hint, truth
		}
	})
}

func (w *Workbench) openSession(path string, then func()) {
	w.files.read(reading(path), func() work {
		return func() (func(), error) {
			v, err := view.OpenFile(path)
			return func() {
				w.Replacing(func() {
					w.adopt(v)
					then()
				})
			}, err
		}
	})
}

func readSubject(path string) (*view.Subject, error) {
	subject, err := guard.Value(func() (*view.Subject, error) { return view.ReadSubject(path) })
	if isPanic(err) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return subject, err
}
