package transfer

import (
	"math"

	"kedge/algo/geom"
)

// ray is a half line with a unit direction, up to a length.
type ray struct {
	origin, direction geom.Vec
	length            float64
}

// crossing is where a ray passes through an element. cosine is positive if it comes from behind.
type crossing struct {
	id               int32
	weights          [3]float64
	distance, cosine float64
}

// cast visits the crossings of a ray in no order. visit returns the length within which more are wanted.
func (t *tree) cast(r ray, visit func(crossing) float64) {
	inverse := geom.Vec{X: 1 / r.direction.X, Y: 1 / r.direction.Y, Z: 1 / r.direction.Z}
	var descend func(node int, elements []element)
	descend = func(node int, elements []element) {
		switch {
		case !t.boxes[node].meets(&r, inverse):
		case len(elements) > leafSize:
			descend(2*node+1, elements[:len(elements)/2])
			descend(2*node+2, elements[len(elements)/2:])
		default:
			for i := range elements {
				if c, crosses := elements[i].cross(&r); crosses {
					r.length = visit(c)
				}
			}
		}
	}
	descend(0, t.elements)
}

func (b *box) meets(r *ray, inverse geom.Vec) bool {
	near, far := 0.0, r.length
	slab := func(low, high, origin, inverse float64) {
		enter, leave := (low-origin)*inverse, (high-origin)*inverse
		if inverse < 0 {
			enter, leave = leave, enter
		}
		if enter > near {
			near = enter
		}
		if leave < far {
			far = leave
		}
	}
	slab(b.low.X, b.high.X, r.origin.X, inverse.X)
	slab(b.low.Y, b.high.Y, r.origin.Y, inverse.Y)
	slab(b.low.Z, b.high.Z, r.origin.Z, inverse.Z)
	return near <= far
}

// cross is the test of Möller and Trumbore (1997).
func (e *element) cross(r *ray) (crossing, bool) {
	a, b, offset := e.corners[1].Sub(e.corners[0]), e.corners[2].Sub(e.corners[0]), r.origin.Sub(e.corners[0])
	normal, side := a.Cross(b), offset.Cross(r.direction)
	along := normal.Dot(r.direction)
	u, v, distance := -side.Dot(b)/along, side.Dot(a)/along, -offset.Dot(normal)/along
	if !(u >= 0 && v >= 0 && u+v <= 1 && distance >= 0 && distance < r.length) {
		return crossing{}, false
	}
	return crossing{e.id, [3]float64{1 - u - v, u, v}, distance, along / math.Sqrt(normal.Dot(normal))}, true
}
