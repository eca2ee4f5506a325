package workbench

import (
	"context"
	"fmt"
	"path/filepath"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// ChangeIgnored runs a change of what is left out of the match, and says what came of it.
func (w *Workbench) ChangeIgnored(change func() error) {
	landmarks := len(w.Session.Options.Landmarks)
	if err := change(); err != nil {
		w.host.Failed(err)
		return
	}
	w.Message = ""
	if w.HasMap() {
		w.Message = "Match again to use this"
	}
	if len(w.Session.Options.Landmarks) < landmarks {
		w.Message = "The landmarks on that part were removed"
	}
	w.Edited()
}

// HasIgnored reports whether any vertex is left out of the match.
func (w *Workbench) HasIgnored() bool {
	return len(w.Session.Ignored(session.Source))+len(w.Session.Ignored(session.Target)) > 0
}

// LoadIgnored replaces what is left out of a shape with a file's 0-based vertices, in a step that can be undone.
func (w *Workbench) LoadIgnored(side session.Side, path string) {
	w.enqueue("Reading "+filepath.Base(path), func() work {
		shape := w.Session.Shapes[side]
		return func() (func(), error) {
			if shape == nil {
				return nil, fmt.Errorf("%s: open the %s first", path, side)
			}
			vertices, err := meshio.ReadVertices(path, side.String(), len(shape.Geometry.Points), meshio.BaseZero)
			return func() {
				if w.Session.Shapes[side] == shape {
					w.ChangeIgnored(func() error { return w.SetIgnored(side, vertices) })
				}
			}, err
		}
	})
}

// SaveIgnored writes what is left out of a shape, as kedge match --ignore-source or --ignore-target reads it.
func (w *Workbench) SaveIgnored(side session.Side, path string) {
	w.Export(path, func(_ context.Context, v *view.Viewer) error {
		return meshio.WriteVertices(path, v.Session.Ignored(side))
	})
}
