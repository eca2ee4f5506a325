package limb

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// grid finds the node nearest to a place in constant time, roughly, if one is within a few cells.
type grid struct {
	low     geom.Vec
	scale   float64
	size    [3]int
	nearest []int32
}

const (
	// gridReach is the number of cells round a node that know of it.
	gridReach = 3
	// mostCells bounds the grid along each axis.
	mostCells = 160
)

func newGrid(points []geom.Vec, cellSize float64) *grid {
	shape := geom.Shape{Points: points}
	low, high := shape.Bounds()
	span := high.Sub(low)
	cellSize = max(cellSize, max(span.X, span.Y, span.Z)/mostCells)
	g := &grid{low: low.AddScaled(-(gridReach+1)*cellSize, geom.Vec{X: 1, Y: 1, Z: 1}), scale: 1 / cellSize}
	for axis, length := range [3]float64{span.X, span.Y, span.Z} {
		g.size[axis] = int(length/cellSize) + 2*gridReach + 3
	}
	g.nearest = linalg.Filled(g.size[0]*g.size[1]*g.size[2], int32(-1))
	least := linalg.Filled(len(g.nearest), float32(math.MaxFloat32))
	for i, p := range points {
		p = p.Sub(g.low).Scale(g.scale)
		for z := int(p.Z) - gridReach; z <= int(p.Z)+gridReach; z++ {
			for y := int(p.Y) - gridReach; y <= int(p.Y)+gridReach; y++ {
				for x := int(p.X) - gridReach; x <= int(p.X)+gridReach; x++ {
					cell, dist2 := g.cell(x, y, z), float32(p.Dist2(geom.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5, Z: float64(z) + 0.5}))
					if dist2 < least[cell] {
						g.nearest[cell], least[cell] = int32(i), dist2
					}
				}
			}
		}
	}
	return g
}

func (g *grid) cell(x, y, z int) int { return (z*g.size[1]+y)*g.size[0] + x }

// at returns the node near a place, or -1.
func (g *grid) at(p geom.Vec) int32 {
	p = p.Sub(g.low).Scale(g.scale)
	x, y, z := int(p.X), int(p.Y), int(p.Z)
	if uint(x) >= uint(g.size[0]) || uint(y) >= uint(g.size[1]) || uint(z) >= uint(g.size[2]) {
		return -1
	}
	return g.nearest[g.cell(x, y, z)]
}
