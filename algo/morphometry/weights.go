package morphometry

import (
	"context"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// weigh sets the weights. Areas are the members' own and not the mesh's, so that it matters little whose mesh it is.
func (m *Model) weigh(ctx context.Context, mesh *geom.Shape) error {
	m.Weights = linalg.Filled(len(mesh.Points), 1.0)
	if !m.Options.EqualWeights && !mesh.IsCloud() {
		clear(m.Weights)
		for _, k := range m.Members {
			work.Check(ctx)
			addAreaShares(m.Weights, m.shapes[k].Points, mesh.Triangles)
		}
	}
	total, shared, count := 0.0, 0.0, 0
	for v, weight := range m.Weights {
		work.Tick(ctx, v)
		having := 0
		for _, k := range m.Members {
			if m.shapes[k].Points[v].IsFinite() {
				having++
			}
		}
		if having > 0 {
			total += weight
		}
		if having < len(m.Members) || !mesh.Points[v].IsFinite() {
			m.Weights[v] = 0
		} else if weight > 0 {
			shared, count = shared+weight, count+1
		}
	}
	if count < fewestVertices {
		return ErrNothingShared
	}
	for v := range m.Weights {
		m.Weights[v] /= shared
	}
	m.Shared = shared / total
	return nil
}

// addAreaShares gives each corner of a triangle a third of that triangle's share of the area.
func addAreaShares(shares []float64, points []geom.Vec, triangles [][3]int32) {
	areas, total := make([]float64, len(triangles)), 0.0
	for t, c := range triangles {
		if normal := areaNormal(points, c); normal.IsFinite() {
			areas[t] = normal.Len()
			total += areas[t]
		}
	}
	if total == 0 {
		return
	}
	for t, c := range triangles {
		for _, v := range c {
			shares[v] += areas[t] / total / 3
		}
	}
}

// areaNormal returns a triangle's normal, as long as twice its area.
func areaNormal(points []geom.Vec, c [3]int32) geom.Vec {
	return points[c[1]].Sub(points[c[0]]).Cross(points[c[2]].Sub(points[c[0]]))
}
