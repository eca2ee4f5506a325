package meshio

import (
	"fmt"
	"slices"

	"kedge/meshio/internal/text"
	"kedge/meshio/table"
)

// labelledPairs reads rows of two vertex numbers with any label, or none, before or after them.
// It returns false for text of another form, which is left to the reader of tables and its messages.
func labelledPairs(data []byte) (indices, bool) {
	rows, err := loadRows(slices.Clone(data), maxPlaces)
	if err != nil {
		return indices{}, false
	}
	var (
		pairs     [][2]float64
		lines     []int
		exchanged bool
	)
	for _, row := range rows {
		if len(pairs) == 0 {
			if header := table.HeaderOf(row, namesBothSides); header != nil {
				source, target := sideColumns(header.Names)
				exchanged = target < source
				continue
			}
		}
		if _, isComment := row.Comment(); isComment || row.IsEmpty() {
			continue
		}
		record := text.RecordOf(row.Text)
		switch start, end := record.Numbers(); {
		case record.HasErrorValue():
			return indices{}, false
		case end-start == 2:
			pairs, lines = append(pairs, [2]float64{record[start].Value, record[start+1].Value}), append(lines, row.Line)
		case end > 0 || len(pairs) > 0:
			return indices{}, false
		}
	}
	x := indices{custom: BaseZero, place: func(row int) string { return fmt.Sprintf("line %d", lines[row]) }}
	if x.fill(len(pairs), 2, func(row, column int) (float64, error) { return pairs[row][column], nil }) != nil {
		return indices{}, false
	}
	if exchanged {
		slices.Reverse(x.columns)
	}
	return x, true
}
