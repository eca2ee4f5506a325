package algo

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
)

// locateFloating gives the vertices that are matched to the target's small pieces places between those pieces' vertices.
func (r *run) locateFloating(ctx context.Context) {
	res, target := &r.result, r.target.file
	if len(r.source.Floating) == 0 || len(r.target.Floating) == 0 {
		return
	}
	number := linalg.Invert(r.target.Floating, len(target.Points))
	around := linalg.Group(ctx, len(r.target.Floating), func(add func(row, entry int32)) {
		for t, corners := range target.Triangles {
			for _, v := range corners {
				if number[v] >= 0 {
					add(number[v], int32(t))
				}
			}
		}
	})
	for _, v := range r.source.Floating {
		if image := res.Map[v]; image == None || number[image] < 0 || r.isLandmark(v) {
			continue
		}
		nearest := math.Inf(1)
		for _, t := range around.Row(number[res.Map[v]]) {
			c := target.Triangles[t]
			if w, dist2 := spatial.OnTriangle(res.Deformed[v], [3]geom.Vec{target.Points[c[0]], target.Points[c[1]], target.Points[c[2]]}); dist2 < nearest {
				res.Positions[v], nearest = SurfacePoint{t, c, [3]float32{float32(w[0]), float32(w[1]), float32(w[2])}}, dist2
			}
		}
	}
}

func (r *run) isLandmark(v int32) bool {
	return slices.ContainsFunc(r.Landmarks, func(l Landmark) bool { return l.Source == v })
}
