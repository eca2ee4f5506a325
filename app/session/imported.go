package session

import (
	"math"
	"path/filepath"
	"strings"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/meshio"
)

func originOf(path string, info meshio.MapInfo) *Origin {
	origin := &Origin{Path: path, Reversed: info.Direction == meshio.Reverse}
	if info.Base == meshio.BaseOne {
		origin.Base = 1
	}
	return origin
}

// ImportedRun returns another tool's map as a run of one step.
func ImportedRun(path string, mapping []int32, info meshio.MapInfo) *Run {
	name := filepath.Base(path)
	return &Run{
		Name: name, Origin: originOf(absolute(path), info),
		Steps: []algo.Step{{Name: name, Map: mapping, MeanDistortion: math.NaN()}},
	}
}

// SurfacePoints converts a file's places between vertices. It returns nil for nil.
func SurfacePoints(places []meshio.Between) (points []algo.SurfacePoint) {
	for _, p := range places {
		points = append(points, algo.SurfacePoint(p))
	}
	return points
}

// Measure gives an imported run its local distortion. Call it before the run joins a session.
func (r *Run) Measure(source, target *algo.Surface, options algo.Options) error {
	step := &r.Steps[0]
	distortion, err := algo.Distortion(source, target, step.Map, ScaledFor(source, target, step.Map, options))
	if err != nil {
		return err
	}
	step.Distortion = distortion
	if summary := metrics.SummariseDistortion(distortion); summary.Measured > 0 {
		step.MeanDistortion = summary.Mean
	}
	return nil
}

// NewTruth returns the truth that [meshio.ReadTruth] read for a specification.
func NewTruth(spec string, mapping []int32, info meshio.MapInfo) *Truth {
	files := meshio.TruthFiles(spec)
	if len(files) == 0 {
		return &Truth{Name: "equal vertex numbers", Map: mapping}
	}
	names := make([]string, len(files))
	for i, file := range files {
		files[i], names[i] = absolute(file), filepath.Base(file)
	}
	return &Truth{Name: strings.Join(names, ", "), Map: mapping, Origin: originOf(strings.Join(files, ","), info)}
}
