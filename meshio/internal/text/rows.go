package text

import (
	"bytes"
	"iter"
	"math"
)

// nextRow is Scanner.Next with the comments of MATLAB and CloudCompare, Markdown's fences, and line ends in quoted cells.
func nextRow(s *Scanner) bool {
	for s.Next() {
		if s.rest[0] != '%' && !bytes.HasPrefix(s.rest, []byte("//")) && !bytes.HasPrefix(s.rest, []byte("```")) {
			joinQuotedLines(s)
			return true
		}
	}
	return false
}

// Lines yields each line of decoded text with its number, and joins those that a quoted cell spans.
func Lines(data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for s := NewScanner(data, 0); len(s.unread) > 0; {
			s.takeLine()
			if !startsComment(s.rest) {
				joinQuotedLines(s)
			}
			if !yield(s.line, s.rest) {
				return
			}
		}
	}
}

// joinQuotedLines extends the line to the end of a quoted cell that has line ends in it.
// Quotes that do not stand at both ends of a cell, such as inch marks, join nothing.
func joinQuotedLines(s *Scanner) {
	const separators, longestCell = ",;|\t", 1 << 12
	quote := []byte(`"`)
	for bytes.Count(s.rest, quote)%2 == 1 {
		opening := bytes.LastIndexByte(bytes.ReplaceAll(s.rest, []byte(`""`), []byte("''")), '"')
		if opening > 0 && !bytes.ContainsAny(s.rest[opening-1:opening], separators) {
			return
		}
		ahead := bytes.ReplaceAll(s.unread[:min(len(s.unread), longestCell)], []byte(`""`), []byte("''"))
		closing := bytes.IndexByte(ahead, '"')
		if closing < 0 || closing+1 < len(ahead) && !bytes.ContainsAny(ahead[closing+1:closing+2], separators+"\r\n") {
			return
		}
		joined := s.rest
		for range bytes.Count(ahead[:closing], []byte("\n")) + 1 {
			s.takeLine()
			joined = joined[:len(joined)+1+len(s.rest)] // the lines follow one another in memory
		}
		s.rest = joined
	}
}

// isBlankRow reports whether a line is the separators of a row without any value. A line of spaces is no row.
func (t *Table) isBlankRow(line []byte) bool {
	separator := t.separator
	if separator == whiteSpace {
		separator = '\t'
	}
	line = bytes.TrimRight(line, "\r\n")
	count := bytes.Count(line, []byte{separator})
	if separator == '\t' {
		return t.Columns > 1 && count == t.Columns-1 && count == len(line)
	}
	return t.Columns > 1 && count >= t.Columns-1 && len(bytes.Trim(line, string(separator)+"\" ")) == 0
}

// blankRows returns the numbers of the blank rows among some lines, which start with the line first.
func (t *Table) blankRows(lines []byte, first int) (numbers []int) {
	for line := range bytes.Lines(lines) {
		if t.isBlankRow(line) {
			numbers = append(numbers, first)
		}
		first++
	}
	return numbers
}

// insertBlankRows puts rows without values before the cells from start on. Were they
// dropped, every later row would have another number than it has in the spreadsheet.
func (t *Table) insertBlankRows(start int, lines []int) {
	row := append([]float64(nil), t.values[start:]...)
	t.values = t.values[:start]
	for _, line := range lines {
		for range t.Columns {
			t.values = append(t.values, math.Float64frombits(blankBits))
		}
		t.jumps = append(t.jumps, jump{t.Rows, line})
		t.Rows++
	}
	t.values = append(t.values, row...)
}
