package text

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// longestPreamble is the most lines of title and header above a table.
const longestPreamble = 100

// rowKind describes a line as split by the separator that suits it best.
type rowKind struct {
	separator      byte
	columns        int // without blank cells at the end
	numbers, words int
	first          float64
}

func kindOf(line []byte) rowKind {
	var best rowKind
	for _, separator := range []byte{whiteSpace, ';', ',', '|'} {
		if separator != whiteSpace && bytes.IndexByte(line, separator) < 0 {
			continue
		}
		kind := rowKind{separator: separator}
		for i, value := range appendCells(nil, line, separator, new(decimalMarks)) {
			if i == 0 {
				kind.first = value
			}
			switch math.Float64bits(value) {
			case blankBits:
				continue
			case wordBits:
				kind.words++
			default:
				kind.numbers++
			}
			kind.columns = i + 1
		}
		if separator == whiteSpace || kind.score() > best.score() {
			best = kind
		}
	}
	return best
}

// score is highest for the split that gives numbers and leaves no words.
func (k rowKind) score() int { return k.numbers - 2*k.words }

// isData tells a row, even one with a label or a damaged cell, from a title. To
// take a damaged first row for a title would renumber all the others.
func (k rowKind) isData() bool {
	return k.numbers > k.words || k.numbers >= 3 && k.separator != whiteSpace
}

// readPreamble finds the header, the separator and the width, and leaves the
// scanner on the first row.
func (t *Table) readPreamble(s *Scanner) error {
	var header []byte
	for titles := 0; titles <= longestPreamble; titles++ {
		above := s.unread
		if !nextRow(s) {
			break
		}
		if comment := lastComment(above[:len(above)-len(s.unread)]); comment != nil {
			header = comment
		}
		kind, below := kindOf(s.rest), *s
		next := kind
		if nextRow(&below) {
			next = kindOf(below.rest)
		}
		if !kind.isData() || isNumberedHeader(s.rest, kind) || kind.words > 0 && next.isData() && next.columns != kind.columns {
			if kind.columns > 0 {
				header = s.rest
			}
			continue
		}
		if n, ok := Whole(kind.first); ok && kind.columns == 1 && (next.columns >= 3 || !next.isData() && next.columns > 0) {
			if t.Counts == nil && startsWideTable(below) {
				t.Counts = append(t.Counts, Count{Rows: n, Line: s.line})
				continue
			}
		}
		t.separator, t.Columns = kind.separator, kind.columns
		if kind.separator != whiteSpace && next.columns > kind.columns && len(splitCells(s.rest, t.separator)) >= next.columns {
			t.Columns = next.columns // the first row ends in a blank cell
		}
		t.Names = columnNames(header, t.separator, t.Columns)
		return nil
	}
	return ErrNoRows
}

// startsWideTable reports whether a row of three or more values stands on the
// scanner's line, or under a header there.
func startsWideTable(s Scanner) bool {
	kind := kindOf(s.rest)
	if !kind.isData() && nextRow(&s) {
		kind = kindOf(s.rest)
	}
	return kind.isData() && kind.columns >= 3
}

// lastComment returns the text of the last comment line, where NumPy and
// CloudCompare put the columns' names.
func lastComment(lines []byte) (comment []byte) {
	for line := range bytes.Lines(lines) {
		line = bytes.TrimSpace(line)
		if content := bytes.TrimLeft(line, "#/%"); len(content) < len(line) && len(content) > 0 {
			comment = content
		}
	}
	return comment
}

// isNumberedHeader recognises ",0,1,2", which pandas writes above unnamed columns.
func isNumberedHeader(line []byte, kind rowKind) bool {
	if math.Float64bits(kind.first) != blankBits {
		return false
	}
	for i, cell := range splitCells(line, kind.separator)[1:] {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// columnNames returns nil unless the header has a name for each column.
func columnNames(header []byte, separator byte, columns int) []string {
	for _, separator := range []byte{separator, '\t', ',', ';', whiteSpace} {
		var names []string
		for _, cell := range splitCells(bytes.TrimSpace(header), separator) {
			names = append(names, strings.ToLower(string(cell)))
		}
		for len(names) > 0 && names[len(names)-1] == "" {
			names = names[:len(names)-1]
		}
		if len(names) == columns-1 && columns > 3 { // R gives its row names no heading
			names = append([]string{""}, names...)
		}
		if len(names) == columns {
			return names
		}
	}
	return nil
}
