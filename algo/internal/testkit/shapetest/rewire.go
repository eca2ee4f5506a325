package shapetest

import (
	"math/rand/v2"
	"slices"

	"kedge/algo/geom"
)

// Rewired returns a mesh with the same vertices, each moved up to a fifth of an edge, and with about a
// tenth of its edges flipped. Two such copies differ as registered scans do.
func Rewired(shape *geom.Shape, random *rand.Rand) *geom.Shape {
	out := &geom.Shape{Points: slices.Clone(shape.Points), Triangles: slices.Clone(shape.Triangles)}
	type corner struct{ triangle, opposite int32 }
	beside := map[[2]int32]corner{}
	for t, c := range shape.Triangles {
		for k := range c {
			beside[[2]int32{c[k], c[(k+1)%3]}] = corner{int32(t), c[(k+2)%3]}
		}
	}
	flipped := make([]bool, len(shape.Triangles))
	for _, t := range random.Perm(len(shape.Triangles)) {
		k := random.IntN(3)
		a, b := shape.Triangles[t][k], shape.Triangles[t][(k+1)%3]
		out.Points[a] = shape.Points[a].AddScaled(0.2*random.Float64(), shape.Points[b].Sub(shape.Points[a]))
		left := beside[[2]int32{a, b}]
		right, isInner := beside[[2]int32{b, a}]
		_, isEdge := beside[[2]int32{left.opposite, right.opposite}]
		if !isInner || isEdge || flipped[left.triangle] || flipped[right.triangle] || random.IntN(5) > 0 {
			continue
		}
		out.Triangles[left.triangle], out.Triangles[right.triangle] = [3]int32{a, right.opposite, left.opposite}, [3]int32{b, left.opposite, right.opposite}
		flipped[left.triangle], flipped[right.triangle] = true, true
		beside[[2]int32{left.opposite, right.opposite}], beside[[2]int32{right.opposite, left.opposite}] = corner{left.triangle, a}, corner{right.triangle, b}
	}
	return out
}
