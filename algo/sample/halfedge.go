package sample

import (
	"iter"

	"kedge/algo/geom"
)

// unused marks a vertex or a half-edge that is no longer part of a mesh.
const unused int32 = -1

// A mesh is a closed manifold that can be edited. Triangle t owns the half-edges
// 3t, 3t+1 and 3t+2, which run anticlockwise round it.
type mesh struct {
	vertices     []vertex
	origin, twin []int32
}

type vertex struct {
	point, normal geom.Vec
	// size is the length wanted for the edges here, relative to those of flat places.
	size float64
	// out is a half-edge that starts here.
	out int32
}

func next(h int32) int32 { return h - h%3 + (h+1)%3 }
func prev(h int32) int32 { return h - h%3 + (h+2)%3 }

func newMesh(shape *geom.Shape) *mesh {
	m := &mesh{vertices: make([]vertex, len(shape.Points))}
	for v, p := range shape.Points {
		m.vertices[v] = vertex{point: p, size: 1, out: unused}
	}
	for _, t := range shape.Triangles {
		m.origin = append(m.origin, t[:]...)
	}
	// sibling chains the half-edges that leave each vertex.
	sibling := make([]int32, len(m.origin))
	for h, v := range m.origin {
		sibling[h], m.vertices[v].out = m.vertices[v].out, int32(h)
	}
	m.twin = make([]int32, len(m.origin))
	for h, v := range m.origin {
		back := m.vertices[m.tip(int32(h))].out
		for m.tip(back) != v {
			back = sibling[back]
		}
		m.twin[h] = back
	}
	return m
}

// shape returns what is left of the mesh, numbered afresh.
func (m *mesh) shape() *geom.Shape {
	shape := &geom.Shape{}
	number := make([]int32, len(m.vertices))
	for v := range m.liveVertices() {
		number[v] = int32(len(shape.Points))
		shape.Points = append(shape.Points, m.vertices[v].point)
	}
	for h := 0; h < len(m.origin); h += 3 {
		if t := m.origin[h : h+3]; t[0] != unused {
			shape.Triangles = append(shape.Triangles, [3]int32{number[t[0]], number[t[1]], number[t[2]]})
		}
	}
	return shape
}

func (m *mesh) tip(h int32) int32 { return m.origin[next(h)] }

// ends returns the vertices at which a half-edge starts and stops.
func (m *mesh) ends(h int32) (from, to *vertex) {
	return &m.vertices[m.origin[h]], &m.vertices[m.tip(h)]
}

func (m *mesh) liveVertices() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for v := range int32(len(m.vertices)) {
			if m.vertices[v].out != unused && !yield(v) {
				return
			}
		}
	}
}

// edges yields one half of each edge. The mesh may be edited meanwhile.
func (m *mesh) edges() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h := range int32(len(m.origin)) {
			if m.origin[h] != unused && h < m.twin[h] && !yield(h) {
				return
			}
		}
	}
}

// spokes yields the half-edges that leave a vertex.
func (m *mesh) spokes(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		first := m.vertices[v].out
		for h := first; yield(h); {
			h = m.twin[prev(h)]
			if h == first {
				return
			}
		}
	}
}

func (m *mesh) valence(v int32) (count int) {
	for range m.spokes(v) {
		count++
	}
	return count
}

func (m *mesh) adjacent(a, b int32) bool {
	for h := range m.spokes(a) {
		if m.tip(h) == b {
			return true
		}
	}
	return false
}

func (m *mesh) link(g, h int32) { m.twin[g], m.twin[h] = h, g }

// setTriangle gives corners to the triangle of h, starting at h.
func (m *mesh) setTriangle(h, a, b, c int32) {
	m.origin[h], m.origin[next(h)], m.origin[prev(h)] = a, b, c
	m.vertices[a].out, m.vertices[b].out, m.vertices[c].out = h, next(h), prev(h)
}

// diamond returns the ends a and b of h, and the vertices c to its left and d to its right.
func (m *mesh) diamond(h int32) (a, b, c, d int32) {
	return m.origin[h], m.tip(h), m.origin[prev(h)], m.origin[prev(m.twin[h])]
}

// flip replaces an edge with the other diagonal of its two triangles.
func (m *mesh) flip(h int32) {
	a, b, c, d := m.diamond(h)
	g := m.twin[h]
	cb, ac, da, bd := m.twin[next(h)], m.twin[prev(h)], m.twin[next(g)], m.twin[prev(g)]
	m.setTriangle(h, d, c, a)
	m.setTriangle(g, c, d, b)
	m.link(next(h), ac)
	m.link(prev(h), da)
	m.link(next(g), bd)
	m.link(prev(g), cb)
}

// split puts a new vertex on an edge.
func (m *mesh) split(h int32, middle vertex) {
	a, b, c, d := m.diamond(h)
	g, v, left := m.twin[h], int32(len(m.vertices)), int32(len(m.origin))
	right := left + 3
	cb, da := m.twin[next(h)], m.twin[next(g)]
	m.vertices = append(m.vertices, middle)
	m.origin = append(m.origin, make([]int32, 6)...)
	m.twin = append(m.twin, make([]int32, 6)...)
	m.setTriangle(h, a, v, c)
	m.setTriangle(left, v, b, c)
	m.setTriangle(g, b, v, d)
	m.setTriangle(right, v, a, d)
	m.link(h, right)
	m.link(g, left)
	m.link(next(h), prev(left))
	m.link(next(g), prev(right))
	m.link(next(left), cb)
	m.link(next(right), da)
}

// canCollapse reports whether the mesh stays manifold without the edge: its ends
// must share no neighbours but the two beside it.
func (m *mesh) canCollapse(h int32) bool {
	a, b, c, d := m.diamond(h)
	for spoke := range m.spokes(a) {
		if v := m.tip(spoke); v != b && v != c && v != d && m.adjacent(b, v) {
			return false
		}
	}
	return true
}

// collapse replaces an edge with one vertex.
func (m *mesh) collapse(h int32, middle vertex) {
	a, b, _, _ := m.diamond(h)
	for spoke := range m.spokes(a) {
		m.origin[spoke] = b
	}
	m.vertices[a].out, m.vertices[b] = unused, middle
	for _, side := range [2]int32{h, m.twin[h]} {
		in, out := m.twin[next(side)], m.twin[prev(side)]
		m.link(in, out)
		m.vertices[m.origin[in]].out, m.vertices[b].out = in, out
		m.origin[side], m.origin[next(side)], m.origin[prev(side)] = unused, unused, unused
	}
}
