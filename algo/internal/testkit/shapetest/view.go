package shapetest

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// DepthView returns the points that a depth camera with square pixels sees of a mesh, from far along
// a unit direction, and for each the nearest corner of the triangle that it lies on.
func DepthView(shape *geom.Shape, direction geom.Vec, pixel float64) (view *geom.Shape, vertices []int32) {
	u, v := linalg.Tangents(direction)
	view = &geom.Shape{}
	pointAt := map[[2]int]int{}
	for _, corners := range shape.Triangles {
		var x, y [3]float64
		for k, corner := range corners {
			x[k], y[k] = shape.Points[corner].Dot(u)/pixel, shape.Points[corner].Dot(v)/pixel
		}
		area := (x[1]-x[0])*(y[2]-y[0]) - (x[2]-x[0])*(y[1]-y[0])
		for i := math.Ceil(min(x[0], x[1], x[2])); i <= max(x[0], x[1], x[2]) && area > 0; i++ {
			for j := math.Ceil(min(y[0], y[1], y[2])); j <= max(y[0], y[1], y[2]); j++ {
				var p geom.Vec
				least, most, nearest := 1.0, 0.0, int32(0)
				for k, corner := range corners {
					a, b := (k+1)%3, (k+2)%3
					weight := ((x[a]-i)*(y[b]-j) - (x[b]-i)*(y[a]-j)) / area
					p, least = p.AddScaled(weight, shape.Points[corner]), min(least, weight)
					if weight > most {
						most, nearest = weight, corner
					}
				}
				at, isTaken := pointAt[[2]int{int(i), int(j)}]
				switch {
				case least < 0:
				case !isTaken:
					pointAt[[2]int{int(i), int(j)}] = len(vertices)
					view.Points, vertices = append(view.Points, p), append(vertices, nearest)
				case p.Dot(direction) > view.Points[at].Dot(direction):
					view.Points[at], vertices[at] = p, nearest
				}
			}
		}
	}
	return view, vertices
}

// DepthMesh is [DepthView] with the pixels joined, except across a jump in depth.
func DepthMesh(shape *geom.Shape, direction geom.Vec, pixel float64) (view *geom.Shape, vertices []int32) {
	const jump = 4 // pixels
	view, vertices = DepthView(shape, direction, pixel)
	u, v := linalg.Tangents(direction)
	pixelOf := func(p geom.Vec) [2]int {
		return [2]int{int(math.Round(p.Dot(u) / pixel)), int(math.Round(p.Dot(v) / pixel))}
	}
	pointAt := map[[2]int]int32{}
	for k, p := range view.Points {
		pointAt[pixelOf(p)] = int32(k)
	}
	for k, p := range view.Points {
		at := pixelOf(p)
		for _, corners := range [2][2][2]int{{{1, 0}, {1, 1}}, {{1, 1}, {0, 1}}} {
			a, hasA := pointAt[[2]int{at[0] + corners[0][0], at[1] + corners[0][1]}]
			b, hasB := pointAt[[2]int{at[0] + corners[1][0], at[1] + corners[1][1]}]
			if hasA && hasB && max(p.Dist(view.Points[a]), p.Dist(view.Points[b])) < jump*pixel {
				view.Triangles = append(view.Triangles, [3]int32{int32(k), a, b})
			}
		}
	}
	return view, vertices
}
