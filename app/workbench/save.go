package workbench

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// Save writes the session to a .kedge file, and calls then if that worked.
func (w *Workbench) Save(path string, then func()) {
	w.files.write(task{"Saving " + filepath.Base(path), "The session was not saved"}, func() work {
		open, snapshot, edits := w.Subjects, w.Session.Snapshot(), w.edits
		return func() (func(), error) {
			return func() {
				w.Message = "Saved " + filepath.Base(path)
				if w.Subjects == open {
					w.Path, w.saved = path, edits
				}
				w.Settings.remember(path)
				w.keepForRecovery()
				then()
			}, snapshot.Save(path)
		}
	})
}

// Export runs write in the background, on a snapshot of what is shown now.
func (w *Workbench) Export(path string, write func(context.Context, *view.Viewer) error) {
	w.ExportLong(path, func(ctx context.Context, v *view.Viewer, _ func(float64)) error { return write(ctx, v) })
}

// ExportLong is Export for work that reports the share of it that is done, and that the user may then stop.
func (w *Workbench) ExportLong(path string, write func(ctx context.Context, v *view.Viewer, progress func(done float64)) error) {
	ctx, stop := context.WithCancel(w.context)
	snapshot, j := w.Snapshot(), &job{task: writing(path), writes: true, stop: stop}
	progress := func(done float64) {
		// The host may be waiting for this very export, in Close.
		go w.host.Post(func() {
			j.done = max(j.done, done)
			w.host.Changed()
		})
	}
	j.start = func() work {
		return func() (func(), error) {
			defer stop()
			return func() { w.Message = "Wrote " + filepath.Base(path) }, write(ctx, snapshot, progress)
		}
	}
	w.files.add(j)
}

// SaveMap writes the map of the step on show, in the format of the name's extension.
func (w *Workbench) SaveMap(path string, base int) {
	w.Export(path, func(_ context.Context, v *view.Viewer) error {
		if v.Step() == nil {
			return fmt.Errorf("%s: there is no map to save", path)
		}
		return meshio.WriteMap(path, v.Step().Map, base)
	})
}

// SaveLandmarks writes the landmarks as 0-based pairs, which kedge match --landmarks reads.
func (w *Workbench) SaveLandmarks(path string) {
	w.Export(path, func(_ context.Context, v *view.Viewer) error {
		return meshio.WriteFile(path, func(out io.Writer) error {
			for _, l := range v.Session.Options.Landmarks {
				if _, err := fmt.Fprintln(out, l.Source, l.Target); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// SavePlaces writes where the landmarks lie on one shape, in the format of the name's extension.
func (w *Workbench) SavePlaces(side session.Side, path string) {
	w.Export(path, func(_ context.Context, v *view.Viewer) error {
		var places meshio.Places
		for i, pair := range v.Session.Options.Landmarks {
			shape := v.Session.Shapes[side].Geometry
			places.Space = shape.Space
			places.List = append(places.List, meshio.Place{Label: fmt.Sprint(i + 1), At: shape.Points[*session.LandmarkEnd(&pair, side)]})
		}
		return meshio.WritePlaces(path, places)
	})
}
