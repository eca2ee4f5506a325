package workbench

import (
	"context"
	"fmt"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// LoadIgnored replaces what is left out of a shape with a file's 0-based vertices, in a step that can be undone.
func (w *Workbench) LoadIgnored(side session.Side, path string) {
	w.files.read(reading(path), func() work {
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
