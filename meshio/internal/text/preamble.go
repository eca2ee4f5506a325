package text

import (
	"bytes"
	"math"
	"slices"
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
		if separator == whiteSpace || kind.score() > best.score() || kind.score() == best.score() && best.words > 0 {
			best = kind
		}
	}
	return best
}

// score is highest for the split that gives numbers and leaves no words.
func (k rowKind) score() int { return k.numbers - 2*k.words }

// isData reports whether a line is a row, perhaps with labels.
func (k rowKind) isData() bool {
	return k.numbers > k.words || k.numbers >= 3 && k.separator != whiteSpace
}

// isFirstRow also accepts a line that has a number and the form of the next.
// To take a damaged first row for a title would silently renumber the others.
func (k rowKind) isFirstRow(next rowKind) bool {
	return k.isData() || k.numbers > 0 && next.numbers > 0 && k.separator == next.separator && k.columns == next.columns &&
		(k.separator != whiteSpace || k.numbers == k.words)
}

// orDamagedRow takes a line for a row like the next if a spreadsheet has left an error value in it.
func (k rowKind) orDamagedRow(line []byte, next rowKind) rowKind {
	if slices.ContainsFunc(splitCells(line, next.separator), StartsWithErrorValue) {
		return rowKind{separator: next.separator, columns: next.columns, numbers: next.columns, first: math.NaN()}
	}
	return k
}

// readPreamble finds the header, the separator and the width, and leaves the
// scanner on the first row.
func (t *Table) readPreamble(s *Scanner) error {
	var header []byte
	t.bodyLine = 1
	for range longestPreamble + 1 {
		above := s.unread
		if !nextRow(s) {
			break
		}
		if comment := lastComment(above[:len(above)-len(s.unread)]); comment != nil {
			header, t.IsHeadedByComment = comment, true
		}
		kind, below := kindOf(s.rest), *s
		var next rowKind
		if nextRow(&below) {
			next = kindOf(below.rest)
		}
		if string(bytes.TrimSpace(s.rest)) == `""` && next.columns <= 1 {
			kind = rowKind{separator: whiteSpace, columns: 1, numbers: 1, first: math.NaN()}
		}
		if !kind.isFirstRow(next) && next.separator != 0 {
			kind = kind.orDamagedRow(s.rest, next)
		}
		count, isWhole := Whole(kind.first)
		switch {
		case !kind.isFirstRow(next) || isNumberedHeader(s.rest, kind):
			if kind.columns > 0 {
				header, t.IsHeadedByComment = s.rest, false
				t.bodyStart, t.bodyLine = len(t.data)-len(s.unread), s.line+1
			}
		case isWhole && kind.columns == 1 && t.Counts == nil && startsWideTable(below):
			t.Counts = append(t.Counts, Count{Rows: count, Line: s.line})
		default:
			t.separator, t.Columns = kind.separator, kind.columns
			// Blank cells at the row's end count if the header or the next row fills them.
			t.Columns = max(t.Columns, min(len(splitCells(s.rest, t.separator)), max(next.columns, len(headings(header, t.separator)))))
			t.header = header
			for _, name := range t.Headings() {
				t.Names = append(t.Names, strings.ToLower(name))
			}
			if t.Names == nil && t.bodyStart > 0 { // blank rows under a title only set it apart
				t.bodyStart = len(t.data) - len(s.unread)
			}
			return nil
		}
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
		if content := bytes.TrimLeft(line, "#/%"); len(content) < len(line) && len(content) > 0 && !StartsWithErrorValue(line) {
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
		names := headings(header, separator)
		if len(names) == columns-1 && columns > 3 { // R gives its row names no heading
			names = append([]string{""}, names...)
		}
		if len(names) == columns {
			return names
		}
	}
	return nil
}

func headings(header []byte, separator byte) (names []string) {
	for _, cell := range splitCells(bytes.TrimSpace(header), separator) {
		names = append(names, string(cell))
	}
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names
}
