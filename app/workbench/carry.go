package workbench

import (
	"fmt"
	"path/filepath"

	"kedge/app/cargo"
	"kedge/app/internal/advice"
	"kedge/app/session"
	"kedge/meshio"
)

// withSource enqueues work on the source that is open when its turn comes.
func (w *Workbench) withSource(path string, read func(*session.Shape) (func(), error)) {
	w.files.read(reading(path), func() work {
		source := w.Session.Shapes[session.Source]
		return func() (func(), error) {
			if source == nil {
				return nil, fmt.Errorf("%s: open the source first", path)
			}
			finish, err := read(source)
			return func() {
				if w.Session.Shapes[session.Source] == source {
					finish()
				}
			}, err
		}
	})
}

// LoadCargo puts a file's landmarks, values or labels on the source, to be carried across.
func (w *Workbench) LoadCargo(path string, as cargo.Kind) {
	w.withSource(path, func(source *session.Shape) (func(), error) {
		load, err := cargo.Read(path, as, source.Geometry)
		return func() {
			w.edit(func() { w.Load(load) })
			w.Message = fmt.Sprintf("%s: read as %s", filepath.Base(path), load.Kind)
			if load.Reading != nil {
				w.Message += ", with " + load.Reading.String()
			}
		}, err
	})
}

// ProjectPicture casts a picture on the source, as its camera sees it now.
func (w *Workbench) ProjectPicture(path string) {
	w.withSource(path, func(*session.Shape) (func(), error) {
		picture, err := meshio.ReadPicture(path)
		return func() { w.edit(func() { w.Project(path, picture) }) }, err
	})
}

// Carriable returns what [Workbench.SaveCarried] would carry: the loaded file, or else the source's texture or colours. It may be nil.
func (w *Workbench) Carriable() *cargo.Cargo {
	if painted := w.Painted(); w.Session.Cargo == nil && painted != nil {
		return cargo.OfTexture(painted)
	}
	return w.Session.Cargo
}

// SaveCarried carries that along the map of the step on show, and writes it.
func (w *Workbench) SaveCarried(path string) {
	load, shown := w.Carriable(), w.Snapshot()
	w.files.write(writing(path), func() work {
		return func() (func(), error) {
			if load == nil || shown.Step() == nil {
				return nil, fmt.Errorf("%s: there is no map, or nothing to carry", path)
			}
			along, err := shown.Along()
			if err != nil {
				return nil, err
			}
			target := shown.Session.Shapes[session.Target]
			delivery, err := load.Deliver(w.context, along, target.Geometry, path)
			if err != nil {
				return nil, err
			}
			delivery.Original = target.Path
			return func() {
				w.Message, w.fileWarnings = "Wrote "+filepath.Base(path)+": "+delivery.Summary(), delivery.Warnings
			}, delivery.Write()
		}
	})
}

// CanWrap reports whether the run on show has laid the source onto the target.
func (w *Workbench) CanWrap() bool { return w.Result() != nil && len(w.Result().Deformed) > 0 }

// SaveWrapped writes the source laid onto the target.
func (w *Workbench) SaveWrapped(path string) {
	source, target, result, canWrap := w.Session.Shapes[session.Source], w.Session.Shapes[session.Target], w.Result(), w.CanWrap()
	w.files.write(writing(path), func() work {
		return func() (func(), error) {
			if !canWrap {
				return nil, fmt.Errorf("%s: only a finished match lays the source onto the target", path)
			}
			warning, err := cargo.WriteWrapped(path, source.Path, cargo.InSpaceOf(source.Geometry, target.Geometry), result)
			return func() {
				w.Message = "Wrote " + filepath.Base(path)
				if warning != "" {
					w.fileWarnings = []string{warning}
				}
			}, err
		}
	})
}

// fileNotices are about the files that are open, and the last one that was read or written.
func (w *Workbench) fileNotices() (notices []Notice) {
	warn := func(warnings []string) {
		for _, warning := range warnings {
			notices = append(notices, Notice{Text: warning, Warning: true})
		}
	}
	for _, subject := range w.Subjects {
		if subject != nil {
			warn(subject.Warnings)
			if warning := advice.LoosePieces(subject.Shape.Name, subject.Surface.Repairs()); warning != "" {
				warn([]string{warning})
			}
		}
	}
	warn(w.fileWarnings)
	if load := w.Session.Cargo; load != nil {
		warn(load.Warnings)
		if load.Assumed {
			notices = append(notices, Notice{
				Text:    filepath.Base(load.Path) + " holds whole numbers, so they are carried as labels.",
				Actions: []Action{{Label: "Interpolate them", Do: w.interpolateCargo}},
			})
		}
	}
	return notices
}
