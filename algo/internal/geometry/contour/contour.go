// Package contour meshes the zero set of a distance function.
package contour

import "kedge/algo/geom"

// A cube's corners are numbered x + 2y + 4z. These six tetrahedra fill it, agree
// with the next cube's on their shared face, and all have the same handedness.
var tetrahedra = [6][4]int{{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}

// evenOrders are the orders of a tetrahedron's corners that keep its handedness.
var evenOrders = [12][4]int{
	{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 0, 3, 2}, {1, 2, 0, 3}, {1, 3, 2, 0},
	{2, 0, 1, 3}, {2, 1, 3, 0}, {2, 3, 0, 1}, {3, 0, 2, 1}, {3, 1, 0, 2}, {3, 2, 1, 0},
}

// A grid holds the distance at its nodes, and the surface found so far.
type grid struct {
	low       geom.Vec
	cellSize  float64
	nx, ny    int
	distance  []float64
	crossings map[[2]int32]int32
	shape     geom.Shape
}

// Mesh meshes a solid that lies well inside a box, by marching tetrahedra, which gives poor triangles
// but always a closed manifold. distance is negative inside, and changes no faster than the true distance.
func Mesh(distance func(geom.Vec) float64, low, high geom.Vec, cellSize float64) *geom.Shape {
	size := high.Sub(low).Scale(1 / cellSize)
	g := &grid{low: low, cellSize: cellSize, nx: int(size.X), ny: int(size.Y), crossings: make(map[[2]int32]int32, 1<<15)}
	g.distance = make([]float64, g.nx*g.ny*int(size.Z))
	for node := range g.distance {
		// Far from the surface only the sign matters, and the last node vouches for it.
		if node%g.nx > 0 && g.distance[node-1] > 5*cellSize {
			g.distance[node] = g.distance[node-1] - 1.5*cellSize
		} else {
			g.distance[node] = distance(g.position(node))
		}
	}

	var corner [8]int
	for c := range corner {
		corner[c] = c&1 + (c>>1&1)*g.nx + (c>>2)*g.nx*g.ny
	}
	for node := range len(g.distance) - corner[7] {
		if d := g.distance[node]; d > 4*cellSize || d < -4*cellSize {
			continue
		}
		for _, t := range tetrahedra {
			g.cut([4]int{node + corner[t[0]], node + corner[t[1]], node + corner[t[2]], node + corner[t[3]]})
		}
	}
	return &g.shape
}

func (g *grid) position(node int) geom.Vec {
	return g.low.AddScaled(g.cellSize, geom.Vec{X: float64(node % g.nx), Y: float64(node / g.nx % g.ny), Z: float64(node / (g.nx * g.ny))})
}

// cut adds the surface that passes through a tetrahedron.
func (g *grid) cut(nodes [4]int) {
	var inside [4]bool
	for k, node := range nodes {
		inside[k] = g.distance[node] < 0
	}
	if inside == [4]bool{} || inside == [4]bool{true, true, true, true} {
		return
	}
	for _, order := range evenOrders {
		a, b, c, d := nodes[order[0]], nodes[order[1]], nodes[order[2]], nodes[order[3]]
		switch [4]bool{inside[order[0]], inside[order[1]], inside[order[2]], inside[order[3]]} {
		case [4]bool{true, false, false, false}:
			g.add(g.crossing(a, b), g.crossing(a, c), g.crossing(a, d))
		case [4]bool{false, true, true, true}:
			g.add(g.crossing(b, a), g.crossing(d, a), g.crossing(c, a))
		case [4]bool{true, true, false, false}:
			ac, bd := g.crossing(a, c), g.crossing(b, d)
			g.add(ac, g.crossing(a, d), bd)
			g.add(ac, bd, g.crossing(b, c))
		default:
			continue
		}
		return
	}
}

func (g *grid) add(a, b, c int32) { g.shape.Triangles = append(g.shape.Triangles, [3]int32{a, b, c}) }

// crossing returns the vertex where the surface passes between two nodes.
func (g *grid) crossing(in, out int) int32 {
	edge := [2]int32{int32(in), int32(out)}
	v, known := g.crossings[edge]
	if !known {
		// Staying clear of the nodes keeps every triangle's area above zero.
		t := max(0.05, min(g.distance[in]/(g.distance[in]-g.distance[out]), 0.95))
		v = int32(len(g.shape.Points))
		g.crossings[edge] = v
		g.shape.Points = append(g.shape.Points, g.position(in).Scale(1-t).AddScaled(t, g.position(out)))
	}
	return v
}
