package sample

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/contour"
)

const (
	// mostRemeshed bounds the slow part of the work; larger meshes are subdivided.
	mostRemeshed = 32_000
	// Edges are split above, and collapsed below, these shares of their wanted length.
	longEdge, shortEdge = 4.0 / 3, 0.75
)

// restShape meshes the dragon at rest with about the given number of vertices.
func restShape(vertices int) *geom.Shape {
	return meshed(dragonDistance, boundsLow, boundsHigh, vertices)
}

// meshed meshes a surface that lies well inside a box. Another box gives another mesh.
func meshed(surface field, low, high geom.Vec, vertices int) *geom.Shape {
	if vertices > mostRemeshed {
		return subdivided(surface, meshed(surface, low, high, vertices/4))
	}
	m := newMesh(contour.Mesh(surface, low, high, cellSize))
	// The contour's tiny edges go first, as they make curvature meaningless.
	m.collapseShort(cellSize * 0.6)
	m = newMesh(m.shape())
	m.relax(surface)
	// A coarse mesh is further from the contour, and its rounds are cheap.
	rounds := 7 + 8000/vertices
	for round := range rounds {
		m.gradeSizes()
		length := m.lengthFor(vertices)
		m.splitLong(length * longEdge)
		m.collapseShort(length * shortEdge)
		if round >= rounds/2 {
			m.adjustCount(vertices, length)
		}
		m.evenValences()
		m.relax(surface)
	}
	for range 2 {
		m.evenValences()
		m.relax(surface)
	}
	for range 3 {
		m.openSlivers()
	}
	return m.shape()
}

// gradeSizes asks for shorter edges where the surface bends, and on the face.
func (m *mesh) gradeSizes() {
	for v := range m.liveVertices() {
		curvature := 0.0
		for h := range m.spokes(v) {
			from, to := m.ends(h)
			curvature = max(curvature, from.normal.Dist2(to.normal)/from.point.Dist2(to.point))
		}
		size := max(0.42, 1/math.Sqrt(max(1, math.Sqrt(curvature)/6)))
		m.vertices[v].size = size * (1 - 0.4*face(m.vertices[v].point))
	}
	for range 2 {
		for h := range m.edges() {
			from, to := m.ends(h)
			shift := (to.size - from.size) / 6
			from.size, to.size = from.size+shift, to.size-shift
		}
	}
}

// lengthFor returns the edge length at size 1 with which equilateral triangles
// would need the given number of vertices.
func (m *mesh) lengthFor(vertices int) float64 {
	area := 0.0
	for v := range m.liveVertices() {
		for h := range m.spokes(v) {
			size := m.vertices[v].size
			area += m.areaNormal(v, m.tip(h), m.origin[prev(h)]).Len() / (6 * size * size)
		}
	}
	return math.Sqrt(area / (float64(vertices) * math.Sqrt(3) / 2))
}

func (m *mesh) areaNormal(a, b, c int32) geom.Vec {
	p := m.vertices[a].point
	return m.vertices[b].point.Sub(p).Cross(m.vertices[c].point.Sub(p))
}

// gradedLength is an edge's length over the size wanted there.
func (m *mesh) gradedLength(h int32) float64 {
	from, to := m.ends(h)
	return 2 * from.point.Dist(to.point) / (from.size + to.size)
}

func (m *mesh) midpoint(h int32) vertex {
	from, to := m.ends(h)
	return vertex{
		point:  from.point.Add(to.point).Scale(0.5),
		normal: from.normal.Add(to.normal).Unit(),
		size:   (from.size + to.size) / 2,
	}
}

func (m *mesh) splitLong(limit float64) {
	for h := range m.edges() {
		if m.gradedLength(h) > limit {
			m.split(h, m.midpoint(h))
		}
	}
}

func (m *mesh) collapseShort(limit float64) {
	for h := range m.edges() {
		if m.gradedLength(h) < limit {
			m.tryCollapse(h, limit*longEdge/shortEdge)
		}
	}
}

// tryCollapse collapses an edge unless that would fold a triangle or leave an edge above the limit.
func (m *mesh) tryCollapse(h int32, limit float64) bool {
	a, b, middle := m.origin[h], m.tip(h), m.midpoint(h)
	for _, end := range [2]int32{a, b} {
		for spoke := range m.spokes(end) {
			u, w := m.tip(spoke), m.origin[prev(spoke)]
			if u == a || u == b || w == a || w == b {
				continue
			}
			side := m.vertices[u].point.Sub(middle.point)
			normal := side.Cross(m.vertices[w].point.Sub(middle.point))
			if 2*side.Len() > limit*(middle.size+m.vertices[u].size) || normal.Dot(m.areaNormal(end, u, w)) <= 0 {
				return false
			}
		}
	}
	if !m.canCollapse(h) {
		return false
	}
	m.collapse(h, middle)
	return true
}

// adjustCount splits the longest or collapses the shortest edges until the mesh
// has the given number of vertices, or no edge is left that is fit for it.
func (m *mesh) adjustCount(vertices int, length float64) {
	missing := vertices
	for range m.liveVertices() {
		missing--
	}
	for slack := 0.3; slack > 0 && missing != 0; slack -= 0.03 {
		for h := range m.edges() {
			switch share := m.gradedLength(h) / length; {
			case missing > 0 && share > 1+slack:
				m.split(h, m.midpoint(h))
				missing--
			case missing < 0 && share < 1-slack && m.tryCollapse(h, 1.6*length):
				missing++
			}
		}
	}
}

// evenValences flips the edges that bring vertices closer to six neighbours.
func (m *mesh) evenValences() {
	valence := make([]int, len(m.vertices))
	for v := range m.liveVertices() {
		valence[v] = m.valence(v)
	}
	for h := range m.edges() {
		a, b, c, d := m.diamond(h)
		// This is when the flip lowers the sum of (valence - 6)².
		if valence[a]+valence[b]-valence[c]-valence[d] <= 2 || m.adjacent(c, d) {
			continue
		}
		if m.areaNormal(d, c, a).Unit().Dot(m.areaNormal(c, d, b).Unit()) > 0.3 {
			m.flip(h)
			valence[a], valence[b], valence[c], valence[d] = valence[a]-1, valence[b]-1, valence[c]+1, valence[d]+1
		}
	}
}

// relax slides each vertex towards the middle of its neighbours, and back onto the surface.
func (m *mesh) relax(surface field) {
	for v := range m.liveVertices() {
		here := &m.vertices[v]
		var pull geom.Vec
		total := 0.0
		for h := range m.spokes(v) {
			_, to := m.ends(h)
			weight := m.gradedLength(h) / (here.size + to.size)
			pull, total = pull.AddScaled(weight, to.point.Sub(here.point)), total+weight
		}
		pull = pull.AddScaled(-pull.Dot(here.normal), here.normal)
		here.point, here.normal = surface.project(here.point.AddScaled(1/total, pull), cellSize)
	}
}

// openSlivers lets the corners of thin triangles leave the surface. A coarse mesh
// has them where a toe or a spike is narrower than an edge.
func (m *mesh) openSlivers() {
	const leastSine = 0.3
	for v := range m.liveVertices() {
		var sum geom.Vec
		thin := false
		for h := range m.spokes(v) {
			here, to := m.ends(h)
			far := m.vertices[m.origin[prev(h)]].point
			thin = thin || here.point.Sub(far).Unit().Cross(to.point.Sub(far).Unit()).Len() < leastSine
			sum = sum.Add(to.point)
		}
		if thin {
			m.vertices[v].point = sum.Scale(1 / float64(m.valence(v)))
		}
	}
}

// subdivided splits each triangle into four, with the new vertices on the surface.
func subdivided(surface field, coarse *geom.Shape) *geom.Shape {
	m := newMesh(coarse)
	fine := &geom.Shape{Points: coarse.Points, Triangles: make([][3]int32, 0, 4*len(coarse.Triangles))}
	middle := make([]int32, len(m.origin))
	for h := range m.edges() {
		middle[h], middle[m.twin[h]] = int32(len(fine.Points)), int32(len(fine.Points))
		point, _ := surface.project(m.midpoint(h).point, m.gradedLength(h)/4)
		fine.Points = append(fine.Points, point)
	}
	for t, corner := range coarse.Triangles {
		ab, bc, ca := middle[3*t], middle[3*t+1], middle[3*t+2]
		fine.Triangles = append(fine.Triangles,
			[3]int32{corner[0], ab, ca}, [3]int32{corner[1], bc, ab}, [3]int32{corner[2], ca, bc}, [3]int32{ab, bc, ca})
	}
	return fine
}

// cellSize is that of the first mesh, and small enough to keep the fingers apart.
const cellSize = 0.03
