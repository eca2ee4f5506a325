package meshio

import (
	"slices"

	"kedge/algo/geom"
)

// appendTetrahedron appends a tetrahedron's faces, wound outwards whatever the order of its corners.
func appendTetrahedron(faces [][]int32, c [4]int32, points []geom.Vec) [][]int32 {
	origin := points[c[0]]
	if points[c[1]].Sub(origin).Cross(points[c[2]].Sub(origin)).Dot(points[c[3]].Sub(origin)) < 0 {
		c[1], c[2] = c[2], c[1]
	}
	return append(faces, []int32{c[0], c[2], c[1]}, []int32{c[0], c[1], c[3]}, []int32{c[1], c[2], c[3]}, []int32{c[2], c[0], c[3]})
}

// unshared returns the boundary of solid cells: their faces, of up to four corners, that occur once.
func unshared(faces [][]int32) [][]int32 {
	keyOf := func(face []int32) [4]int32 {
		key := [4]int32{none, none, none, none}
		copy(key[:], face)
		slices.Sort(key[:])
		return key
	}
	counts := make(map[[4]int32]int32, len(faces)/2)
	for _, face := range faces {
		counts[keyOf(face)]++
	}
	return slices.DeleteFunc(slices.Clone(faces), func(face []int32) bool { return counts[keyOf(face)] > 1 })
}
