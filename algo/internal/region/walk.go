package region

import (
	"kedge/algo/geom"
	"kedge/algo/internal/proxy"
)

// nearest walks along edges from a node to the one nearest to p. It prefers nodes that face the
// way of lean, whose length is the squared distance that a right angle counts as.
func nearest(l *proxy.Level, node int32, p, lean geom.Vec) int32 {
	least := l.Points[node].Dist2(p) - l.Normals[node].Dot(lean)
	for from := int32(-1); from != node; {
		from = node
		for _, j := range l.Graph.Row(from) {
			cost := l.Points[j].Dist2(p) - l.Normals[j].Dot(lean)
			if cost < least {
				node, least = j, cost
			}
		}
	}
	return node
}

// onPlane projects a point on a node's tangent plane.
func onPlane(l *proxy.Level, node int32, p geom.Vec) geom.Vec {
	return p.AddScaled(l.Points[node].Sub(p).Dot(l.Normals[node]), l.Normals[node])
}

// isBeyondRim reports whether a point, whose nearest node is given, lies past the boundary.
func isBeyondRim(l *proxy.Level, node int32, p geom.Vec) bool {
	return l.Rim[node] && onPlane(l, node, p).Dist2(l.Points[node]) > fitting.beyondRim*fitting.beyondRim*l.Step*l.Step
}
