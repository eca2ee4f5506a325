package algo

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/work"
)

// Untangle runs the last stage of a match on any map that has places between vertices, such as one that was
// composed or averaged. forward has a point of the target for each source vertex. backward has one of the source
// for each target vertex, or is nil; with it, the two are also made to undo each other. Only the points' vertices and
// weights are read. The places move little, so the map must be right but for its folds.
//
// Of the options it reads Landmarks, which stay put, and those that say how the shapes are taken: Partial, Scale,
// Points, KeepClutter, the ignored vertices, and Mirror if that is MirrorAlways. The result has Map, Positions,
// Deformed, Seams, Mirrored and Scale, and with backward also Covered and Reverse.
func Untangle(ctx context.Context, source, target *Surface, forward, backward []SurfacePoint, options Options) (result *Result, err error) {
	defer work.Catch(&err)
	options = options.forGivenMap()
	err = cmp.Or(options.Validate(), options.checkVertices(source.shape, target.shape), checkPositions("forward", forward, source.shape, target.shape))
	if backward != nil {
		err = cmp.Or(err, checkPositions("backward", backward, target.shape, source.shape))
	}
	if err != nil {
		return nil, err
	}
	r, err := prepareGiven(ctx, source, target, options)
	if err != nil {
		return nil, err
	}
	job := r.transform(r.job(nil), r.givenSimilarity())
	from, to := r.source.Mesh(ctx), r.target.Mesh(ctx)
	tangle := refine.Tangle{Dense: innerDense(ctx, r.source, r.target, forward), Landmarks: job.Landmarks}.Connected(ctx, from, to)
	if backward == nil {
		r.fill(ctx, pipeline.Way{Final: refine.Untangle(ctx, from, to, tangle).Dense})
		return &r.result, nil
	}
	there, back := refine.UntangleBoth(ctx, from, to, tangle, refine.Tangle{Dense: innerDense(ctx, r.target, r.source, backward), Landmarks: align.Reversed(job.Landmarks)})
	r.fill(ctx, pipeline.Way{Final: there.Dense, Covered: back.Matched()})
	reverse := r.reversed()
	reverse.fill(ctx, pipeline.Way{Final: back.Dense, Covered: there.Matched()})
	r.result.Reverse = &reverse.result
	return &r.result, nil
}

func checkPositions(name string, positions []SurfacePoint, from, to *geom.Shape) error {
	if len(positions) != len(from.Points) {
		return fmt.Errorf("the %s map has %d places for %d vertices", name, len(positions), len(from.Points))
	}
	for v, p := range positions {
		if slices.Min(p.Vertices[:]) < None || int(slices.Max(p.Vertices[:])) >= len(to.Points) {
			return fmt.Errorf("the %s map puts vertex %d between %v, but the vertices there are 0 to %d", name, v, p.Vertices, len(to.Points)-1)
		}
	}
	return nil
}

// innerDense converts places between two shapes to a map between their prepared surfaces.
func innerDense(ctx context.Context, from, to prepared, positions []SurfacePoint) refine.Dense {
	mapping, placed := make([]int32, from.Len()), make([]geom.Vec, from.Len())
	work.Each(ctx, len(mapping), 4096, func(v int) {
		p, heaviest, total := positions[from.FileVertex[v]], float32(0), 0.0
		mapping[v] = None
		for k, corner := range p.Vertices {
			if corner == None || to.Inner[corner] < 0 || to.Aside[corner] || !(p.Weights[k] > 0) {
				continue
			}
			placed[v], total = placed[v].AddScaled(float64(p.Weights[k]), to.Points[to.Inner[corner]]), total+float64(p.Weights[k])
			if p.Weights[k] > heaviest {
				mapping[v], heaviest = to.Inner[corner], p.Weights[k]
			}
		}
		if placed[v] = placed[v].Scale(1 / total); !placed[v].IsFinite() {
			mapping[v] = None
		}
	})
	dense := refine.OnVertices(&from.Sheet, &to.Sheet, mapping)
	for v, image := range mapping {
		if image >= 0 {
			dense.Placed[v] = placed[v]
		}
	}
	return dense
}
