package spatial

import "kedge/algo/geom"

// OnTriangle returns the barycentric weights of the point of a triangle that is
// closest to p, and its squared distance. The triangle may be degenerate.
func OnTriangle(p geom.Vec, corners [3]geom.Vec) (weights [3]float64, dist2 float64) {
	u, v, w := corners[1].Sub(corners[0]), corners[2].Sub(corners[0]), p.Sub(corners[0])
	normal := u.Cross(v)
	if size := normal.Dot(normal); size > 0 {
		b, c := w.Cross(v).Dot(normal)/size, u.Cross(w).Dot(normal)/size
		if b >= 0 && c >= 0 && b+c <= 1 {
			return [3]float64{1 - b - c, b, c}, u.Scale(b).AddScaled(c, v).Dist2(w)
		}
	}
	for i, from := range corners {
		j := (i + 1) % 3
		edge, along := corners[j].Sub(from), 0.0
		if size := edge.Dot(edge); size > 0 {
			along = min(max(p.Sub(from).Dot(edge)/size, 0), 1)
		}
		if d := from.AddScaled(along, edge).Dist2(p); i == 0 || d < dist2 {
			weights, dist2 = [3]float64{}, d
			weights[i], weights[j] = 1-along, along
		}
	}
	return weights, dist2
}
