package cloud

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

// rimTest tunes which points are on a boundary. Raising any but the first finds fewer.
var rimTest = struct {
	neighbours int
	// lean is how far the neighbours' centre must be off to one side, in radii of the neighbourhood.
	lean float64
	// flatness is the least mean cosine between their normals and the point's.
	flatness float64
	// shortest is the fewest points in a stretch of boundary.
	shortest int
	// span is the length of an edge across a gap, in distances to a point's eighth neighbour.
	span float64
}{span: 2, neighbours: 32, lean: 0.2, flatness: 0.7, shortest: 12}

// confirmRim keeps, of the points whose local mesh does not close, those on a real boundary. A local
// mesh also stays open on a fingertip or a crease, but there the open points are few, or the
// surface goes on in a direction out of the tangent plane. In an open cloud only the first counts.
func (b *builder) confirmRim(ctx context.Context, isOpen bool) {
	chains := geodesic.NewSets(len(b.Points))
	var hits []spatial.Hit
	for i, p := range b.Points {
		if !b.Rim[i] || isOpen {
			continue
		}
		work.Check(ctx)
		hits = b.tree.Nearest(p, rimTest.neighbours, hits)
		var lean, facing geom.Vec
		for _, hit := range hits {
			lean, facing = lean.Add(b.Points[hit.Index].Sub(p)), facing.Add(b.Normals[hit.Index])
		}
		lean = lean.AddScaled(-lean.Dot(b.Normals[i]), b.Normals[i])
		count := float64(len(hits))
		b.Rim[i] = lean.Len() > rimTest.lean*count*math.Sqrt(hits[len(hits)-1].Dist2) && facing.Dot(b.Normals[i]) > rimTest.flatness*count
	}
	for i, p := range b.Points {
		if b.Rim[i] {
			hits = b.tree.Nearest(p, rimTest.neighbours, hits)
			for _, hit := range hits {
				if b.Rim[hit.Index] {
					chains.Join(int32(i), hit.Index)
				}
			}
		}
	}
	for _, chain := range chains.Members() {
		for _, i := range chain {
			b.Rim[i] = len(chain) >= rimTest.shortest
		}
	}
}

// dropSpans removes the triangles that reach across a gap, as from the outline of a hand to the hip behind it.
func (b *builder) dropSpans(ctx context.Context) {
	spacing := make([]float64, len(b.Points))
	work.EachWith(ctx, len(spacing), 512, func() func(int) {
		var hits []spatial.Hit
		return func(i int) {
			hits = b.tree.Nearest(b.Points[i], fewestNeighbours+1, hits)
			spacing[i] = math.Sqrt(hits[len(hits)-1].Dist2)
		}
	})
	// Between scan lines all triangles are long.
	longest := make([]float64, len(b.Points))
	for i, fan := range b.fans {
		for _, pair := range fan {
			longest[i] = max(longest[i], b.Points[i].Dist(b.Points[pair[0]]))
		}
	}
	slices.Sort(longest)
	usual := longest[len(longest)/2]
	spans := func(i, j int32) bool {
		return b.Points[i].Dist(b.Points[j]) > rimTest.span*max(usual, min(spacing[i], spacing[j]))
	}
	for i, fan := range b.fans {
		work.Tick(ctx, i)
		b.fans[i] = slices.DeleteFunc(fan, func(pair [2]int32) bool {
			return spans(int32(i), pair[0]) || spans(int32(i), pair[1]) || spans(pair[0], pair[1])
		})
		b.Rim[i] = b.Rim[i] || len(b.fans[i]) < len(fan)
	}
}
