package meshio

import (
	"fmt"
	"slices"
	"strings"

	"kedge/meshio/internal/text"
)

// labelledPairs reads rows of two vertex numbers with any label, or none, before or after them.
// It returns false for text of another form, which is left to the reader of tables and its messages.
func labelledPairs(data []byte) (indices, bool) {
	data, err := text.Decode(slices.Clone(data))
	if err != nil {
		return indices{}, false
	}
	records, whole := text.Records(data, maxPlaces)
	var (
		pairs     [][2]float64
		lines     []int
		exchanged bool
	)
	readHeader := func(cells []text.Cell) (isHeader bool) {
		column := func(word string) int {
			return slices.IndexFunc(text.Words(cells), func(name string) bool { return strings.HasPrefix(name, word) })
		}
		source, target := column("source"), column("target")
		if source < 0 || target < 0 {
			return false
		}
		exchanged = target < source
		return true
	}
	headed := false
	for _, record := range records {
		start, end := record.Numbers()
		if len(pairs) == 0 && !headed {
			headed = readHeader(record.Comment)
		}
		switch {
		case record.HasErrorValue():
			return indices{}, false
		case end-start == 2:
			pairs, lines = append(pairs, [2]float64{record.Cells[start].Value, record.Cells[start+1].Value}), append(lines, record.Line)
		case strings.Join(text.Words(record.Cells), "") == "":
		case end == 0 && len(pairs) == 0:
			headed = readHeader(record.Cells) || headed
		default:
			return indices{}, false
		}
	}
	x := indices{custom: BaseZero, place: func(row int) string { return fmt.Sprintf("line %d", lines[row]) }}
	if !whole || x.fill(len(pairs), 2, func(row, column int) (float64, error) { return pairs[row][column], nil }) != nil {
		return indices{}, false
	}
	if exchanged {
		slices.Reverse(x.columns)
	}
	return x, true
}
