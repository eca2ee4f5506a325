package untangle

import (
	"math"

	"kedge/algo/geom"
)

// A triangle's energy is the squared norm of the map's Jacobian, plus the swelling of its area ratio, over
// the barrier of that ratio. It is least for an isometry.

// swelling has the constant that makes it so.
func swelling(d float64) float64 { return d*d + 1 - 4*tuning.floor }

// barrier is the smooth positive part of what an area ratio has above the floor, with its slope. It stays
// above zero for a triangle that is face down, so that the energy is finite there and leads out.
func barrier(d, softness float64) (value, slope float64) {
	d -= tuning.floor
	root := math.Sqrt(softness*softness + d*d)
	value = (d + root) / 2
	if d < 0 { // without cancellation
		value = softness * softness / (2 * (root - d))
	}
	return value, value / root
}

// wedge is a triangle as one of its corners sees it.
type wedge struct {
	next, last, normals geom.Vec
	// toNext and toLast are the stiffnesses of the edges to those corners, and far is the opposite edge's term.
	toNext, toLast, far float64
	inverse, weight     float64
}

// star is the wedges round a vertex.
type star []wedge

// distortion returns the energy of the wedges with their corner at a point that has a normal, and their least area ratio.
func (s star) distortion(p, normal geom.Vec, softness float64) (energy, least float64) {
	least = math.Inf(1)
	for k := range s {
		e := &s[k]
		a, b, up := e.next.Sub(p), e.last.Sub(p), e.normals.Add(normal)
		d := a.Cross(b).Dot(up) * e.inverse / math.Sqrt(up.Dot(up)+1e-30)
		below, _ := barrier(d, softness)
		energy += e.weight * (e.toNext*a.Dot(a) + e.toLast*b.Dot(b) + e.far + swelling(d)) / below
		if d < least {
			least = d
		}
	}
	return energy, least
}

// quadratic is a function of a step in a plane, by its value, gradient and Hessian.
type quadratic struct{ value, x, y, xx, xy, yy float64 }

// expand returns the distortion near a point, along two axes. It leaves out what would make it concave.
func (s star) expand(p, normal, u, v geom.Vec, softness float64) (q quadratic) {
	for k := range s {
		e := &s[k]
		a, b, up := e.next.Sub(p), e.last.Sub(p), e.normals.Add(normal)
		up = up.Scale(e.inverse / math.Sqrt(up.Dot(up)+1e-30))
		rise := up.Cross(b.Sub(a))
		d := -a.Dot(rise)
		dx, dy := rise.Dot(u), rise.Dot(v)
		below, slope := barrier(d, softness)
		above := e.toNext*a.Dot(a) + e.toLast*b.Dot(b) + e.far + swelling(d)
		pull := a.Scale(-2*e.toNext).AddScaled(-2*e.toLast, b)
		ax, ay := pull.Dot(u)+2*d*dx, pull.Dot(v)+2*d*dy
		inverse := 1 / below
		weight, ratio := e.weight*inverse, slope*inverse
		even, areal := 2*(e.toNext+e.toLast), 2+2*above*ratio*ratio
		q.value += weight * above
		q.x += weight * (ax - above*ratio*dx)
		q.y += weight * (ay - above*ratio*dy)
		q.xx += weight * (even + areal*dx*dx - 2*ratio*ax*dx)
		q.xy += weight * (areal*dx*dy - ratio*(ax*dy+ay*dx))
		q.yy += weight * (even + areal*dy*dy - 2*ratio*ay*dy)
	}
	return q
}

// tripCost returns the cost of a round trip's miss, and the weight of its square. It grows as the square at
// first, then evenly, and not at all beyond where the two ways have nothing to do with each other.
func tripCost(miss2 float64) (cost, weight float64) {
	root := math.Sqrt(tuning.shortTrip*tuning.shortTrip + min(miss2, tuning.longestTrip*tuning.longestTrip))
	weight = tuning.shortTrip / (tuning.tripReach * tuning.tripReach)
	if miss2 >= tuning.longestTrip*tuning.longestTrip {
		return 2 * weight * root, 0
	}
	return 2 * weight * root, weight / root
}
