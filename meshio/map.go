package meshio

import (
	"bufio"
	"errors"
	"fmt"
	"slices"

	"kedge/meshio/internal/npy"
)

// ReadMap reads a map from text, NumPy or MATLAB data, and returns a 0-based
// target vertex, or -1, for each source vertex. The file holds either a list
// with an entry for each vertex, or pairs of vertices; -1 and NaN mean none. An entry
// may be a triangle and three barycentric weights, or a row of [WritePositions], which stand for the heaviest corner.
func ReadMap(path string, options MapOptions) ([]int32, MapInfo, error) {
	mapping, _, info, err := ReadMapBetween(path, options)
	return mapping, info, err
}

// ReadMapBetween is [ReadMap] that also returns each source vertex's place between the target's. Those are
// nil unless the file has them, and runs from the source.
func ReadMapBetween(path string, options MapOptions) ([]int32, []Between, MapInfo, error) {
	if err := options.validate(); err != nil {
		return nil, nil, MapInfo{}, inFile(path, err)
	}
	// PSMAL gives its maps that ending. Only a map has a direction, so to state one vouches for the file.
	isVTS := extension(path) == ".vts"
	if isVTS && options.Direction == DirectionAuto {
		return nil, nil, MapInfo{}, inFile(path, errors.New("a .vts file lists one shape's samples and is no map: "+
			"it needs its partner, the other shape's file, and the two are a truth, as in A.vts,B.vts"))
	}
	onto := options.Target
	if options.Direction == Reverse {
		onto = options.Source
	}
	x, err := readOnto(path, onto, options.Base)
	if err != nil {
		return nil, nil, MapInfo{}, inFile(path, err)
	}
	if isVTS {
		x.custom = BaseOne
	}
	if x.between != nil && options.Direction == DirectionAuto {
		options.Direction = Forward // the triangles were taken as the target's
	}
	mapping, info, err := x.toMap(options)
	if err != nil || x.between == nil || info.Direction == Reverse {
		return mapping, nil, info, inFile(path, err)
	}
	_, to := options.sides(Forward)
	between, err := x.zeroBasedBetween(info.Base, to)
	return mapping, between, info, inFile(path, err)
}

func (o MapOptions) validate() error {
	if o.SourceVertices <= 0 || o.TargetVertices <= 0 {
		return errors.New("the sizes of both shapes are needed to read vertex numbers")
	}
	return nil
}

// sides returns the shape that a file starts from and the one that it leads to.
func (o MapOptions) sides(direction Direction) (from, to side) {
	from, to = side{"source", o.SourceVertices}, side{"target", o.TargetVertices}
	if direction == Reverse {
		return to, from
	}
	return from, to
}

func (x indices) toMap(options MapOptions) ([]int32, MapInfo, error) {
	if options.Direction != DirectionAuto {
		return x.toMapIn(options.Direction, options)
	}
	forward, info, err := x.toMapIn(Forward, options)
	reverse, reverseInfo, reverseErr := x.toMapIn(Reverse, options)
	// Pairs that fit only when exchanged are more likely to be damaged than reversed.
	if err != nil && reverseErr == nil && len(x.columns) == 1 {
		reverseInfo.DirectionAssumed = true
		return reverse, reverseInfo, nil
	}
	info.DirectionAssumed = reverseErr == nil && !x.headed
	return forward, info, err
}

func (x indices) toMapIn(direction Direction, options MapOptions) ([]int32, MapInfo, error) {
	from, to := options.sides(direction)
	sides := []side{from, to}[2-len(x.columns):]
	info := MapInfo{Direction: direction}
	if len(x.columns) == 1 && x.rows() != from.vertices {
		return nil, info, fmt.Errorf("the map has the wrong length: %d entries, but the %s has %d vertices", x.rows(), from.role, from.vertices)
	}
	info.Base, info.BaseAssumed = x.settleBase(options.Base, sides...)
	columns, err := x.zeroBased(info.Base, sides...)
	if err != nil {
		return nil, info, err
	}
	if len(columns) == 1 {
		columns = [][]int32{identity(x.rows()), columns[0]}
	}
	if direction == Reverse {
		return mapOfPairs(columns[1], columns[0], to.vertices), info, nil
	}
	mapping := mapOfPairs(columns[0], columns[1], from.vertices)
	for row, v := range columns[0] {
		if v != none && mapping[v] != columns[1][row] {
			return nil, info, fmt.Errorf("%s: source vertex %d already has another counterpart", x.place(row), x.columns[0][row])
		}
	}
	return mapping, info, nil
}

// mapOfPairs sends from[i] to to[i]; the first pair of a vertex holds.
func mapOfPairs(from, to []int32, vertices int) []int32 {
	mapping := slices.Repeat([]int32{none}, vertices)
	for i, v := range slices.Backward(from) {
		if v != none {
			mapping[v] = to[i]
		}
	}
	return mapping
}

func identity(vertices int) []int32 {
	mapping := make([]int32, vertices)
	for v := range mapping {
		mapping[v] = int32(v)
	}
	return mapping
}

// WriteMap writes a 0-based map atomically, with its vertices counted from base,
// which is 0 or 1. The extension gives the format: .npy, .mat, a row for each
// matched pair in .csv and .pairs, and else a line for each source vertex. None
// is -1 in either base. A final ".gz" compresses the file.
func WriteMap(path string, mapping []int32, base int) error {
	if base != 0 && base != 1 {
		return inFile(path, fmt.Errorf("the base is %d, not 0 or 1", base))
	}
	values := make([]int32, len(mapping))
	for i, v := range mapping {
		values[i] = none
		if v >= 0 {
			values[i] = v + int32(base)
		}
	}
	return writeEncoded(path, func(w *bufio.Writer) {
		out := lineWriter{w: w}
		switch extension(path) {
		case ".npy":
			_, _ = w.Write(npy.Encode(values))
		case ".mat":
			_, _ = w.Write(encodeMATMap(values, int32(base)))
		case ".csv":
			out.separator = ','
			out.word("source").word("target").end()
			writePairs(&out, values, base)
		case ".pairs":
			writePairs(&out, values, base)
		default:
			for _, v := range values {
				out.ints(int(v)).end()
			}
		}
	})
}

func writePairs(out *lineWriter, values []int32, base int) {
	for source, target := range values {
		if target != none {
			out.ints(source+base, int(target)).end()
		}
	}
	if !slices.ContainsFunc(values, func(v int32) bool { return v != none }) {
		out.ints(base, none).end() // a file without rows would be taken as cut off
	}
}
