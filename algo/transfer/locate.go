package transfer

import (
	"math"

	"kedge/algo"
	"kedge/algo/geom"
)

// nowhere is the point that stands for no counterpart.
var nowhere = algo.SurfacePoint{Triangle: algo.None, Vertices: [3]int32{algo.None, algo.None, algo.None}}

// Locator finds the points of a shape that are closest to places. It is safe for concurrent use.
type Locator struct {
	shape *geom.Shape
	tree  *tree
}

// NewLocator indexes a shape's finite triangles, or a cloud's finite points.
func NewLocator(shape *geom.Shape) *Locator {
	elements := make([]element, 0, len(shape.Triangles))
	for t, corners := range shape.Triangles {
		if e := (element{cornersOf(shape.Points, corners), int32(t)}); areFinite(e.corners) {
			elements = append(elements, e)
		}
	}
	for v, p := range shape.Points {
		if shape.IsCloud() && p.IsFinite() {
			elements = append(elements, element{[3]geom.Vec{p, p, p}, int32(v)})
		}
	}
	return &Locator{shape, newTree(elements)}
}

// Closest returns the closest point and its distance, which is +Inf for a place that is not finite.
func (l *Locator) Closest(place geom.Vec) (algo.SurfacePoint, float64) {
	found := l.tree.closest(place)
	switch {
	case found.id < 0:
		return nowhere, math.Inf(1)
	case l.shape.IsCloud():
		return atVertex(found.id), math.Sqrt(found.dist2)
	}
	return algo.SurfacePoint{Triangle: found.id, Vertices: l.shape.Triangles[found.id], Weights: narrow(found.weights)}, math.Sqrt(found.dist2)
}

// spacing returns the mean distance from a cloud's points to their nearest neighbours.
func (l *Locator) spacing() float64 {
	const probes = 1000
	elements, sum, count := l.tree.elements, 0.0, 0.0
	for i := 0; i < len(elements); i += len(elements)/probes + 1 {
		if found := l.tree.search(query{point: elements[i].corners[0], apart: true}); found.id >= 0 {
			sum, count = sum+math.Sqrt(found.dist2), count+1
		}
	}
	return sum / max(count, 1)
}

// NearestVertex returns the corner with the greatest weight, or None.
func NearestVertex(p algo.SurfacePoint) int32 {
	heaviest := 0
	for k, weight := range p.Weights {
		if weight > p.Weights[heaviest] {
			heaviest = k
		}
	}
	return p.Vertices[heaviest]
}

func atVertex(v int32) algo.SurfacePoint {
	return algo.SurfacePoint{Triangle: algo.None, Vertices: [3]int32{v, v, v}, Weights: [3]float32{1, 0, 0}}
}

func positionOf(p algo.SurfacePoint, points []geom.Vec) geom.Vec {
	// From one corner, so that the weights' rounding does not grow with the distance from the origin.
	origin := points[NearestVertex(p)]
	at := origin
	for k, v := range p.Vertices {
		if p.Weights[k] != 0 && v != algo.None {
			at = at.AddScaled(float64(p.Weights[k]), points[v].Sub(origin))
		}
	}
	return at
}

func narrow(w [3]float64) [3]float32 { return [3]float32{float32(w[0]), float32(w[1]), float32(w[2])} }

func cornersOf(points []geom.Vec, t [3]int32) [3]geom.Vec {
	return [3]geom.Vec{points[t[0]], points[t[1]], points[t[2]]}
}

func areFinite(c [3]geom.Vec) bool { return c[0].IsFinite() && c[1].IsFinite() && c[2].IsFinite() }

func longestEdge(c [3]geom.Vec) float64 {
	return math.Sqrt(max(c[0].Dist2(c[1]), c[1].Dist2(c[2]), c[2].Dist2(c[0])))
}

func blend(c [3]geom.Vec, weights [3]float64) geom.Vec {
	return c[0].Scale(weights[0]).AddScaled(weights[1], c[1]).AddScaled(weights[2], c[2])
}

// welded gives each vertex the number of the first at its position, as files split vertices at seams.
func welded(points []geom.Vec) []int32 {
	numbers, firsts := make([]int32, len(points)), make(map[geom.Vec]int32, len(points))
	for v, p := range points {
		first, seen := firsts[p]
		if !seen {
			first = int32(v)
		}
		if !seen && p.IsFinite() {
			firsts[p] = first
		}
		numbers[v] = first
	}
	return numbers
}
