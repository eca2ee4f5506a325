package scene

import (
	"math"
	"slices"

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

// NewCoarse keeps a vertex for each sheet of the surface in each cell of a grid. It returns nil for a body that is light enough as it is.
func NewCoarse(positions []mgl32.Vec3, triangles [][3]int32) *Coarse {
	if len(positions) < 3*coarseVertices/2 {
		return nil
	}
	// On a surface the count goes with the inverse square of the cell, so one trial finds the size.
	const trial = 0.04
	all := make([]int32, len(positions))
	for v := range all {
		all[v] = int32(v)
	}
	cells, _ := cellsOf(positions, all, trial)
	return coarsen(positions, all, triangles, trial*float32(math.Sqrt(float64(slices.Max(cells)+2)/coarseVertices)))
}

// coarsen returns the stand-in of some vertices and triangles.
func coarsen(positions []mgl32.Vec3, vertices []int32, triangles [][3]int32, spacing float32) *Coarse {
	vertices = slices.Clone(vertices)
	if len(triangles) > 0 { // whose corners may not all be among the vertices
		isUsed := make([]bool, len(positions))
		for _, t := range triangles {
			isUsed[t[0]], isUsed[t[1]], isUsed[t[2]] = true, true, true
		}
		vertices = vertices[:0]
		for v, used := range isUsed {
			if used {
				vertices = append(vertices, int32(v))
			}
		}
	}
	groups, offsets := cellsOf(positions, vertices, spacing)
	if len(triangles) > 0 {
		groups = sheetsOf(positions, groups, triangles)
	}
	standIn := slices.Repeat([]int32{-1}, len(positions))
	for _, v := range vertices {
		if g := groups[v]; g >= 0 && (standIn[g] < 0 || offsets[v] < offsets[standIn[g]]) {
			standIn[g] = v
		}
	}
	coarse := &Coarse{Spacing: spacing, Vertices: slices.DeleteFunc(slices.Clone(standIn), func(v int32) bool { return v < 0 })}
	for _, t := range triangles {
		if a, b, c := groups[t[0]], groups[t[1]], groups[t[2]]; a != b && b != c && c != a && min(a, b, c) >= 0 {
			coarse.Triangles = append(coarse.Triangles, [3]int32{standIn[a], standIn[b], standIn[c]})
		}
	}
	return coarse
}

// cellsOf numbers the cell of each of some vertices, with -1 for all others, and gives its squared distance from that cell's centre.
func cellsOf(positions []mgl32.Vec3, vertices []int32, size float32) (cells []int32, offsets []float32) {
	numbers := map[[3]int32]int32{}
	cells, offsets = slices.Repeat([]int32{-1}, len(positions)), make([]float32, len(positions))
	for _, v := range vertices {
		if !IsFinite(positions[v]) {
			continue
		}
		var key [3]int32
		for k, x := range positions[v] {
			key[k] = int32(math.Round(float64(x / size)))
			d := x/size - float32(key[k])
			offsets[v] += d * d
		}
		cell, seen := numbers[key]
		if !seen {
			cell = int32(len(numbers))
			numbers[key] = cell
		}
		cells[v] = cell
	}
	return cells, offsets
}

// sheetsOf parts the vertices of a cell that face opposite ways. With one vertex for both sides of
// a thin wall, its inside would show through in patches, which look like holes.
func sheetsOf(positions []mgl32.Vec3, cells []int32, triangles [][3]int32) []int32 {
	normals := make([]mgl32.Vec3, len(positions))
	for _, t := range triangles {
		normal := positions[t[1]].Sub(positions[t[0]]).Cross(positions[t[2]].Sub(positions[t[0]]))
		for _, v := range t {
			normals[v] = normals[v].Add(normal)
		}
	}
	// A cell's first vertex gives its front. A sheet is numbered after its own first vertex.
	firsts, sheets := slices.Repeat([][2]int32{{-1, -1}}, int(slices.Max(cells))+1), slices.Clone(cells)
	for v, cell := range cells {
		if cell < 0 {
			continue
		}
		first, side := &firsts[cell], 0
		if first[0] >= 0 && normals[v].Dot(normals[first[0]]) < 0 {
			side = 1
		}
		if first[side] < 0 {
			first[side] = int32(v)
		}
		sheets[v] = first[side]
	}
	return sheets
}
