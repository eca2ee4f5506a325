package view

import (
	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

// hollows returns how much darker each vertex of a body with the subject's mesh is for lying in a crease. Light alone leaves
// a cusp hard to see under colours that change across it.
func (s *Subject) hollows(body *scene.Body) []float32 {
	// A crease whose radius is sharpest, as a share of the square root of the area, gets all of the darkest shade.
	const darkest, sharpest, passes = 0.38, 0.06, 3
	unit := float32(s.unit() * s.scale)
	if body.IsCloud() {
		return nil
	}
	curvatures, next := make([]float32, s.size()), make([]float32, s.size())
	for v, at := range body.Positions {
		var rise, run float32
		for _, w := range s.neighbours.of(int32(v)) {
			way := body.Positions[w].Sub(at)
			rise, run = rise+way.Dot(body.Normals[w].Sub(body.Normals[v])), run+way.LenSqr()
		}
		if curvature := -rise / run * sharpest * unit; isFinite(curvature) {
			curvatures[v] = mgl32.Clamp(curvature, -1.5, 1.5)
		}
	}
	// Smoothing lets a scan's noise cancel out.
	for range passes {
		for v, sum := range curvatures {
			around := s.neighbours.of(int32(v))
			for _, w := range around {
				sum += curvatures[w]
			}
			next[v] = sum / float32(len(around)+1)
		}
		curvatures, next = next, curvatures
	}
	for v, curvature := range curvatures {
		curvatures[v] = darkest * mgl32.Clamp(curvature, 0, 1)
	}
	return curvatures
}
