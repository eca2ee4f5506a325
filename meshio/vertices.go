package meshio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// ReadVertices reads a list of one shape's vertices from text, NumPy or MATLAB data, and returns it 0-based,
// ascending and without repeats. As with landmarks, it counts from 0 unless base says otherwise. The role,
// "source" or "target", is for messages.
func ReadVertices(path, role string, vertices int, base Base) ([]int32, error) {
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	x, err := parseIndices(data)
	if err != nil {
		return nil, inFile(path, err)
	}
	list, err := x.toVertices(side{role, vertices}, base)
	return list, inFile(path, err)
}

func (x indices) toVertices(of side, base Base) ([]int32, error) {
	if len(x.columns) == 2 && x.rows() == 1 {
		x.columns, x.place = [][]int32{slices.Concat(x.columns...)}, entryPlace
	}
	if len(x.columns) != 1 {
		return nil, fmt.Errorf("%s: the row has two numbers, but a list of vertices has one in each", x.place(0))
	}
	if x.rows() == of.vertices && x.rows() > 2 && slices.Max(x.columns[0]) <= 1 {
		return nil, errors.New("the file has a 0 or a 1 for each vertex, but must list the vertices' numbers")
	}
	if row := slices.Index(x.columns[0], none); row >= 0 {
		return nil, fmt.Errorf("%s: -1, NaN and blanks are not vertices", x.place(row))
	}
	columns, err := x.zeroBased(cmp.Or(base, x.declared), of)
	if err != nil {
		return nil, err
	}
	slices.Sort(columns[0])
	return slices.Compact(columns[0]), nil
}

// WriteVertices writes a list of vertices as text, one on each line, counted from 0.
func WriteVertices(path string, vertices []int32) error {
	return writeEncoded(path, func(w *bufio.Writer) {
		out := lineWriter{w: w}
		for _, v := range vertices {
			out.ints(int(v)).end()
		}
	})
}
