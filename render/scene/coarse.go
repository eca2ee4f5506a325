package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// Coarse is a lighter version of a body. It uses a subset of the body's own vertices,
// so that every colouring and morph of the body serves it too.
type Coarse struct {
	Vertices  []int32
	Triangles [][3]int32
	// Spacing is about the distance between those vertices.
	Spacing float32
}

// coarseVertices is what software rendering turns smoothly.
const coarseVertices = 4000

// NewCoarse keeps a vertex for each cell of a grid. It returns nil for a body that is light enough as it is.
func NewCoarse(positions []mgl32.Vec3, triangles [][3]int32) *Coarse {
	if len(positions) < 3*coarseVertices/2 {
		return nil
	}
	// On a surface the count goes with the inverse square of the cell, so one trial finds the size.
	const trial = 0.04
	kept, _ := cluster(positions, trial)
	coarse := &Coarse{Spacing: trial * float32(math.Sqrt(float64(len(kept)+1)/coarseVertices))}
	var standIn []int32
	coarse.Vertices, standIn = cluster(positions, coarse.Spacing)
	for _, t := range triangles {
		if a, b, c := standIn[t[0]], standIn[t[1]], standIn[t[2]]; a != b && b != c && c != a {
			coarse.Triangles = append(coarse.Triangles, [3]int32{a, b, c})
		}
	}
	return coarse
}

// cluster returns the vertex nearest to the centre of each cell, and that vertex for all in the cell.
func cluster(positions []mgl32.Vec3, size float32) (kept, standIn []int32) {
	cells := map[[3]int32]int32{}
	var offsets []float32
	standIn = make([]int32, len(positions))
	for v, p := range positions {
		if !IsFinite(p) {
			continue
		}
		var key [3]int32
		var offset float32
		for k, x := range p {
			key[k] = int32(math.Round(float64(x / size)))
			d := x/size - float32(key[k])
			offset += d * d
		}
		cell, seen := cells[key]
		if !seen {
			cell = int32(len(kept))
			cells[key] = cell
			kept, offsets = append(kept, int32(v)), append(offsets, offset)
		} else if offset < offsets[cell] {
			kept[cell], offsets[cell] = int32(v), offset
		}
		standIn[v] = cell
	}
	if len(kept) > 0 {
		for v, cell := range standIn {
			standIn[v] = kept[cell]
		}
	}
	return kept, standIn
}
