package meshio

import (
	"math"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// anyNormal stands in at a vertex without a surface, as glTF demands a normal of unit length.
var anyNormal = geom.Vec{Z: 1}

func unitOr(v, fallback geom.Vec) geom.Vec {
	if unit := v.Scale(1 / v.Len()); unit.IsFinite() && unit != (geom.Vec{}) {
		return unit
	}
	return fallback
}

// firstAtSamePlace returns, for each vertex, the first that has its position. Those that a seam splits must be lit alike.
func firstAtSamePlace(points []geom.Vec) []int32 {
	firsts, seen := identity(len(points)), make(map[geom.Vec]int32, len(points))
	for v, p := range points {
		if first, known := seen[p]; known {
			firsts[v] = first
		} else {
			seen[p] = int32(v)
		}
	}
	return firsts
}

// edgeFrame returns two edges of a triangle and its normal, which is as long as an edge of such a triangle.
func edgeFrame(points []geom.Vec, t [3]int32) gltf.Affine {
	a, b := points[t[1]].Sub(points[t[0]]), points[t[2]].Sub(points[t[0]])
	normal := a.Cross(b)
	return gltf.Affine{a, b, normal.Scale(1 / math.Sqrt(normal.Len()))}
}

// smoothNormals returns the mean, by area, of the normals of the triangles round each vertex.
func smoothNormals(points []geom.Vec, triangles [][3]int32) []geom.Vec {
	firsts, normals := firstAtSamePlace(points), make([]geom.Vec, len(points))
	for _, t := range triangles {
		if frame := edgeFrame(points, t); frame[2].IsFinite() {
			for _, v := range t {
				normals[firsts[v]] = normals[firsts[v]].Add(frame[0].Cross(frame[1]))
			}
		}
	}
	for v, first := range firsts {
		normals[v] = unitOr(normals[first], anyNormal)
	}
	return normals
}

// deformationGradients returns how the surface round each vertex is turned and stretched, up to a
// factor, when it moves. Normals that follow it keep the hard edges that the artist gave them.
func deformationGradients(before *geom.Shape, after []geom.Vec, mirrored bool) []gltf.Affine {
	firsts, gradients := firstAtSamePlace(before.Points), make([]gltf.Affine, len(after))
	for _, t := range before.Triangles {
		from, to := edgeFrame(before.Points, t), edgeFrame(after, t)
		if !from[2].IsFinite() || !to[2].IsFinite() {
			continue
		}
		if mirrored {
			to[2] = to[2].Scale(-1)
		}
		gradient, area := to.After(from.Inverse()), from[2].Dot(from[2])
		for _, v := range t {
			gradients[firsts[v]] = gradients[firsts[v]].AddScaled(area, gradient)
		}
	}
	for v, first := range firsts {
		gradients[v] = gradients[first]
	}
	return gradients
}
