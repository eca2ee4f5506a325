package atlas

import (
	"context"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
	"kedge/algo/metrics"
)

// centre returns the mean of some places, in which those that lie far from the rest count less. It also returns which is the nearest to it.
func centre(places []geom.Vec) (at geom.Vec, nearest int) {
	const rounds = 4
	var room [16]float64
	least := math.Inf(1)
	for k, p := range places {
		sum := 0.0
		for _, q := range places {
			sum += p.Dist(q)
		}
		if sum < least {
			at, nearest, least = p, k, sum
		}
	}
	if len(places) == 2 {
		return places[0].Add(places[1]).Scale(0.5), 0
	}
	gaps := room[:0]
	for _, p := range places {
		gaps = append(gaps, p.Dist2(at))
	}
	slices.Sort(gaps)
	scale := tuning.outlying * tuning.outlying * gaps[len(gaps)/2]
	for range rounds {
		if scale == 0 {
			break
		}
		var shift geom.Vec
		total := 0.0
		for _, p := range places {
			weight := 1 / (1 + p.Dist2(at)/scale)
			shift, total = shift.AddScaled(weight, p.Sub(at)), total+weight
		}
		at = at.AddScaled(1/total, shift)
	}
	return at, nearest
}

// consensus is the centre of some ways, on the shape's surface.
type consensus struct {
	laying
	at                  []geom.Vec
	confidence, scatter []float32
}

// consent finds the consensus of ways that agree. A vertex is missing if most of the ways that could have brought it have not.
func (b *builder) consent(ctx context.Context, m *member, ways []*way) (*consensus, error) {
	surface, err := b.shelf.surface(m)
	if err != nil {
		return nil, err
	}
	n := len(b.areas)
	c := &consensus{
		laying:     laying{make([]algo.SurfacePoint, n), ways[0].mirrored, median(each(ways, func(w *way) float64 { return w.size }))},
		confidence: make([]float32, n), scatter: make([]float32, n),
	}
	work.EachWith(ctx, n, 1024, func() func(int) {
		var places []geom.Vec
		var near []int32
		return func(v int) {
			places, near = places[:0], near[:0]
			lost := 0
			for _, w := range ways {
				if w.at[v].IsFinite() {
					places, near, c.confidence[v] = append(places, w.at[v]), append(near, w.near[v]), c.confidence[v]+w.confidence[v]
				} else if w.via == nil || w.via.laying.Places[v].Vertices[0] != algo.None {
					lost++
				}
			}
			if len(places) <= lost || len(places) == 0 {
				c.Places[v], c.confidence[v] = surface.Walk(algo.None, nowhere), 0
				return
			}
			at, nearest := centre(places)
			c.Places[v] = surface.Walk(near[nearest], at)
			c.confidence[v], c.scatter[v] = c.confidence[v]/float32(len(places)), float32(scatterOf(places, at)/c.Size)
		}
	})
	c.at = metrics.Blend(c.Places, surface.Shape().Points)
	return c, nil
}
