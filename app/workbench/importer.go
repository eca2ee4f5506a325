package workbench

import (
	"errors"
	"fmt"
	"path/filepath"

	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// importer reads files that belong to the open shapes, in the background, and adds them to the document.
type importer struct {
	*Document
	files *fileQueue
	// mapped hears that the pair has got a map.
	mapped func()
	// truthHint is a truth that was found for the open pair.
	truthHint foundTruth
}

var errNoPair = errors.New("open both shapes first")

// withPair enqueues work on the pair of shapes that is open when its turn comes.
func (in *importer) withPair(t task, read func([2]*view.Subject, meshio.MapOptions) (func(), error)) {
	in.files.read(t, func() work {
		subjects, hasPair := in.Subjects, in.Session.HasPair()
		return func() (func(), error) {
			if !hasPair {
				return nil, errNoPair
			}
			finish, err := read(subjects, meshio.MapOptions{}.Between(subjects[0].Shape.Geometry, subjects[1].Shape.Geometry))
			return func() {
				if in.Subjects == subjects { // else its vertex numbers mean nothing any more
					finish()
				}
			}, err
		}
	})
}

// withSource enqueues work on the source that is open when its turn comes.
func (in *importer) withSource(path string, read func(*session.Shape) (func(), error)) {
	in.files.read(reading(path), func() work {
		source := in.Session.Shapes[session.Source]
		return func() (func(), error) {
			if source == nil {
				return nil, fmt.Errorf("%s: open the source first", path)
			}
			finish, err := read(source)
			return func() {
				if in.Session.Shapes[session.Source] == source {
					finish()
				}
			}, err
		}
	})
}

// LoadCargo puts a file's landmarks, values or labels on the source, to be carried across.
func (in *importer) LoadCargo(path string, as cargo.Kind) {
	in.withSource(path, func(source *session.Shape) (func(), error) {
		load, err := cargo.Read(path, as, source.Geometry)
		return func() {
			in.edit(func() { in.Load(load) })
			in.Message = fmt.Sprintf("%s: read as %s", filepath.Base(path), load.Kind)
			if load.Reading != nil {
				in.Message += ", with " + load.Reading.String()
			}
		}, err
	})
}

// LoadInside puts a file's points, or a second shape, within the source, to be carried across at their depth.
func (in *importer) LoadInside(path string) {
	in.withSource(path, func(source *session.Shape) (func(), error) {
		load, err := cargo.ReadInside(path, source.Geometry)
		return func() {
			in.edit(func() { in.Load(load) })
			in.Message = filepath.Base(path) + ": carried inside the source"
		}, err
	})
}

// ProjectPicture casts a picture on the source, as its camera sees it now.
func (in *importer) ProjectPicture(path string) {
	in.withSource(path, func(*session.Shape) (func(), error) {
		picture, err := meshio.ReadPicture(path)
		return func() { in.edit(func() { in.Project(path, picture) }) }, err
	})
}

// LoadIgnored replaces what is left out of a shape with a file's 0-based vertices, in a step that can be undone.
func (in *importer) LoadIgnored(side session.Side, path string) {
	in.files.read(reading(path), func() work {
		shape := in.Session.Shapes[side]
		return func() (func(), error) {
			if shape == nil {
				return nil, fmt.Errorf("%s: open the %s first", path, side)
			}
			vertices, err := meshio.ReadVertices(path, side.String(), len(shape.Geometry.Points), meshio.BaseZero)
			return func() {
				if in.Session.Shapes[side] == shape {
					in.ChangeIgnored(func() error { return in.SetIgnored(side, vertices) })
				}
			}, err
		}
	})
}

// LoadLandmarks replaces the landmarks with those of a file, or of one for each shape as "A,B", in a step that can be undone.
func (in *importer) LoadLandmarks(spec string) {
	in.withPair(reading(spec), func(_ [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		pins, err := cargo.ReadPins(spec, sizes)
		return func() {
			in.fileWarnings = pins.Warnings
			in.SetLandmarks(pins.Pairs)
		}, err
	})
}
