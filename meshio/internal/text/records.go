package text

import (
	"bytes"
	"math"
	"strings"
)

// Record is a line of a short file whose rows need not be alike, as lists of landmarks with free labels are not.
type Record struct {
	Line  int
	Cells []Cell
	// Comment is the last comment line between this record and the one before.
	Comment []Cell
}

// Cell is a field of a record, without its quotes.
type Cell struct {
	Text string
	// Value is NaN unless IsNumber is set, and may be so even then.
	Value    float64
	IsNumber bool
}

// Records splits up to some number of lines of decoded text, each by the separator that suits it best.
// It reports whether those were all.
func Records(data []byte, most int) (records []Record, whole bool) {
	s := NewScanner(data, 0)
	for above := s.unread; nextRow(s); above = s.unread {
		if len(records) == most {
			return records, false
		}
		comment := lastComment(above[:len(above)-len(s.unread)])
		records = append(records, Record{s.line, cellsOf(s.rest), cellsOf(comment)})
	}
	return records, true
}

func cellsOf(line []byte) (cells []Cell) {
	kind := kindOf(line)
	if i := bytes.IndexAny(line, ";,|"); i >= 0 && (kind.numbers == 0 || kind.separator == whiteSpace && kind.words > 0 && kind.numbers < 2) {
		kind.separator = line[i]
	}
	if kind.separator == whiteSpace && kind.numbers == 0 && bytes.Contains(bytes.TrimSpace(line), []byte("\t")) {
		kind.separator = '\t'
	}
	for _, field := range splitCells(line, kind.separator) {
		cell := Cell{Text: strings.ReplaceAll(string(field), `""`, `"`)}
		cell.Value, cell.IsNumber = ParseFloat(field)
		if !cell.IsNumber {
			cell.Value = math.NaN()
		}
		cells = append(cells, cell)
	}
	return cells
}

// Numbers returns the start and the end of the record's longest run of numbers.
func (r Record) Numbers() (start, end int) {
	from := 0
	for i, cell := range r.Cells {
		if !cell.IsNumber {
			from = i + 1
		} else if i+1-from > end-start {
			start, end = from, i+1
		}
	}
	return start, end
}

// HasErrorValue reports whether a spreadsheet failed to compute one of the record's cells.
func (r Record) HasErrorValue() bool {
	for _, cell := range r.Cells {
		if !cell.IsNumber && startsWithErrorValue([]byte(cell.Text)) {
			return true
		}
	}
	return false
}

// Words returns the lower-case text of cells.
func Words(cells []Cell) []string {
	words := make([]string, len(cells))
	for i, cell := range cells {
		words[i] = strings.ToLower(cell.Text)
	}
	return words
}
