package surface

import (
	"slices"

	"kedge/algo/geom"
)

// Reflected returns the mirror images of vectors. The mirror is the plane Z = 0, so that the first
// of linalg.Tangents is reflected with its normal, and the second is also turned round.
func Reflected(vectors []geom.Vec) []geom.Vec {
	out := slices.Clone(vectors)
	for i := range out {
		out[i].Z = -out[i].Z
	}
	return out
}

// Mirrored returns the mirror image, with the same vertex numbers, sharing all that stays the same.
func (s *Surface) Mirrored() *Surface {
	c := *s
	c.Points, c.Normals, c.Triangles = Reflected(s.Points), Reflected(s.Normals), slices.Clone(s.Triangles)
	for t, corners := range s.Triangles {
		c.Triangles[t] = [3]int32{corners[0], corners[2], corners[1]}
	}
	c.Frame.Axes.Z = s.Frame.Axes.Z.Scale(-1)
	return &c
}
