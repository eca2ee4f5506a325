// Package polygon splits polygons into triangles.
package polygon

import (
	"slices"

	"kedge/algo/geom"
)

// mostCorners bounds the quadratic search for ears, so that the time to read a
// file stays in proportion to its size. Larger polygons remain fans.
const mostCorners = 256

// Resplit takes a polygon given as the fan of triangles round its first corner.
// If that fan folds over, as it may where the polygon is concave, it overwrites
// it with as many triangles that cover the polygon once.
func Resplit(fan [][3]int32, points []geom.Vec) {
	if len(fan)+2 > mostCorners {
		return
	}
	p := plane{points: points}
	for _, t := range fan {
		p.normal = p.normal.Add(p.cross(t[0], t[1], t[2]))
	}
	if !slices.ContainsFunc(fan, func(t [3]int32) bool { return p.turn(t[0], t[1], t[2]) <= 0 }) {
		return
	}
	corners := append(make([]int32, 0, len(fan)+2), fan[0][0], fan[0][1])
	for _, t := range fan {
		corners = append(corners, t[2])
	}
	at, patience := 1, 4*len(corners)
	for i := range fan {
		// An outline that crosses itself may have no ear; then any corner will do.
		for tried := 0; tried < len(corners) && patience > 0 && !p.isEar(corners, at); tried++ {
			at, patience = (at+1)%len(corners), patience-1
		}
		fan[i] = triangleAt(corners, at)
		corners = slices.Delete(corners, at, at+1)
		at = (at + len(corners) - 1) % len(corners) // the neighbours are the likeliest new ears
	}
}

// plane views points along a polygon's normal.
type plane struct {
	points []geom.Vec
	normal geom.Vec
}

func (p plane) cross(a, b, c int32) geom.Vec {
	return p.points[b].Sub(p.points[a]).Cross(p.points[c].Sub(p.points[a]))
}

// turn is positive where a, b, c run the same way round as the polygon.
func (p plane) turn(a, b, c int32) float64 { return p.cross(a, b, c).Dot(p.normal) }

func triangleAt(corners []int32, i int) [3]int32 {
	n := len(corners)
	return [3]int32{corners[(i+n-1)%n], corners[i], corners[(i+1)%n]}
}

// isEar reports whether a corner is convex, with no other in its triangle.
func (p plane) isEar(corners []int32, i int) bool {
	t := triangleAt(corners, i)
	a, b, c := t[0], t[1], t[2]
	return p.turn(a, b, c) > 0 && !slices.ContainsFunc(corners, func(v int32) bool {
		at := p.points[v] // by position: an outline visits the bridge to a hole twice
		return at != p.points[a] && at != p.points[b] && at != p.points[c] &&
			p.turn(a, b, v) >= 0 && p.turn(b, c, v) >= 0 && p.turn(c, a, v) >= 0
	})
}
