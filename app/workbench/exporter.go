package workbench

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// exporter writes parts of the document to files, in the background. It changes nothing in the session.
type exporter struct {
	*Document
	host    Host
	files   *fileQueue
	context context.Context
}

// Export runs write in the background, on a snapshot of what is shown now.
func (e *exporter) Export(path string, write func(context.Context, *view.Viewer) error) {
	e.ExportLong(path, func(ctx context.Context, v *view.Viewer, _ func(float64)) error { return write(ctx, v) })
}

// ExportLong is Export for work that reports the share of it that is done, and that the user may then stop.
func (e *exporter) ExportLong(path string, write func(ctx context.Context, v *view.Viewer, progress func(done float64)) error) {
	ctx, stop := context.WithCancel(e.context)
	snapshot, j := e.Snapshot(), &job{task: writing(path), writes: true, stop: stop}
	progress := func(done float64) {
		// The host may be waiting for this very export, in Close.
		go e.host.Post(func() {
			j.done = max(j.done, done)
			e.host.Changed()
		})
	}
	j.start = func() work {
		return func() (func(), error) {
			defer stop()
			return func() { e.Message = "Wrote " + filepath.Base(path) }, write(ctx, snapshot, progress)
		}
	}
	e.files.add(j)
}

// SaveMap writes the map of the step on show, in the format of the name's extension.
func (e *exporter) SaveMap(path string, base int) {
	e.Export(path, func(_ context.Context, v *view.Viewer) error {
		if v.Step() == nil {
			return fmt.Errorf("%s: there is no map to save", path)
		}
		return meshio.WriteMap(path, v.Step().Map, base)
	})
}

// SaveLandmarks writes the landmarks as 0-based pairs, which kedge match --landmarks reads.
func (e *exporter) SaveLandmarks(path string) {
	e.Export(path, func(_ context.Context, v *view.Viewer) error {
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
func (e *exporter) SavePlaces(side session.Side, path string) {
	e.Export(path, func(_ context.Context, v *view.Viewer) error {
		var places meshio.Places
		for i, pair := range v.Session.Options.Landmarks {
			shape := v.Session.Shapes[side].Geometry
			places.Space = shape.Space
			places.List = append(places.List, meshio.Place{Label: fmt.Sprint(i + 1), At: shape.Points[*session.LandmarkEnd(&pair, side)]})
		}
		return meshio.WritePlaces(path, places)
	})
}

// SaveIgnored writes what is left out of a shape, as kedge match --ignore-source or --ignore-target reads it.
func (e *exporter) SaveIgnored(side session.Side, path string) {
	e.Export(path, func(_ context.Context, v *view.Viewer) error {
		return meshio.WriteVertices(path, v.Session.Ignored(side))
	})
}

// Carriable returns what [SaveCarried] would carry: the loaded file, or else the source's texture or colours. It may be nil.
func (e *exporter) Carriable() *cargo.Cargo {
	if painted := e.Painted(); e.Session.Cargo == nil && painted != nil {
		return cargo.OfTexture(painted)
	}
	return e.Session.Cargo
}

// SaveCarried carries that along the map of the step on show, and writes it.
func (e *exporter) SaveCarried(path string) {
	load, shown := e.Carriable(), e.Snapshot()
	e.files.write(writing(path), func() work {
		return func() (func(), error) {
			if load == nil || shown.Step() == nil {
				return nil, fmt.Errorf("%s: there is no map, or nothing to carry", path)
			}
			along, err := shown.Along()
			if err != nil {
				return nil, err
			}
			target := shown.Session.Shapes[session.Target]
			delivery, err := load.Deliver(e.context, along, target.Geometry, path)
			if err != nil {
				return nil, err
			}
			delivery.Original = target.Path
			return func() {
				e.Message, e.fileWarnings = "Wrote "+filepath.Base(path)+": "+delivery.Summary(), delivery.Warnings
			}, delivery.Write()
		}
	})
}

// CanWrap reports whether the run on show has laid the source onto the target.
func (e *exporter) CanWrap() bool { return e.Result() != nil && len(e.Result().Deformed) > 0 }

// SaveWrapped writes the source laid onto the target.
func (e *exporter) SaveWrapped(path string) {
	source, target, result, canWrap := e.Session.Shapes[session.Source], e.Session.Shapes[session.Target], e.Result(), e.CanWrap()
	e.files.write(writing(path), func() work {
		return func() (func(), error) {
			if !canWrap {
				return nil, fmt.Errorf("%s: only a finished match lays the source onto the target", path)
			}
			warning, err := cargo.WriteWrapped(path, source.Path, cargo.InSpaceOf(source.Geometry, target.Geometry), result)
			return func() {
				e.Message = "Wrote " + filepath.Base(path)
				if warning != "" {
					e.fileWarnings = []string{warning}
				}
			}, err
		}
	})
}
