package meshio

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"kedge/meshio/internal/text"
)

// textIndices reads vertex numbers from a column, a single row, or two columns.
func textIndices(data []byte) (indices, error) {
	table, err := decodeTable(data)
	if err != nil {
		return indices{}, err
	}
	x := indices{custom: BaseZero, place: linePlace(table)}
	columns, headed := indexColumns(table)
	switch {
	case len(columns) > 2 && table.Rows == 1 && len(table.Counts) == 0:
		x.place = entryPlace
		err = x.fill(len(columns), 1, func(entry, _ int) (float64, error) { return indexAt(table, 0, columns[entry]) })
	case len(columns) > 2 || len(columns) == 0 || len(table.Counts) > 0:
		err = fmt.Errorf("line %d: the row has %d numbers, but needs one vertex number, a pair, or columns headed source and target", table.Line(0), len(columns))
	case len(columns) == 1 && table.Names != nil && table.Names[columns[0]] == "source":
		err = fmt.Errorf("line %d: there is a column for the source, but none for the target", table.Line(0))
	default:
		x.headed = headed
		err = x.fill(table.Rows, len(columns), func(row, i int) (float64, error) { return indexAt(table, row, columns[i]) })
	}
	return x, err
}

// indexColumns returns the columns headed source and target, or else all that
// are neither labels nor a data frame's row numbers.
func indexColumns(table *text.Table) (columns []int, headed bool) {
	if source, target := sideColumns(table.Names); namesBothSides(table.Names) {
		return []int{source, target}, true
	}
	for column := range table.Columns {
		isRowNumbers := column == 0 && table.Names != nil && table.Names[0] == "" && table.CountsRows(0)
		// In a single row, a word is as likely to be a damaged number as a label.
		if !isRowNumbers && (table.Rows == 1 || !table.IsLabels(column)) {
			columns = append(columns, column)
		}
	}
	return columns, false
}

func indexAt(table *text.Table, row, column int) (float64, error) {
	if table.IsBlank(row, column) {
		return math.NaN(), nil
	}
	value, err := table.Number(row, column)
	if err == nil && !math.IsNaN(value) && value != math.Trunc(value) {
		err = fmt.Errorf("line %d: %s is not a vertex number, which has no fraction and no thousands separator", table.Line(row), text.Quote(table.Cell(row, column)))
	}
	return value, err
}

// sideColumns returns the columns headed source and target, or -1.
func sideColumns(names []string) (source, target int) {
	headedBy := func(word string) int {
		return slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, word) })
	}
	return headedBy("source"), headedBy("target")
}

func namesBothSides(names []string) bool {
	source, target := sideColumns(names)
	return source >= 0 && target >= 0
}
