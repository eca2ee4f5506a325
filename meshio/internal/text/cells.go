package text

import (
	"bytes"
	"math"
)

// whiteSpace is the separator of tables whose cells are set apart by spaces and tabs.
const whiteSpace = ' '

// decimalMarks records how a table's numbers are written.
type decimalMarks struct {
	point bool
	comma []byte // the first number with a comma in it
}

// appendCells appends the values of a line's cells.
func appendCells(values []float64, line []byte, separator byte, marks *decimalMarks) []float64 {
	for more := true; more; {
		line = skipSpace(line)
		if separator == whiteSpace && (len(line) == 0 || startsComment(line)) {
			break
		}
		value, n, mark := scanDecimal(line, separator != ',')
		more = n < len(line) && (line[n] == separator || separator == whiteSpace && line[n] < ' ')
		if n > 0 && (more || len(skipSpace(line[n:])) == 0) {
			marks.note(mark, line[:n])
			values, line = append(values, value), line[min(n+1, len(line)):]
			continue
		}
		var cell []byte
		cell, line, more = cutCell(line, separator)
		values = append(values, marks.valueOf(cell))
	}
	return values
}

func (m *decimalMarks) valueOf(cell []byte) float64 {
	if len(cell) == 0 {
		return math.Float64frombits(blankBits)
	}
	value, ok := ParseFloat(cell)
	if !ok {
		return math.Float64frombits(wordBits)
	}
	if i := bytes.IndexAny(cell, ".,"); i >= 0 && !math.IsNaN(value) {
		m.note(cell[i], cell)
	}
	return value
}

func (m *decimalMarks) note(mark byte, number []byte) {
	if mark == '.' {
		m.point = true
	} else if mark == ',' && m.comma == nil {
		m.comma = number
	}
}

// cutCell takes the first cell off a line, without its quotes and padding.
func cutCell(line []byte, separator byte) (cell, rest []byte, more bool) {
	end := 0
	for quoted := false; end < len(line); end++ {
		c := line[end]
		if c == '"' {
			quoted = !quoted
		}
		if quoted {
			continue
		}
		if c == separator || separator == whiteSpace && c < ' ' {
			more = true
			break
		}
		if end > 0 && line[end-1] <= ' ' && startsComment(line[end:]) {
			break
		}
	}
	cell = bytes.TrimSpace(line[:end])
	if last := len(cell) - 1; last > 0 && cell[0] == cell[last] && (cell[0] == '"' || cell[0] == '\'') {
		cell = bytes.TrimSpace(cell[1:last])
	}
	return cell, line[min(end+1, len(line)):], more
}

// splitCells returns the text of the cells that appendCells reads.
func splitCells(line []byte, separator byte) [][]byte {
	var cells [][]byte
	for more := true; more; {
		if separator != '\t' {
			line = skipSpace(line)
		}
		if separator == whiteSpace && (len(line) == 0 || startsComment(line)) {
			break
		}
		var cell []byte
		cell, line, more = cutCell(line, separator)
		cells = append(cells, cell)
	}
	return cells
}
