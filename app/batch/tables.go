package batch

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/app/chart"
	"kedge/meshio"
)

func numberCells(values ...float64) (cells []string) {
	for _, value := range values {
		cells = append(cells, strconv.FormatFloat(value, 'f', 6, 64))
	}
	return cells
}

func writeCSV(path string, rows [][]string) error {
	return meshio.WriteFile(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}

// nameOf gives a method's name or, where there are no methods, the preset's.
func (s Settings) nameOf(m Method) string {
	return cmp.Or(string(m), string(algo.Defaults(s.Options.Preset).Preset))
}

var resultColumns = []string{
	"source", "target", "truth", "method", "status", "message",
	"map", "source_vertices", "target_vertices", "matched", "reused_shapes", "seconds", "confidence", "distortion", "coverage",
	"exact", "mean_error_by_sqrt_area", "median_error_by_sqrt_area", "mean_error_by_geodesic_diameter", "median_error_by_geodesic_diameter",
	"overlap_precision", "overlap_recall",
}

// findingColumns come last, so that the others keep their places.
var findingColumns = []string{"mirrored", "scale", "doubtful", "cause"}

func (b *Batch) writeResults(entries []entry) error {
	rows := [][]string{slices.Concat(resultColumns, findingColumns)}
	for _, e := range entries {
		row := b.resultRow(e)
		rows = append(rows, slices.Concat(row, make([]string, len(resultColumns)-len(row)), findingCells(e)))
	}
	// The first release's records know nothing of those, and its table stays as it was.
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.Version > 0 }) {
		for i := range rows {
			rows[i] = rows[i][:len(resultColumns)]
		}
	}
	return writeCSV(b.inFolder(resultsFile), rows)
}

func findingCells(e entry) []string {
	if e.status() != Done {
		return make([]string, len(findingColumns))
	}
	scale := ""
	if e.Scale != 0 {
		scale = strconv.FormatFloat(e.Scale, 'g', 6, 64)
	}
	return []string{strconv.FormatBool(e.Mirrored), scale, strconv.FormatBool(e.Doubtful), chart.TextCell(string(e.Cause))}
}

// resultRow stops at the first column that the entry has no value for.
func (b *Batch) resultRow(e entry) []string {
	row := []string{
		chart.TextCell(e.Source), chart.TextCell(e.Target), chart.TextCell(cmp.Or(strings.Join(e.Truth, ","), b.Settings.Truth)),
		b.Settings.nameOf(e.method), string(e.status()), chart.TextCell(cmp.Or(e.Failure, strings.Join(e.Notes, " "))),
	}
	if e.status() != Done {
		return row
	}
	row = append(row, b.mapName(e.job), strconv.Itoa(e.SourceVertices), strconv.Itoa(e.TargetVertices), strconv.Itoa(e.Matched), strconv.Itoa(e.Reused))
	row = append(row, numberCells(e.Seconds, e.Confidence, e.Distortion, e.Coverage)...)
	if e.Score == nil {
		return row
	}
	row = append(row, numberCells(e.Score.Exact)...)
	for _, errs := range e.Score.Errors {
		row = append(row, numberCells(errs.Mean, errs.Median)...)
	}
	if overlap := e.Score.Overlap; overlap != nil {
		row = append(row, numberCells(overlap.Precision, overlap.Recall)...)
	}
	return row
}

func (b *Batch) writeTimes(s *Summary) error {
	rows := [][]string{{"class", "vertices"}}
	for _, m := range s.Methods {
		rows[0] = append(rows[0], b.Settings.nameOf(m.Method)+"_seconds")
	}
	for _, class := range s.Classes {
		row := append([]string{chart.TextCell(class.Class), strconv.Itoa(class.Vertices)}, numberCells(class.Seconds...)...)
		for i, seconds := range class.Seconds {
			if seconds == 0 {
				row[2+i] = ""
			}
		}
		rows = append(rows, row)
	}
	return writeCSV(b.inFolder(timesFile), rows)
}

func (b *Batch) writeCurveTable(methods []MethodSummary) error {
	if len(methods) == 0 {
		return remove(b.inFolder(curvesFile))
	}
	rows := [][]string{{"method", "error", "share_by_sqrt_area", "share_by_geodesic_diameter"}}
	for _, m := range methods {
		for i := range curveIntervals + 1 {
			rows = append(rows, append([]string{b.Settings.nameOf(m.Method)}, numberCells(threshold(i), m.curves[bySqrtArea][i], m.curves[byDiameter][i])...))
		}
	}
	return writeCSV(b.inFolder(curvesFile), rows)
}

func (b *Batch) writeDistortionTable(methods []MethodSummary) error {
	if len(methods) == 0 {
		return remove(b.inFolder(distortionFile))
	}
	rows := [][]string{{"method", "distortion", "share"}}
	for _, m := range methods {
		for i, share := range m.distortion {
			rows = append(rows, append([]string{b.Settings.nameOf(m.Method)}, numberCells(distortionThreshold(i), share)...))
		}
	}
	return writeCSV(b.inFolder(distortionFile), rows)
}
