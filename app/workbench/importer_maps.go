package workbench

import (
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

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
func (in *importer) ImportMap(path string) { in.readMap(path, nil, nil) }

// RereadMap reads the imported map on show again, with another base or direction.
func (in *importer) RereadMap(as session.Origin) { in.readMap(as.Path, &as, in.Session.Run()) }

func (in *importer) readMap(path string, as *session.Origin, replaced *session.Run) {
	options := in.Session.Options
	in.withPair(reading(path), func(pair [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		mapping, between, info, err := meshio.ReadMapBetween(path, asOrigin(sizes, as))
		if err != nil {
			return nil, err
		}
		run := session.ImportedRun(path, mapping, info)
		run.Positions = session.SurfacePoints(between)
		if err := run.Measure(pair[0].Surface, pair[1].Surface, options); err != nil {
			return nil, nameShape(err, pair)
		}
		return func() {
			in.addMap(run, replaced)
			in.mapped()
			in.Message = run.Name + ": read as " + info.String()
		}, nil
	})
}

// LoadTruth reads what errors are measured against: a map file, "A.vts,B.vts" or "identity".
func (in *importer) LoadTruth(spec string) { in.readTruth(spec, meshio.MapOptions{}) }

// foundTruth is what [dataset.FindTruth] returns.
type foundTruth struct {
	spec      string
	direction meshio.Direction
}

// HasTruthNearby reports whether a truth lies by the open pair, in one of the usual layouts, and none is loaded.
func (in *importer) HasTruthNearby() bool { return in.truthHint.spec != "" && in.Session.Truth == nil }

// LoadTruthNearby loads that truth.
func (in *importer) LoadTruthNearby() {
	in.readTruth(in.truthHint.spec, meshio.MapOptions{Direction: in.truthHint.direction})
}

// RereadTruth reads the truth again, with another base or direction.
func (in *importer) RereadTruth(as session.Origin) {
	in.readTruth(as.Path, asOrigin(meshio.MapOptions{}, &as))
}

func (in *importer) readTruth(spec string, as meshio.MapOptions) {
	in.withPair(task{"Reading the truth", "The truth was not loaded"}, func(_ [2]*view.Subject, sizes meshio.MapOptions) (func(), error) {
		sizes.Base, sizes.Direction = as.Base, as.Direction
		mapping, info, err := meshio.ReadTruth(spec, sizes)
		return func() {
			in.setTruth(session.NewTruth(spec, mapping, info))
			in.Message = in.Session.Truth.Name + ": read as " + info.String()
		}, err
	})
}

// TruthFor returns the specification for a truth file that the user chose. A .vts file is
// half of a truth: the other is the one named after the other shape, in the same folder.
func (in *importer) TruthFor(path string) string {
	if !strings.EqualFold(filepath.Ext(path), ".vts") || !in.Session.HasPair() {
		return path
	}
	var halves [2]string
	for side, shape := range in.Session.Shapes {
		halves[side] = filepath.Join(filepath.Dir(path), strings.TrimSuffix(shape.Name, filepath.Ext(shape.Name))+filepath.Ext(path))
	}
	if !slices.Contains(halves[:], path) {
		return path
	}
	return halves[0] + "," + halves[1]
}
