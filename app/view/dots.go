package view

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/floats"

	"kedge/render/scene"
)

// dot is a point of a shape's surface, in its body's coordinates.
type dot struct {
	at, normal mgl32.Vec3
	// vertex is the nearest corner.
	vertex int32
}

const dotCount = 4000

// scatterDots samples a body evenly by area, so that what is judged from the dots does not depend on the meshing.
func scatterDots(body *scene.Body, vertexAreas []float64) []dot {
	corners := func(i int) [3]int32 { return body.Triangles[i] }
	areas := make([]float64, len(body.Triangles))
	for i, t := range body.Triangles {
		a, b, c := body.Positions[t[0]], body.Positions[t[1]], body.Positions[t[2]]
		if area := b.Sub(a).Cross(c.Sub(a)).Len(); isFinite(area) {
			areas[i] = float64(area)
		}
	}
	if body.IsCloud() {
		corners, areas = func(i int) [3]int32 { return [3]int32{int32(i), int32(i), int32(i)} }, vertexAreas
	}
	total := floats.Sum(areas)
	if !(total > 0) {
		return nil
	}
	var dots []dot
	covered := 0.0
	for i, area := range areas {
		covered += area
		for float64(len(dots))+0.5 < dotCount*covered/total {
			dots = append(dots, dotIn(body, corners(i), len(dots)))
		}
	}
	return dots
}

// dotIn returns the point of a triangle at a place in Roberts's R2 sequence.
func dotIn(body *scene.Body, corners [3]int32, index int) dot {
	u, w := float32(math.Mod(0.7548777*float64(index), 1)), float32(math.Mod(0.5698403*float64(index), 1))
	if u+w > 1 {
		u, w = 1-u, 1-w
	}
	weights := []float32{1 - u - w, u, w}
	d := dot{vertex: corners[slices.Index(weights, slices.Max(weights))]}
	for k, corner := range corners {
		d.at = d.at.Add(body.Positions[corner].Mul(weights[k]))
	}
	d.normal = body.Normals[d.vertex]
	return d
}

// rimLength returns about how long a mesh's boundary is. Round an inner vertex each
// neighbour is in two triangles, and so cancels out of an exclusive or.
func rimLength(triangles [][3]int32, spacing []float64) (length float64) {
	unpaired := make([]int32, len(spacing))
	for _, t := range triangles {
		for k, corner := range t {
			unpaired[corner] ^= t[(k+1)%3] ^ t[(k+2)%3]
		}
	}
	for v, odd := range unpaired {
		if odd != 0 && spacing[v] > 0 {
			length += spacing[v]
		}
	}
	return length
}
