package morph

import (
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// averaging tunes [Mean].
var averaging = struct {
	// patches is their number, and reach their radius over the distance from any vertex to the nearest centre.
	patches int
	reach   float64
	// The patches' motions are fitted to this many samples, in this many rounds.
	samples, rounds int
}{patches: 40, reach: 2, samples: 1500, rounds: 40}

// patch is a smooth bump of weights on some vertices.
type patch struct {
	vertices []int32
	weights  []float64
	// motions take each pose's patch onto the mean's. One is nil where the pose lacks the whole patch.
	motions []*linalg.Motion
}

// Mean returns the mean form of a surface's poses, which must be of about its size and may have NaN for a missing
// vertex. It makes a Procrustes analysis of each of some overlapping patches, and blends their means. A plain
// mean would shorten any limb that is posed differently. It also returns how the surface has turned at each vertex.
func Mean(ctx context.Context, s *surface.Surface, poses [][]geom.Vec) (mean []geom.Vec, turns []*linalg.Mat3) {
	samplings := geodesic.Farthest(ctx, s.Graph, 0, averaging.patches, averaging.samples)
	patches := patchesAt(ctx, s, samplings[0].Vertices)
	sampled, samples := make([]patch, len(patches)), samplings[1].Vertices
	number := linalg.Invert(samples, s.Len())
	for k, p := range patches {
		for i, v := range p.vertices {
			if number[v] >= 0 {
				sampled[k].vertices, sampled[k].weights = append(sampled[k].vertices, v), append(sampled[k].weights, p.weights[i])
			}
		}
	}
	mean = slices.Clone(s.Points)
	for range averaging.rounds {
		work.Each(ctx, len(sampled), 4, func(k int) { sampled[k].fit(poses, mean) })
		blendPatches(ctx, sampled, poses, mean)
	}
	for k := range patches {
		patches[k].motions = sampled[k].motions
	}
	blendPatches(ctx, patches, poses, mean)
	turns = make([]*linalg.Mat3, s.Len())
	for k := range sampled {
		sampled[k].fit([][]geom.Vec{s.Points}, mean)
	}
	for v, cell := range samplings[0].Cell {
		turns[v] = &sampled[cell].motions[0].Linear
	}
	return mean, turns
}

func patchesAt(ctx context.Context, s *surface.Surface, centres []int32) []patch {
	radius := float32(averaging.reach)*slices.Max(geodesic.NewSearch(s.Graph).All(centres...)) + 1e-6
	patches := make([]patch, len(centres))
	work.EachWith(ctx, len(centres), 1, func() func(int) {
		search := geodesic.NewSearch(s.Graph)
		return func(k int) {
			p := &patches[k]
			p.vertices = search.Ball(centres[k], radius, nil)
			for _, v := range p.vertices {
				share := float64(search.Distance[v] / radius)
				p.weights = append(p.weights, (1-share*share)*(1-share*share))
			}
		}
	})
	return patches
}

func (p *patch) fit(poses [][]geom.Vec, mean []geom.Vec) {
	p.motions = make([]*linalg.Motion, len(poses))
	for k, pose := range poses {
		var fit linalg.MotionFit
		total := 0.0
		for i, v := range p.vertices {
			if pose[v].IsFinite() {
				fit.Add(p.weights[i], pose[v], mean[v])
				total += p.weights[i]
			}
		}
		if total > 0 {
			p.motions[k] = new(fit.Rigid())
		}
	}
}

// blendPatches moves the patches' vertices to the mean of where their poses land.
func blendPatches(ctx context.Context, patches []patch, poses [][]geom.Vec, mean []geom.Vec) {
	sums, totals := make([]geom.Vec, len(mean)), make([]float64, len(mean))
	for _, p := range patches {
		work.Check(ctx)
		for k, motion := range p.motions {
			for i, v := range p.vertices {
				if motion != nil && poses[k][v].IsFinite() {
					sums[v], totals[v] = sums[v].AddScaled(p.weights[i], motion.Apply(poses[k][v])), totals[v]+p.weights[i]
				}
			}
		}
	}
	for v, total := range totals {
		if total > 0 {
			mean[v] = sums[v].Scale(1 / total)
		}
	}
}
