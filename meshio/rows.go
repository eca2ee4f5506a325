package meshio

import (
	"bytes"
	"fmt"

	"kedge/meshio/internal/text"
	"kedge/meshio/table"
)

// tooManyLinesError holds a file's number of lines.
type tooManyLinesError int

func (e tooManyLinesError) Error() string {
	return fmt.Sprintf("the file has %d lines, more than the limit", int(e))
}

// loadRows returns the rows of a table of landmarks, values or labels that should have up to so many. It may overwrite data.
func loadRows(data []byte, most int) ([]table.Row, error) {
	if err := foreignFormat(data); err != nil {
		return nil, err
	}
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	const linesPerRow, preamble = 3, 1000 // for empty lines and comments
	if lines := bytes.Count(data, []byte("\n")); lines > linesPerRow*most+preamble {
		return nil, tooManyLinesError(lines)
	}
	return table.Rows(data)
}
