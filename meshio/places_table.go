package meshio

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

var (
	labelHeading = regexp.MustCompile(`^(label|name|landmark)`)
	// Slicer's own CSV export heads its columns by their directions.
	spaceHeadings = map[geom.Space][]string{geom.LPS: {"l", "p", "s"}, geom.RAS: {"r", "a", "s"}}
)

// placeColumns is what a table's header says.
type placeColumns struct {
	names []string
	axes  []int
	space geom.Space
}

func placeColumnsOf(cells []text.Cell) (placeColumns, bool) {
	c := placeColumns{names: text.Words(cells)}
	c.axes = findColumns(c.names, axisHeadings)
	for space, letters := range spaceHeadings {
		if at := slices.Index(c.names, letters[0]); c.axes == nil && at >= 0 && slices.Equal(c.names[at:min(at+3, len(c.names))], letters) {
			c.axes, c.space = []int{at, at + 1, at + 2}, space
		}
	}
	return c, c.axes != nil
}

// tablePlaces reads a place from each row, or two from rows of six numbers.
func tablePlaces(data []byte) ([]Places, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	records, whole := text.Records(data, maxPlaces)
	if !whole {
		return nil, checkLimit(maxPlaces+1, "landmarks", maxPlaces)
	}
	isBlank := func(r text.Record) bool { return strings.Join(text.Words(r.Cells), "") == "" }
	for len(records) > 0 && isBlank(records[len(records)-1]) {
		records = records[:len(records)-1]
	}
	var (
		sets   []Places
		header placeColumns
	)
	for _, record := range records {
		if len(sets) == 0 {
			if columns, found := placeColumnsOf(record.Comment); found {
				header = columns
			}
			if columns, found := placeColumnsOf(record.Cells); found {
				header = columns
				continue
			}
			if start, end := record.Numbers(); header.axes == nil && end-start < 2 && !record.HasErrorValue() && !looksDamaged(record) {
				continue // a title, or the number of landmarks
			}
		}
		places, err := header.placesOf(record)
		if isBlank(record) {
			places, err = slices.Repeat([]Place{{At: nowhere()}}, max(len(sets), 1)), nil
		}
		if err == nil && len(sets) > 0 && len(places) != len(sets) {
			err = fmt.Errorf("the row has %d coordinates, but the rows above have %d", 3*len(places), 3*len(sets))
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", record.Line, err)
		}
		for i, place := range places {
			if i == len(sets) {
				sets = append(sets, Places{Space: header.space})
			}
			sets[i].List = append(sets[i].List, place)
		}
	}
	if len(sets) == 0 {
		return nil, errors.New("the file has no landmarks: it needs rows of x, y and z, or to be .mrk.json, .fcsv, .pp or .tps")
	}
	return sets, nil
}

// looksDamaged tells a first row with a typing error between two numbers from a title.
func looksDamaged(record text.Record) bool {
	cells := record.Cells
	return len(cells) >= 3 && len(cells) <= 4 && cells[len(cells)-1].IsNumber && cells[len(cells)-3].IsNumber
}

func (c placeColumns) placesOf(record text.Record) ([]Place, error) {
	cells := record.Cells
	start, end := record.Numbers()
	isPair := end-start == 6 && len(c.axes) > 0 && findColumns(c.names[slices.Max(c.axes)+1:], axisHeadings) != nil
	if c.axes != nil && len(cells) == len(c.names) && !isPair {
		return c.headedPlace(cells)
	}
	switch count := end - start; {
	case count == 4 || count == 7: // the first numbers the landmark, or ends its label
		if cells[start].Value != math.Trunc(cells[start].Value) {
			return nil, fmt.Errorf("the row has %d numbers: head the columns x, y and z", count)
		}
		start++
	case count != 3 && count != 6:
		return nil, errors.New("a landmark needs three numbers, x, y and z, in a row")
	}
	var words []string
	for _, cell := range slices.Concat(cells[:start], cells[end:]) {
		words = append(words, cell.Text)
	}
	var places []Place
	for xyz := range slices.Chunk(cells[start:end], 3) {
		places = append(places, Place{fromCSVText(strings.TrimSpace(strings.Join(words, " "))), geom.Vec{X: xyz[0].Value, Y: xyz[1].Value, Z: xyz[2].Value}})
	}
	return places, nil
}

func (c placeColumns) headedPlace(cells []text.Cell) ([]Place, error) {
	for _, axis := range c.axes {
		if cell := cells[axis]; !cell.IsNumber && cell.Text != "" {
			return nil, fmt.Errorf("%s is not a number", text.Quote([]byte(cell.Text)))
		}
	}
	place := Place{At: geom.Vec{X: cells[c.axes[0]].Value, Y: cells[c.axes[1]].Value, Z: cells[c.axes[2]].Value}}
	label := slices.IndexFunc(c.names, labelHeading.MatchString)
	if label < 0 && !slices.Contains(c.axes, 0) {
		label = 0
	}
	if label >= 0 {
		place.Label = fromCSVText(cells[label].Text)
	}
	if defined := slices.Index(c.names, "defined"); defined >= 0 && cells[defined].Text == "0" {
		place.At = nowhere()
	}
	return []Place{place}, nil
}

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
	return writeEncoded(path, func(w *bufio.Writer) {
		out := csv.NewWriter(w)
		_ = out.Write(append([]string{"target", "number"}, placeHeader...))
		for s, shape := range shapes {
			for i := range places[s].List {
				_ = out.Write(append([]string{CSVText(shape), strconv.Itoa(i + 1)}, places[s].placeRow(i)...))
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
