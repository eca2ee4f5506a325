package table

import "strings"

// Spaces is the separator of cells that any run of spaces and tabs sets apart.
const Spaces = ' '

// separators are in the order of how surely each one separates.
const separators = "\t;|, "

// Layout says how a row divides into cells.
type Layout struct {
	// Separator is 0 if a row is one cell.
	Separator byte
	// Most, if it is set, makes the rest of the row the cell of that number, as a label of several words is.
	Most int
}

// Split returns a row's cells without their quotes and padding.
func (l Layout) Split(row string) []string { return l.appendCells(nil, row) }

func (l Layout) appendCells(cells []string, row string) []string {
	padding := " \t"
	if l.Separator == '\t' {
		padding = " "
	}
	for more := true; more; {
		row = strings.TrimLeft(row, padding)
		separator := l.Separator
		if separator == Spaces && (row == "" || len(cells) > 0 && row[0] == '#' && !isErrorValue(row) && (l.Most == 0 || strings.HasPrefix(row, "# "))) {
			break
		}
		if len(cells)+1 == l.Most {
			separator = 0
		}
		var cell string
		cell, row, more = cutCell(row, separator, padding)
		cells = append(cells, cell)
	}
	return cells
}

func cutCell(row string, separator byte, padding string) (cell, rest string, more bool) {
	if content, after, isQuoted := cutQuoted(row); isQuoted {
		if trimmed := strings.TrimLeft(after, padding); trimmed == "" || separator == Spaces && trimmed != after {
			return content, trimmed, trimmed != ""
		} else if separator != 0 && trimmed[0] == separator {
			return content, trimmed[1:], true
		}
	}
	end := -1
	if separator == Spaces {
		end = strings.IndexAny(row, " \t")
	} else if separator != 0 {
		end = strings.IndexByte(row, separator)
	}
	cell = row
	if end >= 0 {
		cell, rest, more = row[:end], row[end+1:], true
	}
	// Only after a number does a # start a comment: "Material #25" is a label.
	if at := strings.IndexByte(cell, '#'); at > 0 && cell[at-1] <= ' ' {
		if number := strings.TrimSpace(cell[:at]); Parse(number).Kind == Number {
			return number, "", false
		}
	}
	return strings.TrimSpace(cell), rest, more
}

// cutQuoted takes a quoted text off a row. A quote within it is doubled.
func cutQuoted(row string) (content, rest string, isQuoted bool) {
	if row == "" || row[0] != '"' && row[0] != '\'' {
		return "", row, false
	}
	quote := row[:1]
	for end := 1; end < len(row); end++ {
		if strings.HasPrefix(row[end:], quote+quote) {
			end++
		} else if row[end] == row[0] {
			return strings.TrimSpace(strings.ReplaceAll(row[1:end], quote+quote, quote)), row[end+1:], true
		}
	}
	return "", row, false
}

// filled returns the cells without the blank ones at their end.
func filled(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
