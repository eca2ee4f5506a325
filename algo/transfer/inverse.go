package transfer

import (
	"context"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// inverse is the source laid onto the target. Its elements are the triangles that the map
// keeps whole, by their own numbers, and after those the matched vertices that are in none.
type inverse struct {
	*Map
	tree *tree
	// onRim marks the vertices on the outline of the laid triangles.
	onRim []bool
	// triangleAt holds a triangle at each vertex, or None.
	triangleAt []int32
	// pointReach is how far round a lone vertex the target counts as covered.
	pointReach float64
	// origins has an entry for each target vertex.
	origins []algo.SurfacePoint
}

func newInverse(m *Map) *inverse {
	source := m.source
	inv := &inverse{Map: m, triangleAt: make([]int32, len(source.Points))}
	for v := range inv.triangleAt {
		inv.triangleAt[v] = algo.None
	}
	var (
		elements []element
		whole    [][3]int32
	)
	isLaid := make([]bool, len(source.Points))
	for t, c := range source.Triangles {
		inv.triangleAt[c[0]], inv.triangleAt[c[1]], inv.triangleAt[c[2]] = int32(t), int32(t), int32(t)
		if m.holdsTogether(c[0], c[1]) && m.holdsTogether(c[1], c[2]) && m.holdsTogether(c[2], c[0]) {
			elements, whole = append(elements, element{cornersOf(m.landed, c), int32(t)}), append(whole, c)
			isLaid[c[0]], isLaid[c[1]], isLaid[c[2]] = true, true, true
		}
	}
	for v, p := range m.landed {
		if !isLaid[v] && p.IsFinite() && (source.IsCloud() || inv.triangleAt[v] != algo.None) {
			elements = append(elements, element{[3]geom.Vec{p, p, p}, int32(len(source.Triangles) + v)})
		}
	}
	inv.tree = newTree(elements)
	if len(m.result.Covered) == 0 {
		inv.onRim = rimOf(source.Points, whole)
		if source.IsCloud() {
			const spacings = 2.5 // close nearly all the gaps between points that are strewn at random
			inv.pointReach = spacings * m.scale * m.onSource().spacing()
		}
	}
	inv.origins = make([]algo.SurfacePoint, len(m.target.Points))
	work.Each(context.Background(), len(inv.origins), 1024, func(v int) { inv.origins[v] = inv.originOfVertex(v) })
	return inv
}

// rimOf marks the vertices of the edges that only one triangle has.
func rimOf(points []geom.Vec, triangles [][3]int32) []bool {
	number, uses := welded(points), make(map[[2]int32]int32, 3*len(triangles)/2)
	for _, t := range triangles {
		for k := range 3 {
			a, b := number[t[k]], number[t[(k+1)%3]]
			uses[[2]int32{min(a, b), max(a, b)}]++
		}
	}
	onRim := make([]bool, len(points))
	for edge, count := range uses {
		if count == 1 {
			onRim[edge[0]], onRim[edge[1]] = true, true
		}
	}
	for v, first := range number {
		onRim[v] = onRim[first]
	}
	return onRim
}

// reverseOf returns the place that the reverse map gives a target vertex. It is not known
// without such a map, nor where that leads off the triangles of the source's file.
func (inv *inverse) reverseOf(v int32) (p algo.SurfacePoint, isKnown bool) {
	if inv.result.Reverse == nil || len(inv.result.Reverse.Positions) == 0 {
		return nowhere, false
	}
	p, triangles := inv.result.Reverse.Positions[v], inv.source.Triangles
	if inv.source.IsCloud() {
		return p, p.Triangle == algo.None && slices.Min(p.Vertices[:]) >= 0
	}
	return p, p.Triangle >= 0 && int(p.Triangle) < len(triangles) && p.Vertices == triangles[p.Triangle]
}

// originWithin returns the point of the source that lands on a point of a target triangle.
func (inv *inverse) originWithin(vertices [3]int32, weights [3]float64) algo.SurfacePoint {
	corners := cornersOf(inv.target.Points, vertices)
	var origins [3]geom.Vec
	for k, v := range vertices {
		p, isKnown := inv.reverseOf(v)
		if !isKnown {
			return inv.pointOf(inv.tree.closest(blend(corners, weights)))
		}
		origins[k] = positionOf(p, inv.source.Points)
	}
	if inv.scale*longestEdge(origins) > mostStretch*longestEdge(corners)+slack*inv.size { // the reverse tears here
		return inv.pointOf(inv.tree.closest(blend(corners, weights)))
	}
	origin, _ := inv.onSource().Closest(blend(origins, weights))
	return origin
}

func (inv *inverse) originOfVertex(v int) algo.SurfacePoint {
	if p, isKnown := inv.reverseOf(int32(v)); isKnown {
		return p
	}
	found := inv.tree.closest(inv.target.Points[v])
	if found.id < 0 {
		return nowhere
	}
	const rounding = 1e-6
	isCovered := math.Sqrt(found.dist2) <= rounding*inv.size
	if len(inv.result.Covered) > 0 {
		isCovered = isCovered || inv.result.Covered[v]
	} else {
		isCovered = isCovered || math.Sqrt(found.dist2) <= inv.reach(found)
	}
	if !isCovered {
		return nowhere
	}
	return inv.pointOf(found)
}

// reach is how far from a point of the laid source the target still has a counterpart there. Over a
// triangle that is far, as it cuts corners of the target. Beyond the outline it is next to nothing.
func (inv *inverse) reach(found hit) float64 {
	const beyondRim, overTriangle, ofSize = 0.2, 2, 0.03
	if int(found.id) >= len(inv.source.Triangles) {
		return inv.pointReach
	}
	corners, isOnRim := inv.source.Triangles[found.id], min(found.weights[0], found.weights[1], found.weights[2]) == 0
	for k, v := range corners {
		isOnRim = isOnRim && (inv.onRim[v] || found.weights[k] == 0)
	}
	length := longestEdge(cornersOf(inv.landed, corners))
	if isOnRim {
		return beyondRim * length
	}
	return max(overTriangle*length, ofSize*inv.size)
}

// pointOf returns the point of the source that a hit stands for.
func (inv *inverse) pointOf(found hit) algo.SurfacePoint {
	triangles := inv.source.Triangles
	switch {
	case found.id < 0:
		return nowhere
	case int(found.id) < len(triangles):
		return algo.SurfacePoint{Triangle: found.id, Vertices: triangles[found.id], Weights: narrow(found.weights)}
	}
	v := found.id - int32(len(triangles))
	if inv.triangleAt[v] == algo.None {
		return atVertex(v)
	}
	p := algo.SurfacePoint{Triangle: inv.triangleAt[v], Vertices: triangles[inv.triangleAt[v]]}
	for k, corner := range p.Vertices {
		if corner == v {
			p.Weights = [3]float32{}
			p.Weights[k] = 1
		}
	}
	return p
}

// Origins returns, for each target vertex, the point of the source that lands on it. Its
// vertices are None where there is no counterpart. The slice must not be changed.
func (m *Map) Origins() []algo.SurfacePoint { return m.inverse().origins }
