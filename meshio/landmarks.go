package meshio

import (
	"cmp"
	"fmt"
)

// ReadLandmarks reads rows of a source and a target vertex, with any labels, and returns them
// 0-based without repeats. A few numbers cannot show their base or direction, so
// they are 0-based and forward unless the options say otherwise.
func ReadLandmarks(path string, options MapOptions) ([][2]int32, error) {
	if err := options.validate(); err != nil {
		return nil, inFile(path, err)
	}
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	x, isLabelled := labelledPairs(data)
	if !isLabelled {
		x, err = parseIndices(data)
	}
	if err != nil {
		return nil, inFile(path, err)
	}
	landmarks, err := x.toLandmarks(options)
	return landmarks, inFile(path, err)
}

func (x indices) toLandmarks(options MapOptions) ([][2]int32, error) {
	if len(x.columns) != 2 {
		return nil, fmt.Errorf("%s: a landmark is a row of two vertex numbers, the source's and the target's", x.place(0))
	}
	from, to := options.sides(options.Direction)
	columns, err := x.zeroBased(cmp.Or(options.Base, x.declared), from, to)
	if err != nil {
		return nil, err
	}
	source := 0
	if options.Direction == Reverse {
		source = 1
	}
	var landmarks [][2]int32
	rowOf := map[int32]int{}
	for row := range x.rows() {
		landmark := [2]int32{columns[source][row], columns[1-source][row]}
		if landmark[0] == none || landmark[1] == none {
			return nil, fmt.Errorf("%s: a landmark needs a vertex of each shape: -1, NaN and blanks are out of range", x.place(row))
		}
		earlier, seen := rowOf[landmark[0]]
		if !seen {
			rowOf[landmark[0]] = row
			landmarks = append(landmarks, landmark)
		} else if columns[1-source][earlier] != landmark[1] {
			return nil, fmt.Errorf("%s: source vertex %d already has another counterpart, at %s", x.place(row), x.columns[source][row], x.place(earlier))
		}
	}
	return landmarks, nil
}
