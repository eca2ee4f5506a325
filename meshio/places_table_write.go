package meshio

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// coordinateCells returns x, y and z as text, or three times the word for a missing place.
func coordinateCells(at geom.Vec, missing string) []string {
	if !at.IsFinite() {
		return []string{missing, missing, missing}
	}
	return []string{formatFloat(at.X), formatFloat(at.Y), formatFloat(at.Z)}
}

func formatFloat(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

var lineEnds = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ")

func oneLine(label string) string { return lineEnds.Replace(label) }

// CSVText keeps a spreadsheet from taking a user's text for a formula, and Kedge from taking it for a comment.
func CSVText(cell string) string {
	if _, isNumber := text.ParseFloat([]byte(cell)); !isNumber && startsFormula(cell) {
		return "'" + cell
	}
	return cell
}

// startsFormula looks past spaces, which a spreadsheet may trim on import.
func startsFormula(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r#%") == 0
}

func fromCSVText(cell string) string {
	if rest, isGuarded := strings.CutPrefix(cell, "'"); isGuarded && startsFormula(rest) {
		return rest
	}
	return cell
}

// placeRow returns the cells under placeHeader.
func (p Places) placeRow(i int) []string {
	place, confidence, status := p.List[i], "NA", "ok"
	if i < len(p.Confidence) {
		confidence = fmt.Sprintf("%.4f", p.Confidence[i])
	}
	if !place.At.IsFinite() {
		status = "missing"
	}
	return slices.Concat([]string{CSVText(place.Label)}, coordinateCells(place.At, "NA"), []string{confidence, status})
}

var placeHeader = []string{"label", "x", "y", "z", "confidence", "status"}

func writePlaceTable(w *bufio.Writer, places Places) {
	out := csv.NewWriter(w)
	_ = out.Write(placeHeader)
	for i := range places.List {
		_ = out.Write(places.placeRow(i))
	}
	out.Flush()
}

// WritePlaceTable writes the landmarks of several shapes as one CSV table, with a row for each landmark of each.
func WritePlaceTable(path string, shapes []string, places []Places) error {
	return WriteWidePlaceTable(path, shapes, places, nil, func(int, int) []string { return nil })
}

// WriteWidePlaceTable is [WritePlaceTable] with further columns at the right. cells gives theirs for one landmark of one shape.
func WriteWidePlaceTable(path string, shapes []string, places []Places, headings []string, cells func(shape, landmark int) []string) error {
	return writeEncoded(path, func(w *bufio.Writer) {
		out := csv.NewWriter(w)
		_ = out.Write(slices.Concat([]string{"target", "number"}, placeHeader, []string{"mirrored"}, headings))
		for s, shape := range shapes {
			for i := range places[s].List {
				mirrored := []string{strconv.FormatBool(places[s].Mirrored)}
				_ = out.Write(slices.Concat([]string{CSVText(shape), strconv.Itoa(i + 1)}, places[s].placeRow(i), mirrored, cells(s, i)))
			}
		}
		out.Flush()
	})
}

// writePlaceRows writes x, y and z, and a quoted label if any place has one.
func writePlaceRows(w *bufio.Writer, places Places) {
	labelled := slices.ContainsFunc(places.List, func(p Place) bool { return p.Label != "" })
	if labelled {
		fmt.Fprintln(w, "# x y z label")
	}
	for _, place := range places.List {
		cells := coordinateCells(place.At, "NaN")
		if labelled {
			cells = append(cells, `"`+strings.ReplaceAll(oneLine(place.Label), `"`, `""`)+`"`)
		}
		fmt.Fprintln(w, strings.Join(cells, " "))
	}
}
