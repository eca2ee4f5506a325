package meshio

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
	"kedge/meshio/table"
)

var (
	labelHeading = regexp.MustCompile(`^(label|name|landmark)`)
	// Slicer's own CSV export heads its columns by their directions.
	spaceHeadings = map[geom.Space][]string{geom.LPS: {"l", "p", "s"}, geom.RAS: {"r", "a", "s"}}
)

// placeAxesAndSpace returns the columns of a position, or nil, and the space if their names state it.
func placeAxesAndSpace(names []string) ([]int, geom.Space) {
	if axes := findColumns(names, axisHeadings); axes != nil {
		return axes, ""
	}
	for space, letters := range spaceHeadings {
		if at := slices.Index(names, letters[0]); at >= 0 && slices.Equal(names[at:min(at+3, len(names))], letters) {
			return []int{at, at + 1, at + 2}, space
		}
	}
	return nil, ""
}

func placeAxes(names []string) []int {
	axes, _ := placeAxesAndSpace(names)
	return axes
}

// placeColumns is what a table's header says. Its zero value is for a table without one.
type placeColumns struct {
	table.Header
	axes  []int
	space geom.Space
	// label and defined are -1 where there is no such column.
	label, defined int
	// isPair is set if a second position follows the first.
	isPair bool
}

func newPlaceColumns(header *table.Header, body []table.Row) placeColumns {
	c := placeColumns{Header: *header, defined: slices.Index(header.Names, "defined")}
	c.axes, c.space = placeAxesAndSpace(c.Names)
	c.isPair = placeAxes(c.Names[slices.Max(c.axes)+1:]) != nil
	c.label = c.labelColumn(body)
	return c
}

// labelColumn prefers words to numbers, and among either the column that is headed as labels are.
func (c placeColumns) labelColumn(body []table.Row) int {
	hasWords := make([]bool, len(c.Names))
	for _, row := range body {
		for i, cell := range c.cellsOf(row) {
			hasWords[i] = hasWords[i] || table.Parse(cell).Kind == table.Word
		}
	}
	isHeaded := func(i int) bool { return labelHeading.MatchString(c.Names[i]) }
	for _, suits := range []func(int) bool{
		func(i int) bool { return isHeaded(i) && hasWords[i] },
		isHeaded,
		func(i int) bool { return hasWords[i] && !remarkHeading.MatchString(c.Names[i]) },
		func(i int) bool { return i == 0 },
		func(i int) bool { return hasWords[i] && c.Names[i] != "status" },
	} {
		for i := range c.Names {
			if !slices.Contains(c.axes, i) && suits(i) {
				return i
			}
		}
	}
	return -1
}

// cellsOf returns a cell for each heading, or nil if the row is not of the header's form.
func (c placeColumns) cellsOf(row table.Row) []string {
	if c.axes == nil || c.isPair {
		return nil
	}
	layout, width := c.Layout, len(c.Names)
	if layout.Separator == table.Spaces && slices.Max(c.axes) < width-1 {
		layout.Most = width
	}
	cells := layout.Split(row.Text)
	if len(cells) > slices.Max(c.axes) && strings.Join(cells[min(width, len(cells)):], "") == "" &&
		(layout.Separator != table.Spaces || !slices.ContainsFunc(c.axes, func(axis int) bool { return table.Parse(cells[axis]).Kind == table.Word })) {
		return append(cells, make([]string, width)...)[:width]
	}
	// A header in a comment need not have the rows' separator.
	record := text.RecordOf(row.Text)
	if len(record) != width {
		return nil
	}
	cells = nil
	for _, cell := range record {
		cells = append(cells, cell.Text)
	}
	return cells
}

func (c placeColumns) reading() table.Reading {
	if c.axes == nil || c.isPair {
		return nil
	}
	roles := map[int]table.Role{c.label: "labels", c.defined: "whether a landmark is placed"}
	for _, axis := range c.axes {
		roles[axis] = positionRole
	}
	return table.NewReading(c.Headings, len(c.Names), roles)
}

// placeRows returns a table's header and the rows under it, without titles and comments.
func placeRows(rows []table.Row) (columns placeColumns, body []table.Row) {
	var (
		header        *table.Header
		isFromComment bool
	)
	for _, row := range rows {
		_, isComment := row.Comment()
		if len(body) == 0 {
			if found := table.HeaderOf(row, func(names []string) bool { return placeAxes(names) != nil }); found != nil && (header == nil || isFromComment || !isComment) {
				header, isFromComment = found, isComment
				continue
			}
		}
		if !isComment && !row.IsBlank() && (len(body) > 0 || header != nil || !isTitle(text.RecordOf(row.Text))) {
			body = append(body, row)
		}
	}
	for len(body) > 0 && body[len(body)-1].IsEmpty() {
		body = body[:len(body)-1]
	}
	if header != nil {
		columns = newPlaceColumns(header, body)
	}
	if len(body) > 1 && columns.isUnits(body[0]) {
		body = body[1:]
	}
	return columns, body
}

// isUnits recognises a row such as ",mm,mm,mm".
func (c placeColumns) isUnits(row table.Row) bool {
	cells := c.cellsOf(row)
	return cells != nil && (c.label < 0 || cells[c.label] == "") &&
		!slices.ContainsFunc(c.axes, func(axis int) bool { return table.Parse(cells[axis]).Kind != table.Word })
}

// isTitle tells a title, or the number of landmarks, from a first row, even one with a typing error between two numbers.
func isTitle(cells text.Record) bool {
	start, end := cells.Numbers()
	looksDamaged := len(cells) >= 3 && len(cells) <= 4 && cells[len(cells)-1].IsNumber && cells[len(cells)-3].IsNumber
	return end-start < 2 && !cells.HasErrorValue() && !looksDamaged
}

// tablePlaces reads a place from each row, or two from rows of six numbers.
func tablePlaces(data []byte) ([]Places, error) {
	rows, err := loadRows(data, maxPlaces)
	if err != nil {
		return nil, err
	}
	columns, body := placeRows(rows)
	if err := checkLimit(len(body), "landmarks", maxPlaces); err != nil {
		return nil, err
	}
	var sets []Places
	for _, row := range body {
		places, err := columns.placesOf(row)
		if row.IsEmpty() {
			places, err = slices.Repeat([]Place{{At: nowhere()}}, max(len(sets), 1)), nil
		}
		if err == nil && len(sets) > 0 && len(places) != len(sets) {
			err = fmt.Errorf("the row has %d coordinates, but the rows above have %d", 3*len(places), 3*len(sets))
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", row.Line, err)
		}
		for i, place := range places {
			if i == len(sets) {
				sets = append(sets, Places{Space: columns.space, Reading: columns.reading()})
			}
			sets[i].List = append(sets[i].List, place)
		}
	}
	if len(sets) == 0 {
		return nil, errors.New("the file has no landmarks: it needs rows of x, y and z, or to be .mrk.json, .fcsv, .pp or .tps")
	}
	return sets, nil
}

func (c placeColumns) placesOf(row table.Row) ([]Place, error) {
	if cells := c.cellsOf(row); cells != nil {
		return c.headedPlace(cells)
	}
	cells := text.RecordOf(row.Text)
	start, end := cells.Numbers()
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

func (c placeColumns) headedPlace(cells []string) ([]Place, error) {
	var xyz [3]float64
	for i, axis := range c.axes {
		cell := table.Parse(cells[axis])
		if cell.Kind != table.Number && cell.Kind != table.Missing {
			return nil, fmt.Errorf("%s is not a number", text.Quote([]byte(cells[axis])))
		}
		xyz[i] = cell.Value
	}
	place := Place{At: geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}}
	if c.label >= 0 {
		place.Label = fromCSVText(cells[c.label])
	}
	if c.defined >= 0 && cells[c.defined] == "0" {
		place.At = nowhere()
	}
	return []Place{place}, nil
}
