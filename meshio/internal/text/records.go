package text

import (
	"bytes"
	"math"
	"strings"
)

// Record is the cells of a line whose neighbours need not be like it, as in a list of landmarks with free labels.
type Record []Cell

// Cell is a field of a record, without its quotes.
type Cell struct {
	Text string
	// Value is NaN unless IsNumber is set, and may be so even then.
	Value    float64
	IsNumber bool
}

// RecordOf splits a line by the separator that suits it best.
func RecordOf(row string) (cells Record) {
	line := bytes.TrimSpace([]byte(row))
	kind := kindOf(line)
	if i := bytes.IndexAny(line, ";,|"); i >= 0 && (kind.numbers == 0 || kind.separator == whiteSpace && kind.words > 0 && kind.numbers < 2) {
		kind.separator = line[i]
	}
	if kind.separator == whiteSpace && kind.numbers == 0 && bytes.Contains(line, []byte("\t")) {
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
	for i, cell := range r {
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
	for _, cell := range r {
		if !cell.IsNumber && StartsWithErrorValue([]byte(cell.Text)) {
			return true
		}
	}
	return false
}
