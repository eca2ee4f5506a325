package region

import (
	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
)

// onPlane projects a point on a node's tangent plane.
func onPlane(l *proxy.Level, node int32, p geom.Vec) geom.Vec {
	return p.AddScaled(l.Points[node].Sub(p).Dot(l.Normals[node]), l.Normals[node])
}

// isBeyondRim reports whether a point, whose nearest node is given, lies past the boundary.
func isBeyondRim(l *proxy.Level, node int32, p geom.Vec) bool {
	return l.Rim[node] && onPlane(l, node, p).Dist2(l.Points[node]) > fitting.beyondRim*fitting.beyondRim*l.Step*l.Step
}
