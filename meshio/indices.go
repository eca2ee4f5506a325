package meshio

import (
	"errors"
	"fmt"
	"math"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/scalar"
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
	// declared is the base that the file states, if it does.
	declared Base
	// triangleBase is set if the file counts triangles, from that base. The columns then count from 0.
	triangleBase Base
	// between has an entry for each row if the file has places between vertices. The columns hold their heaviest corners.
	between []Between
	// headed is set when headings say which column is the source's.
	headed bool
	// place names the line or the entry of a row.
	place func(row int) string
}

func (x indices) rows() int { return len(x.columns[0]) }

func parseIndices(data []byte) (indices, error) {
	switch {
	case matfile.Is(data):
		return matIndices(data)
	case isZIP(data):
		variables, err := npzVariables(data)
		if err != nil {
			return indices{}, err
		}
		return variables.indices(BaseZero)
	case npy.Is(data):
		m, err := npy.Read(data)
		if err != nil {
			return indices{}, err
		}
		return matrixIndices(m, BaseZero)
	}
	if err := foreignFormat(data); err != nil {
		return indices{}, err
	}
	return textIndices(data)
}

// matrixIndices takes a vector, or pairs as two columns or two rows.
func matrixIndices(m scalar.Matrix, custom Base) (indices, error) {
	x := indices{custom: custom, place: entryPlace}
	if m.Type == scalar.Bool {
		return x, errors.New("the array is a mask, and not vertex numbers: numpy.flatnonzero gives those")
	}
	if m.Columns > 2 {
		m = m.WithColumns(min(m.Rows, 2))
	}
	if m.Columns > 2 {
		return x, fmt.Errorf("the array is %d by %d, but a map is a vector or a list of pairs", m.Rows, m.Columns)
	}
	err := x.fill(m.Rows, m.Columns, func(row, column int) (float64, error) { return m.At(row, column), nil })
	return x, err
}

func entryPlace(row int) string { return fmt.Sprintf("entry %d", row+1) }

func (x *indices) fill(rows, columns int, at func(row, column int) (float64, error)) error {
	if rows == 0 {
		return errors.New("the file has no entries")
	}
	if err := checkLimit(rows, "entries", maxVertices); err != nil {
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

func (s side) outOfRange(place string, v, first int32) error {
	return fmt.Errorf("%s: vertex %d is out of range: the %s's vertices are %d to %d when counted from %d", place, v, s.role, first, int32(s.vertices)-1+first, first)
}

// settleBase returns the base that is asked for, or else the one that the
// values show: only a 0-based file has 0, and only a 1-based one a shape's size.
func (x indices) settleBase(asked Base, sides ...side) (base Base, assumed bool) {
	if x.triangleBase != BaseAuto {
		return x.triangleBase, false
	}
	if asked != BaseAuto {
		return asked, false
	}
	if x.declared != BaseAuto {
		return x.declared, false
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
	if base == BaseOne && x.triangleBase == BaseAuto {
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
				return nil, sides[i].outOfRange(x.place(row), v, first)
			default:
				columns[i][row] = v - first
			}
		}
	}
	return columns, nil
}
