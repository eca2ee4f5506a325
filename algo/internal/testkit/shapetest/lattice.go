package shapetest

import (
	"math"

	"kedge/algo/geom"
)

// Lattice is a grid of boxes, with a node at the origin. Surfaces that are extracted on one lattice
// have much the same pattern of vertices, whatever their shapes.
type Lattice struct {
	Cell geom.Vec
	// Blocky gives the faces of the boxes that lie inside. Otherwise the surface is smooth, by surface nets (Gibson, 1998).
	Blocky bool
}

// Cubic returns the smooth lattice with one size of cell along all axes.
func Cubic(cell float64) Lattice { return Lattice{Cell: geom.Vec{X: cell, Y: cell, Z: cell}} }

type node [3]int

func (n node) step(axis, by int) node {
	n[axis%3] += by
	return n
}

func (l Lattice) at(n node) geom.Vec {
	return geom.Vec{X: float64(n[0]) * l.Cell.X, Y: float64(n[1]) * l.Cell.Y, Z: float64(n[2]) * l.Cell.Z}
}

func (l Lattice) below(p geom.Vec) node {
	return node{int(math.Floor(p.X / l.Cell.X)), int(math.Floor(p.Y / l.Cell.Y)), int(math.Floor(p.Z / l.Cell.Z))}
}

// Mesh meshes a solid inside a box. distance is negative inside, and changes at most twice as fast as the true distance.
func (l Lattice) Mesh(distance func(geom.Vec) float64, low, high geom.Vec) *geom.Shape {
	m := netter{Lattice: l, vertices: map[node]int32{}}
	first, last := l.below(low), l.below(high)
	for z := first[2]; z <= last[2]; z++ {
		for y := first[1]; y <= last[1]; y++ {
			for x := first[0]; x <= last[0]; x++ {
				n := node{x, y, z}
				here := distance(l.at(n))
				if room := math.Abs(here)/2 - max(l.Cell.X, l.Cell.Y, l.Cell.Z); room > 0 {
					x += int(room / l.Cell.X)
					continue
				}
				for axis := range 3 {
					m.cross(n, axis, here, distance(l.at(n.step(axis, 1))))
				}
			}
		}
	}
	for v, count := range m.counts {
		m.shape.Points[v] = m.shape.Points[v].Scale(1 / count)
	}
	return &m.shape
}

// netter sums, for each cell that the surface passes, the points at which it crosses the cell's edges.
type netter struct {
	Lattice
	shape    geom.Shape
	vertices map[node]int32
	counts   []float64
}

// cross joins the four cells round an edge of the lattice, if the surface crosses it.
func (m *netter) cross(n node, axis int, here, there float64) {
	if (here < 0) == (there < 0) {
		return
	}
	point := m.at(n).AddScaled(here/(here-there), m.at(node{}.step(axis, 1)))
	var quad [4]int32
	for k, cell := range [4]node{n, n.step(axis+1, -1), n.step(axis+1, -1).step(axis+2, -1), n.step(axis+2, -1)} {
		v, known := m.vertices[cell]
		if !known {
			v = int32(len(m.counts))
			m.vertices[cell], m.counts, m.shape.Points = v, append(m.counts, 0), append(m.shape.Points, geom.Vec{})
		}
		if m.Blocky {
			point = m.at(cell).AddScaled(0.5, m.Cell)
		}
		quad[k], m.counts[v], m.shape.Points[v] = v, m.counts[v]+1, m.shape.Points[v].Add(point)
	}
	if there < 0 {
		quad[1], quad[3] = quad[3], quad[1]
	}
	m.shape.Triangles = append(m.shape.Triangles, [3]int32{quad[0], quad[1], quad[2]}, [3]int32{quad[0], quad[2], quad[3]})
}
