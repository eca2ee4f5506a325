package workbench

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

var errNoPair = errors.New("open both shapes first")

// withPair enqueues work on the pair of shapes that is open when its turn comes.
func (w *Workbench) withPair(t task, read func([2]*view.Subject, meshio.MapOptions) (func(), error)) {
	w.files.read(t, func() work {
		subjects, hasPair := w.Subjects, w.Session.HasPair()
		return func() (func(), error) {
			if !hasPair {
				return nil, errNoPair
			}
			finish, err := read(subjects, meshio.MapOptions{}.Between(subjects[0].Shape.Geometry, subjects[1].Shape.Geometry))
			return func() {
				if w.Subjects == subjects { // else its vertex numbers mean nothing any more
					finish()
				}
			}, err
		}
	})
}

// asOrigin sets the base and direction to an origin's, or leaves them automatic for nil.
func asOrigin(options meshio.MapOptions, origin *session.Origin) meshio.MapOptions {
	if origin != nil {
		options.Base, options.Direction = meshio.BaseZero, meshio.Forward
		if origin.Base == 1 {
			options.Base = meshio.BaseOne
		}
		if origin.Reversed {
			options.Direction = meshio.Reverse
		}
	}
	return options
}

// ImportMap shows another tool's map, guessing its base and direction.
func (w *Workbench) ImportMap(path string) { w.readMap(path, nil, nil) }

// RereadMap reads the imported map on show again, with another base or direction.
func (w *Workbench) RereadMap(as session.Origin) { w.readMap(as.Path, &as, w.Session.Run()) }

func (w *Workbench) readMap(path string, as *session.Origin, replaced *session.Run) {
	options := w.Session.Options
	w.withPair(reading(path), func(pair [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		mapping, info, err := meshio.ReadMap(path, asOrigin(sizes, as))
		if err != nil {
			return nil, err
		}
		run := session.ImportedRun(path, mapping, info)
		if err := run.Measure(pair[0].Surface, pair[1].Surface, options); err != nil {
			return nil, nameShape(err, pair)
		}
		return func() {
			w.addMap(run, replaced)
			w.rememberPair()
			w.Message = run.Name + ": read as " + info.String()
		}, nil
	})
}

// LoadTruth reads what errors are measured against: a map file, "A.vts,B.vts" or "identity".
func (w *Workbench) LoadTruth(spec string) { w.readTruth(spec, meshio.MapOptions{}) }

// foundTruth is what [dataset.FindTruth] returns.
type foundTruth struct {
	spec      string
	direction meshio.Direction
}

// HasTruthNearby reports whether a truth lies by the open pair, in one of the usual layouts, and none is loaded.
func (w *Workbench) HasTruthNearby() bool { return w.truthHint.spec != "" && w.Session.Truth == nil }

// LoadTruthNearby loads that truth.
func (w *Workbench) LoadTruthNearby() {
	w.readTruth(w.truthHint.spec, meshio.MapOptions{Direction: w.truthHint.direction})
}

// RereadTruth reads the truth again, with another base or direction.
func (w *Workbench) RereadTruth(as session.Origin) {
	w.readTruth(as.Path, asOrigin(meshio.MapOptions{}, &as))
}

func (w *Workbench) readTruth(spec string, as meshio.MapOptions) {
	w.withPair(task{"Reading the truth", "The truth was not loaded"}, func(_ [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		sizes.Base, sizes.Direction = as.Base, as.Direction
		mapping, info, err := meshio.ReadTruth(spec, sizes)
		return func() {
			w.setTruth(session.NewTruth(spec, mapping, info))
			w.Message = w.Session.Truth.Name + ": read as " + info.String()
		}, err
	})
}

// TruthFor returns the specification for a truth file that the user chose. A .vts file is
// half of a truth: the other is the one named after the other shape, in the same folder.
func (w *Workbench) TruthFor(path string) string {
	if !strings.EqualFold(filepath.Ext(path), ".vts") || !w.Session.HasPair() {
		return path
	}
	var halves [2]string
	for side, shape := range w.Session.Shapes {
		halves[side] = filepath.Join(filepath.Dir(path), strings.TrimSuffix(shape.Name, filepath.Ext(shape.Name))+filepath.Ext(path))
	}
	if !slices.Contains(halves[:], path) {
		return path
	}
	return halves[0] + "," + halves[1]
}

// LoadLandmarks replaces the landmarks with those of a file, or of one for each shape as "A,B", in a step that can be undone.
func (w *Workbench) LoadLandmarks(spec string) {
	w.withPair(reading(spec), func(_ [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		pins, err := cargo.ReadPins(spec, sizes)
		return func() {
			w.fileWarnings = pins.Warnings
			w.SetLandmarks(pins.Pairs)
		}, err
	})
}

// RemoveMap closes the run on show, in a step that can be undone, unless it is still being made.
func (w *Workbench) RemoveMap() {
	if run := w.Session.Run(); run != nil && (w.match == nil || w.match.run != run) {
		w.edit(w.Session.CloseRun)
	}
}
