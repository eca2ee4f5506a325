package cloud

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/spatial"
	"kedge/algo/internal/work"
)

// confirmRim keeps, of the points whose local mesh does not close, those on a real boundary. A local
// mesh also stays open on a fingertip or a crease, but there the open points are few, or the
// surface goes on in a direction out of the tangent plane.
func (b *builder) confirmRim(ctx context.Context) {
	const neighbours, longEnough = 32, 12
	chains := geodesic.NewSets(len(b.Points))
	var hits []spatial.Hit
	for i, p := range b.Points {
		if !b.Rim[i] {
			continue
		}
		work.Check(ctx)
		hits = b.tree.Nearest(p, neighbours, hits)
		var lean, facing geom.Vec
		for _, hit := range hits {
			lean, facing = lean.Add(b.Points[hit.Index].Sub(p)), facing.Add(b.Normals[hit.Index])
		}
		lean = lean.AddScaled(-lean.Dot(b.Normals[i]), b.Normals[i])
		count := float64(len(hits))
		b.Rim[i] = lean.Len() > 0.2*count*math.Sqrt(hits[len(hits)-1].Dist2) && facing.Dot(b.Normals[i]) > 0.7*count
	}
	for i, p := range b.Points {
		if b.Rim[i] {
			hits = b.tree.Nearest(p, neighbours, hits)
			for _, hit := range hits {
				if b.Rim[hit.Index] {
					chains.Join(int32(i), hit.Index)
				}
			}
		}
	}
	for _, chain := range chains.Members() {
		for _, i := range chain {
			b.Rim[i] = len(chain) >= longEnough
		}
	}
}
