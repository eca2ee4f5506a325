package sample

import (
	"slices"

	"kedge/algo/geom"
)

// holes are the balls cut out of the patch, placed on the dragon at rest.
var holes = []struct {
	centre geom.Vec
	radius float64
}{
	{vec(0.08, 1.0, 0.22), 0.075},
	{vec(-0.14, 0.83, 0.31), 0.06},
	{vec(0.19, 1.62, -0.21), 0.08},
	{vec(-0.38, 1.05, 0.08), 0.045},
	{vec(-0.18, 0.95, -0.18), 0.07},
}

// patchTriangles returns the triangles above a slanting cut through the belly,
// without the left hand and the holes.
func patchTriangles(rest *geom.Shape) [][3]int32 {
	isCut := func(p geom.Vec) bool {
		for _, hole := range holes {
			if p.Dist(hole.centre) < hole.radius {
				return true
			}
		}
		return p.Y+0.2*p.X+0.45*min(p.Z, 0) < 0.65 || p.X > 0.56
	}
	return slices.DeleteFunc(slices.Clone(rest.Triangles), func(t [3]int32) bool {
		return isCut(rest.Points[t[0]]) || isCut(rest.Points[t[1]]) || isCut(rest.Points[t[2]])
	})
}
