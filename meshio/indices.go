package meshio

import (
	"errors"
	"fmt"
	"math"

	"kedge/meshio/internal/text"
)

// none stands in a map for a vertex with no counterpart.
const none = -1

// indices are the vertex numbers of a file as it writes them, with none for NaN and -1.
type indices struct {
	// columns has one entry for a list and two for pairs.
	columns [][]int32
	// custom is the base that the format's users have, for when the values do not tell.
	custom Base
	// place names the line or the entry of a row.
	place func(row int) string
}

func (x indices) rows() int { return len(x.columns[0]) }

func readIndices(path string) (indices, error) {
	data, err := load(path)
	if err != nil {
		return indices{}, err
	}
	return parseIndices(data, extension(path))
}

func parseIndices(data []byte, extension string) (indices, error) {
	x, err := textIndices(data)
	if extension == ".vts" {
		x.custom = BaseOne
	}
	return x, err
}

func textIndices(data []byte) (indices, error) {
	data, err := text.Decode(data)
	if err != nil {
		return indices{}, err
	}
	table, err := text.ReadTable(data)
	if err != nil {
		return indices{}, err
	}
	if len(table.Counts) > 0 {
		return indices{}, errColumns(table.Line(0), table.Columns)
	}
	x := indices{custom: BaseZero, place: func(row int) string { return fmt.Sprintf("line %d", table.Line(row)) }}
	cell := func(row, column int) (float64, error) {
		if table.IsBlank(row, column) {
			return math.NaN(), nil
		}
		return table.Number(row, column)
	}
	first := 0
	switch {
	case table.Rows == 1 && table.Columns > 2: // a list written as one row
		x.place = entryPlace
		return x, x.fill(table.Columns, 1, func(row, _ int) (float64, error) { return cell(0, row) })
	case table.Columns > 1 && table.Names != nil && table.Names[0] == "" && table.CountsRows(0): // a data frame's row numbers
		first = 1
	}
	if table.Columns-first > 2 {
		return x, errColumns(table.Line(0), table.Columns)
	}
	return x, x.fill(table.Rows, table.Columns-first, func(row, column int) (float64, error) { return cell(row, first+column) })
}

func errColumns(line, columns int) error {
	return fmt.Errorf("line %d: the row has %d values, but a row holds one vertex number or a pair", line, columns)
}

func entryPlace(row int) string { return fmt.Sprintf("entry %d", row+1) }

func (x *indices) fill(rows, columns int, at func(row, column int) (float64, error)) error {
	if rows == 0 {
		return errors.New("the file has no entries")
	}
	if err := checkClaim(rows, "entries", 0, 0, maxVertices); err != nil {
		return err
	}
	for range columns {
		x.columns = append(x.columns, make([]int32, rows))
	}
	for row := range rows {
		for column := range columns {
			value, err := at(row, column)
			if err != nil {
				return err
			}
			if math.IsNaN(value) {
				value = none
			}
			v, ok := text.Whole(value)
			if !ok || v < none || float64(v) != value {
				return fmt.Errorf("%s: %v is not a vertex number, nor -1 or NaN for none", x.place(row), value)
			}
			x.columns[column][row] = int32(v)
		}
	}
	return nil
}

// side is the shape that a column refers to.
type side struct {
	role     string
	vertices int
}

// settleBase returns the base that is asked for, or else the one that the
// values show: only a 0-based file has 0, and only a 1-based one a shape's size.
func (x indices) settleBase(asked Base, sides ...side) (base Base, assumed bool) {
	if asked != BaseAuto {
		return asked, false
	}
	reachesSize := false
	for i, column := range x.columns {
		for _, v := range column {
			if v == 0 {
				return BaseZero, false
			}
			reachesSize = reachesSize || int(v) == sides[i].vertices
		}
	}
	if reachesSize {
		return BaseOne, false
	}
	return x.custom, true
}

// zeroBased returns the columns counted from 0, or an error for the first value out of range.
func (x indices) zeroBased(base Base, sides ...side) ([][]int32, error) {
	first := int32(0)
	if base == BaseOne {
		first = 1
	}
	columns := make([][]int32, len(x.columns))
	for i, column := range x.columns {
		columns[i] = make([]int32, len(column))
		last := int32(sides[i].vertices) - 1 + first
		for row, v := range column {
			switch {
			case v == none:
				columns[i][row] = none
			case v < first || v > last:
				return nil, fmt.Errorf("%s: vertex %d is out of range: the %s's vertices are %d to %d when counted from %d",
					x.place(row), v, sides[i].role, first, last, first)
			default:
				columns[i][row] = v - first
			}
		}
	}
	return columns, nil
}
