package meshio

import (
	"hash/maphash"
	"math"
	"math/bits"

	"kedge/algo/geom"
)

// welder numbers corners in the order in which their positions first occur.
type welder struct {
	builder
	// slots is a hash table of vertex numbers plus one, at most half full. It is a
	// tenth of the size of a map of positions, and so stays in the cache.
	slots []int32
	seed  maphash.Seed
}

// newWelder makes room for a closed surface, which has half as many vertices as triangles.
func newWelder(triangles int) *welder {
	w := &welder{slots: make([]int32, 2<<bits.Len(uint(triangles/2))), seed: maphash.MakeSeed()}
	w.Points, w.Triangles = make([]geom.Vec, 0, triangles/2+2), make([][3]int32, 0, triangles)
	return w
}

func (w *welder) corner(xyz [3]float64) int32 {
	p := geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
	slot := w.slotOf(p)
	if *slot != 0 {
		return *slot - 1
	}
	w.addPoint(p)
	*slot = int32(len(w.Points))
	if 2*len(w.Points) > len(w.slots) {
		w.slots = make([]int32, 2*len(w.slots))
		for v, p := range w.Points {
			*w.slotOf(p) = int32(v + 1)
		}
	}
	return int32(len(w.Points) - 1)
}

// slotOf returns the slot that holds a position, or the empty one where it belongs.
func (w *welder) slotOf(p geom.Vec) *int32 {
	key := positionKey(p)
	for i := maphash.Comparable(w.seed, key); ; i++ {
		if slot := &w.slots[i&uint64(len(w.slots)-1)]; *slot == 0 || positionKey(w.Points[*slot-1]) == key {
			return slot
		}
	}
}

// positionKey makes -0 equal to 0, and a NaN equal to itself.
func positionKey(p geom.Vec) [3]uint64 {
	return [3]uint64{math.Float64bits(p.X + 0), math.Float64bits(p.Y + 0), math.Float64bits(p.Z + 0)}
}
