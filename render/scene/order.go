package scene

import (
	"slices"

	"github.com/go-gl/mathgl/mgl32"
)

// InDrawingOrder returns the triangles along a Z-order curve through space, so that
// neighbours are drawn together and a vertex is not shaded anew for each of its triangles.
func InDrawingOrder(positions []mgl32.Vec3, triangles [][3]int32) [][3]int32 {
	const bits = 9
	keys := make([]uint64, len(triangles))
	for t, corners := range triangles {
		var code uint64
		for axis, x := range positions[corners[0]] {
			cell := uint64(mgl32.Clamp((x+1)/2, 0, 0.999) * (1 << bits))
			for bit := range bits {
				code |= (cell >> bit & 1) << (3*bit + axis)
			}
		}
		keys[t] = code<<32 | uint64(t)
	}
	slices.Sort(keys)
	var ordered [][3]int32
	for _, key := range keys {
		ordered = append(ordered, triangles[uint32(key)])
	}
	return ordered
}
