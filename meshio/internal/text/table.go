package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"sort"
)

// Table is rows of numbers with the same number of columns, under an optional
// title and header row. A cell that is blank or holds a word is an error only
// when it is asked for, so columns of labels do no harm.
type Table struct {
	// Names are the header row's lower-case cells, one a column, or nil.
	Names []string
	// IsHeadedByComment is set if the names come from a comment.
	IsHeadedByComment bool
	// Counts are the lines that hold one whole number above rows of three or more,
	// with which PTS files announce each scan.
	Counts  []Count
	Columns int
	Rows    int

	values    []float64
	jumps     []jump
	data      []byte
	separator byte
	header    []byte
	// bodyStart and bodyLine are the byte and the line from which blank rows count.
	bodyStart, bodyLine int
}

// Count is a line that announces the number of rows from Row on.
type Count struct{ Rows, Row, Line int }

// jump records the line of a row that does not follow its predecessor's.
type jump struct{ row, line int }

// Cells that are not numbers are kept as NaNs with a payload.
const (
	blankBits = 0x7ff8_0000_0000_0b00
	wordBits  = 0x7ff8_0000_0000_0b01
)

// ErrNoRows is ReadTable's answer to text without numbers.
var ErrNoRows = errors.New("the file has no rows of numbers")

// ReadTable parses decoded text. The separator may be white space, a comma, a
// semicolon or a bar; cells may be quoted and may have decimal commas.
func ReadTable(data []byte) (*Table, error) {
	t := &Table{data: data}
	s := NewScanner(data, 0)
	if err := t.readPreamble(s); err != nil {
		return nil, err
	}
	// No row is shorter than a byte a column, whatever the first one suggests.
	t.values = make([]float64, 0, min((bytes.Count(s.unread, []byte("\n"))+2)*t.Columns, len(data)/2+t.Columns))
	var marks decimalMarks
	blanks := t.blankRows(data[t.bodyStart:len(data)-len(s.unread)], t.bodyLine)
	for more, lastLine := true, -1; more; {
		start := len(t.values)
		t.values = appendCells(t.values, s.rest, t.separator, &marks)
		if marks.comma != nil && marks.point {
			return nil, s.Errorf("%w", MixedMarksError(marks.comma))
		}
		isRow, err := t.fitRow(s, start)
		if err != nil {
			return nil, err
		}
		if isRow {
			if len(blanks) > 0 { // those at the end of a sheet are never added
				t.insertBlankRows(start, blanks)
				blanks, lastLine = nil, -1
			}
			if s.line != lastLine+1 {
				t.jumps = append(t.jumps, jump{t.Rows, s.line})
			}
			t.Rows, lastLine = t.Rows+1, s.line
		}
		above, line := s.unread, s.line
		more = nextRow(s)
		if s.line > line+1 || more && (s.rest[0] == t.separator || s.rest[0] == '"') {
			blanks = append(blanks, t.blankRows(above[:len(above)-len(s.unread)], line+1)...)
		}
	}
	if t.Rows == 0 {
		return nil, ErrNoRows
	}
	if last := t.Rows - 1; math.Float64bits(t.At(last, 0)) == wordBits {
		if err := SummaryRow(t.Line(last), t.Cell(last, 0)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// SummaryRow returns an error if the first cell of a table's last row says that it is a total.
func SummaryRow(line int, cell []byte) error {
	if !summaryLabel.Match(cell) {
		return nil
	}
	return fmt.Errorf("line %d: the row %s sums up the others: remove it", line, Quote(cell))
}

// MixedMarksError is about a number with a comma, in a table that has others with a point.
func MixedMarksError(number []byte) error {
	return fmt.Errorf("the file mixes points and commas in numbers, so %s may have a decimal comma "+
		"or a thousands separator: save it without thousands separators", Quote(number))
}

var summaryLabel = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|mean|average):?$`)

// fitRow checks the width of the cells from start on, and takes them off the
// table again if they are no row.
func (t *Table) fitRow(s *Scanner, start int) (isRow bool, err error) {
	cells := t.values[start:]
	filled := len(cells)
	for filled > 0 && math.Float64bits(cells[filled-1]) == blankBits {
		filled--
	}
	if filled == 0 && (t.Columns > 1 || s.rest[0] != '"') { // pandas writes a lone NaN as ""
		t.values = t.values[:start]
		return false, nil
	}
	if filled <= t.Columns && t.Columns <= len(cells) {
		t.values = t.values[:start+t.Columns]
		return true, nil
	}
	if n, ok := Whole(cells[0]); ok && filled == 1 && len(t.Counts) > 0 {
		t.Counts = append(t.Counts, Count{Rows: n, Row: t.Rows, Line: s.line})
		t.values = t.values[:start]
		return false, nil
	}
	if math.Float64bits(cells[0]) == wordBits {
		return false, s.Errorf("%s is not a row of numbers", Quote(bytes.TrimSpace(s.rest)))
	}
	if filled < t.Columns && len(skipSpace(s.unread)) == 0 {
		return false, s.Errorf("the last row has %d of its %d values: the file is cut off", filled, t.Columns)
	}
	return false, s.Errorf("the row has %d values, but the rows above have %d", filled, t.Columns)
}

// At returns a cell's value, which is NaN unless the cell holds a number.
func (t *Table) At(row, column int) float64 { return t.values[row*t.Columns+column] }

// IsBlank reports whether a cell is empty.
func (t *Table) IsBlank(row, column int) bool {
	return math.Float64bits(t.At(row, column)) == blankBits
}

// Number returns a cell's value, or an error if it is blank or a word.
func (t *Table) Number(row, column int) (float64, error) {
	value := t.At(row, column)
	switch math.Float64bits(value) {
	case blankBits:
		return 0, fmt.Errorf("line %d: column %d is empty", t.Line(row), column+1)
	case wordBits:
		return 0, fmt.Errorf("line %d: %s is not a number", t.Line(row), Quote(t.Cell(row, column)))
	}
	return value, nil
}

// Cell returns a cell's text. It walks over all the lines above it.
func (t *Table) Cell(row, column int) []byte {
	s := NewScanner(t.data, 0)
	for line := t.Line(row); s.line < line; {
		if !nextRow(s) {
			break
		}
	}
	if cells := splitCells(s.rest, t.separator); s.line == t.Line(row) && column < len(cells) {
		return cells[column]
	}
	return nil
}

// Headings returns Names as the file spells them.
func (t *Table) Headings() []string { return columnNames(t.header, t.separator, t.Columns) }

// IsLabels reports whether a column has words and no numbers.
func (t *Table) IsLabels(column int) bool {
	words := 0
	for row := range t.Rows {
		switch math.Float64bits(t.At(row, column)) {
		case wordBits:
			words++
			if words == 1 && StartsWithErrorValue(t.Cell(row, column)) {
				return false
			}
		case blankBits:
		default:
			return false
		}
	}
	return words > 0
}

// Line returns the line of the file that a row stands on.
func (t *Table) Line(row int) int {
	from := t.jumps[sort.Search(len(t.jumps), func(i int) bool { return t.jumps[i].row > row })-1]
	return from.line + row - from.row
}

// CountsRows reports whether a column numbers the rows, from 0 or from 1.
func (t *Table) CountsRows(column int) bool {
	first := t.At(0, column)
	for row := range t.Rows {
		if t.At(row, column) != first+float64(row) && !t.IsBlank(row, column) {
			return false
		}
	}
	return first == 0 || first == 1
}
