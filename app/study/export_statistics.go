package study

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"kedge/algo/geom"
	"kedge/algo/morphometry"
	"kedge/app/chart"
	"kedge/meshio"
)

const (
	// missing is R's word, which pandas reads too.
	missing = "NA"
	// writtenModes is how many are written as meshes.
	writtenModes = 10
	// ModeReach is how many standard deviations either way from the mean those lie.
	ModeReach = 2
)

func number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return missing
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}

// entry returns one of some numbers, which may be too few.
func entry(values []float64, i int) string {
	if i >= len(values) {
		return missing
	}
	return number(values[i])
}

// userText keeps a spreadsheet from taking a name for a formula.
func userText(text string) string { return chart.TextCell(text) }

func (e *exporter) writeTable(name string, headings []string, rows int, row func(i int) []string, sources ...string) error {
	return e.write(name, func(path string) error {
		return meshio.WriteFile(path, func(w io.Writer) error {
			out := csv.NewWriter(w)
			_ = out.Write(headings) // the writer keeps its first error
			for i := range rows {
				_ = out.Write(row(i))
			}
			out.Flush()
			return out.Error()
		})
	}, sources...)
}

func (e *exporter) writeStatistics() error {
	m := e.Model
	if m == nil {
		return e.writeScores()
	}
	// An edit of a landmark changes none of the large files.
	sources := []string{fmt.Sprint(m.Options, e.Groups)}
	for _, k := range m.Members {
		sources = append(sources, e.Atlas.Fits[k].Key, e.Specimens[k].Group)
	}
	writeShape := func(name string, shape func() *geom.Shape) error {
		return e.write(name, func(path string) error { return meshio.WriteBare(path, shape()) }, sources...)
	}
	failures := []error{e.writeScores(), e.writeModes(), e.writeVertices(sources), e.writeDifferences(), writeShape(meanFile, func() *geom.Shape { return m.Mean })}
	for mode := range min(len(m.Variances), writtenModes) {
		for side, deviations := range map[string]float64{"minus": -ModeReach, "plus": ModeReach} {
			name := filepath.Join(modesFolder, fmt.Sprintf("mode-%02d-%s.ply", mode+1, side))
			failures = append(failures, writeShape(name, func() *geom.Shape { return m.Along(mode, deviations) }))
		}
	}
	return errors.Join(failures...)
}

// Placement returns a specimen's in the model. Without a model nothing in it is known.
func (r *Results) Placement(specimen int) morphometry.Placement {
	if r.Model == nil {
		return morphometry.Placement{CentroidSize: math.NaN(), Radius: math.NaN(), Distance: math.NaN()}
	}
	return r.Model.Placements[specimen]
}

func (e *exporter) writeScores() error {
	headings := []string{"name", "file", "group", "status", "in_mean", "mirrored", "confidence", "scatter", "strain", "missing", "centroid_size", "radius", "distance"}
	modes := len(e.Curves.Compactness)
	for mode := range modes {
		headings = append(headings, fmt.Sprint("PC", mode+1))
	}
	return e.writeTable(ScoresFile, headings, len(e.Specimens), func(k int) []string {
		s, fit, placement := &e.Specimens[k], &e.Atlas.Fits[k], e.Placement(k)
		group, figures := missing, slices.Repeat([]string{missing}, 5)
		if s.Group != "" {
			group = userText(s.Group)
		}
		if e.hasMesh(k) {
			figures = []string{strconv.FormatBool(fit.Mirrored), number(fit.MeanConfidence), number(fit.MeanScatter), number(fit.Strain), number(fit.Missing)}
		}
		row := slices.Concat([]string{userText(s.Name), userText(s.Path), group, string(fit.Status), strconv.FormatBool(placement.InMean)},
			figures, []string{number(placement.CentroidSize), number(placement.Radius), number(placement.Distance)})
		for mode := range modes {
			row = append(row, entry(placement.Scores, mode))
		}
		return row
	})
}

func (e *exporter) writeModes() error {
	m, c := e.Model, &e.Curves
	return e.writeTable(modesFile, []string{"mode", "deviation", "share", "compactness", "generalisation", "specificity"}, len(m.Variances), func(j int) []string {
		return []string{strconv.Itoa(j + 1), number(m.Deviation(j)), number(m.Share(j)), entry(c.Compactness, j), entry(c.Generalisation, j), entry(c.Specificity, j)}
	})
}

func (e *exporter) writeVertices(sources []string) error {
	m, headings := e.Model, []string{"vertex", "x", "y", "z", "weight", "variation"}
	for d := range e.Differences {
		headings = append(headings, fmt.Sprint("shift_", d+1), fmt.Sprint("outward_", d+1), fmt.Sprint("p_", d+1))
	}
	return e.writeTable(verticesFile, headings, len(m.Weights), func(v int) []string {
		p := m.Mean.Points[v]
		row := []string{strconv.Itoa(v), number(p.X), number(p.Y), number(p.Z), number(m.Weights[v]), number(m.Variation[v])}
		for _, d := range e.Differences {
			row = append(row, number(d.Shift[v].Len()), number(d.Outward[v]), number(d.VertexP[v]))
		}
		return row
	}, sources...)
}

func (e *exporter) writeDifferences() error {
	if len(e.Differences) == 0 {
		return nil
	}
	headings := []string{"difference", "from", "to", "from_count", "to_count", "distance", "explained", "p", "labellings", "exact"}
	return e.writeTable(differencesFile, headings, len(e.Differences), func(i int) []string {
		d := e.Differences[i]
		return []string{
			strconv.Itoa(i + 1), userText(d.From), userText(d.To), strconv.Itoa(d.Counts[0]), strconv.Itoa(d.Counts[1]),
			number(d.Distance), number(d.Explained), number(d.P), strconv.Itoa(d.Labellings), strconv.FormatBool(d.IsExact),
		}
	})
}
