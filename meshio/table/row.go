// Package table reads the tables that people keep in editors and spreadsheets: landmarks,
// values, labels and lists of pairs. It finds the rows, the separator and the header, and
// records what each column was taken for. What a column means is for its callers to say.
package table

import (
	"bytes"
	"strings"

	"kedge/meshio/internal/text"
)

// Row is a line, or several if a quoted cell has line ends in it.
type Row struct {
	// Line is the number of the row's last line, counted from 1.
	Line int
	Text string
}

// Rows returns all rows of a file in UTF-8, UTF-16 or UTF-32, the empty ones and the comments
// too. It leaves out Excel's "sep=" line. Text in a legacy code page passes through as it is.
func Rows(data []byte) ([]Row, error) {
	data, err := text.ToUTF8(data)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimRight(data, "\x00\x1a")
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		if bytes.Contains(data, []byte(end)) { // which spares a copy
			data = bytes.ReplaceAll(data, []byte(end), []byte("\n"))
		}
	}
	all, start := string(data), 0
	var rows []Row
	for number, line := range text.Lines(data) {
		row := Row{number, all[start : start+len(line)]}
		start += len(line) + 1
		if !strings.HasPrefix(strings.TrimLeft(row.Text, `"`), "sep=") {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// IsEmpty reports whether a row has nothing but separators.
func (r Row) IsEmpty() bool { return strings.TrimLeft(r.Text, " \t\",;|") == "" }

// IsBlank reports whether a row has not even a separator that a spreadsheet writes.
func (r Row) IsBlank() bool { return strings.TrimSpace(r.Text) == "" }

// Comment returns what follows the mark of a comment, and whether the row is one.
func (r Row) Comment() (string, bool) {
	line := strings.TrimSpace(r.Text)
	for _, mark := range []string{"#", "%", "//", "```"} {
		if strings.HasPrefix(line, mark) && !isErrorValue(line) {
			return strings.TrimLeft(line, mark), true
		}
	}
	return "", false
}

func isErrorValue(cell string) bool {
	return strings.HasPrefix(cell, "#") && text.StartsWithErrorValue([]byte(cell))
}
