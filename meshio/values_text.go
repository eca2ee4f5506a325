package meshio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"kedge/meshio/internal/text"
	"kedge/meshio/table"
)

// valueColumn is a column of a table of values or labels.
type valueColumn struct {
	index int
	// name is the lower-case heading.
	name string
	// numbers has an entry for each row, with NaN for any other cell.
	numbers []float64
	counts  [table.Word + 1]int
	// odd is the error about the first cell that is no number, and failed about the first error value.
	odd, failed error
	// commaAt is the error to give about the first decimal comma, should the table have points too.
	commaAt               error
	hasFraction, hasPoint bool
}

func (c *valueColumn) isWords() bool {
	return c.counts[table.Word] > 0 && c.counts[table.Word] >= c.counts[table.Number]+c.counts[table.Formatted]
}

func (c *valueColumn) isEmpty() bool { return c.counts[table.Missing] == len(c.numbers) }

func (c *valueColumn) add(cell string, line int) {
	parsed := table.Parse(cell)
	c.numbers = append(c.numbers, parsed.Value)
	c.counts[parsed.Kind]++
	notANumber := func() error { return fmt.Errorf("line %d: %s is not a number", line, text.Quote([]byte(cell))) }
	switch {
	case parsed.Kind == table.Number:
		c.hasFraction = c.hasFraction || parsed.Value != math.Trunc(parsed.Value)
		c.hasPoint = c.hasPoint || strings.Contains(cell, ".")
		if c.commaAt == nil && strings.Contains(cell, ",") {
			c.commaAt = fmt.Errorf("line %d: %w", line, text.MixedMarksError([]byte(cell)))
		}
	case parsed.Kind == table.Failed && c.failed == nil:
		c.failed = notANumber()
	case parsed.Kind != table.Missing && c.odd == nil:
		c.odd = notANumber()
	}
}

// valueReader finds out what each column of a sheet is, and which vertex each row is for.
type valueReader struct {
	ValueOptions
	*table.Sheet
	vertices int
	columns  []*valueColumn
	roles    map[int]table.Role
	// vertexOf has the vertex of each row. It is nil if they are in order.
	vertexOf []int32
}

func textValues(data []byte, vertices int, options ValueOptions) (*Values, error) {
	rows, err := loadRows(data, vertices)
	if lines, is := errors.AsType[tooManyLinesError](err); is {
		return nil, &RowCountError{int(lines), vertices}
	}
	if err != nil {
		return nil, err
	}
	sheet, err := table.NewSheet(rows, table.Expectation{Rows: vertices, HeaderRows: options.HeaderRows, Knows: func(names []string) bool {
		return len(names) > 1 && (names[0] == "#" || slices.ContainsFunc(names, vertexHeading.MatchString) || placeAxes(names) != nil)
	}})
	if err != nil {
		return nil, err
	}
	r := &valueReader{ValueOptions: options, Sheet: sheet, vertices: vertices, roles: map[int]table.Role{}}
	r.turnSingleRow()
	if err := r.readColumns(); err != nil {
		return nil, err
	}
	carried, err := r.assignRoles()
	if err != nil {
		return nil, err
	}
	return r.values(carried)
}

// turnSingleRow makes a column of one row that has a cell for each vertex.
func (r *valueReader) turnSingleRow() {
	if r.Columns != r.vertices || r.Columns == 1 || !r.Fit(1) {
		return
	}
	row := r.Body[0]
	cells, turned := r.Split(row.Text), &table.Sheet{Columns: 1}
	for _, cell := range cells {
		turned.Body = append(turned.Body, table.Row{Line: row.Line, Text: cell})
	}
	r.Sheet = turned
}

func (r *valueReader) readColumns() error {
	if r.namedVertexColumn() >= 0 {
		r.DropEmptyRows()
	} else if !r.Fit(r.vertices) {
		return r.rowCountError()
	}
	if err := r.checkSize(); err != nil {
		return err
	}
	for c := range r.Columns {
		column := &valueColumn{index: c, numbers: make([]float64, 0, len(r.Body))}
		if c < len(r.Names) {
			column.name = r.Names[c]
		}
		r.columns = append(r.columns, column)
	}
	return r.Each(func(row int, cells []string) error {
		for c, cell := range cells {
			r.columns[c].add(cell, r.Body[row].Line)
		}
		return nil
	})
}

// checkSize keeps a small file whose rows are mostly empty or absent from asking for any amount of memory.
func (r *valueReader) checkSize() error {
	const mostColumns, freeCells = 1 << 16, 1 << 25
	size := 0
	for _, row := range r.Body {
		size += len(row.Text) + 1
	}
	if cells := int64(max(len(r.Body), r.vertices)) * int64(r.Columns); r.Columns > mostColumns || cells > int64(max(freeCells, size)) {
		return fmt.Errorf("the table has %d columns, more than the limit for such a file", r.Columns)
	}
	return nil
}

func (r *valueReader) rowCountError() error {
	rows := len(r.Body)
	for rows > 0 && r.Body[rows-1].IsEmpty() {
		rows--
	}
	if rows == r.vertices+1 {
		if err := text.SummaryRow(r.Body[rows-1].Line, []byte(r.Split(r.Body[rows-1].Text)[0])); err != nil {
			return err
		}
	}
	return &RowCountError{rows, r.vertices}
}

func (r *valueReader) vertexAt(row int) int {
	if r.vertexOf == nil {
		return row
	}
	return int(r.vertexOf[row])
}

// values gathers the columns that are carried, in the order of the vertices.
func (r *valueReader) values(carried []*valueColumn) (*Values, error) {
	values := &Values{Columns: len(carried)}
	areWords := slices.ContainsFunc(carried, func(c *valueColumn) bool { return c.isWords() || r.Content == LabelContent && c.odd != nil })
	hasPoint := slices.ContainsFunc(carried, func(c *valueColumn) bool { return c.hasPoint })
	for _, c := range carried {
		switch {
		case c.failed != nil:
			return nil, c.failed
		case c.odd != nil && !c.isWords() && r.Content != LabelContent:
			return nil, table.Doubtf(table.ChooseKind, "%v, but is in a column of numbers", c.odd)
		case c.commaAt != nil && hasPoint && !areWords:
			return nil, c.commaAt
		}
		r.roles[c.index] = CarriedRole
		if r.Names != nil && !r.IsHeadedByComment {
			values.Names = append(values.Names, fromCSVText(table.ColumnName(r.Headings, c.index)))
		}
	}
	if values.Doubts = r.Doubts; r.Columns > 1 || values.Names != nil {
		values.Reading = table.NewReading(r.Headings, r.Columns, r.roles)
	}
	if areWords {
		return values, r.gatherWords(values, carried)
	}
	values.Numbers = slices.Repeat([]float64{math.NaN()}, r.vertices*len(carried))
	for row := range r.Body {
		for i, c := range carried {
			values.Numbers[r.vertexAt(row)*len(carried)+i] = c.numbers[row]
		}
	}
	return values, nil
}

func (r *valueReader) gatherWords(values *Values, carried []*valueColumn) error {
	words := make([][]string, len(carried))
	for i := range words {
		words[i] = make([]string, r.vertices)
	}
	values.Words, values.MoreWords = words[0], words[1:]
	return r.Each(func(row int, cells []string) error {
		for i, c := range carried {
			switch word := cells[c.index]; {
			case c.odd == nil && !math.IsNaN(c.numbers[row]): // so that 5 and 5.0 are one label
				words[i][r.vertexAt(row)] = formatValue(c.numbers[row])
			case c.odd != nil && word != noWord && word != "#N/A":
				words[i][r.vertexAt(row)] = fromCSVText(word)
			}
		}
		return nil
	})
}
