package atlas

import (
	"context"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/metrics"
	"kedge/algo/transfer"
)

// poll asks for the ways by some partners, a few at a time and in their order, until the vote is settled. The first free cost nothing.
func (b *builder) poll(partners []*member, free int, waysBy func([]*member) ([]*way, error)) (v vote, _ error) {
	for wanted := max(free, tuning.ways); wanted > 0 && len(partners) > 0; wanted = v.wanted() {
		wanted = min(wanted, len(partners))
		ways, err := waysBy(partners[:wanted])
		if err != nil {
			return v, err
		}
		v, partners = b.vote(append(v.ways, ways...)), partners[wanted:]
	}
	return v, nil
}

// sideBySide returns the grain for a loop over a shape's matches. Those of large shapes go one at a time, for their memory.
func (b *builder) sideBySide(m *member) int {
	if surface, err := b.shelf.surface(m); err != nil || len(surface.Shape().Points)*(tuning.ways+1) > tuning.keptVertices {
		return tuning.mostWays
	}
	return 1
}

// fitMean fits the mean to a shape, from the consensus of a vote's winners.
func (b *builder) fitMean(ctx context.Context, m *member, v vote, asPart bool) (Fit, *laying, error) {
	surface, err := b.shelf.surface(m)
	if err != nil {
		return Fit{}, nil, err
	}
	c, err := b.consent(ctx, m, v.winners)
	if err != nil {
		return Fit{}, nil, err
	}
	options := algo.Options{KeepClutter: b.Match.KeepClutter, Partial: asPart || b.Match.Partial}
	if options.Partial {
		options.Scale = c.Size / math.Sqrt(b.mean.Area())
	}
	if c.Mirrored {
		options.Mirror = algo.MirrorAlways
	}
	places := c.Places
	var back []algo.SurfacePoint
	if share := float64(num("REFIT", 50)) / 100; share > 0 {
		o := options
		o.SkipUntangle = share < 1
		rest := b.mean
		if a := float64(num("AFFINE", 0)) / 100; a > 0 {
			mean := b.mean.Shape().Points
			scale := math.Sqrt(b.mean.Area()) / c.Size
			if c.Mirrored {
				scale = -scale
			}
			pts := slices.Clone(mean)
			if on("LOCAL") {
				pose := each(c.at, func(p geom.Vec) geom.Vec { return p.Scale(scale) })
				pts, _ = b.mean.MeanForm(ctx, [][]geom.Vec{pose, mean})
			} else {
				var f linalg.AffineFit
				for v, p := range mean {
					f.Add(b.areas[v], p, c.at[v].Scale(scale))
				}
				mo, rot := f.Affine(1e-6 * b.mean.Area())
				for v, p := range mean {
					pts[v] = p.Scale(1-a).AddScaled(a, rot.ApplyTransposed(mo.Linear.Apply(p)))
				}
			}
			rest, _ = algo.NewSurface(&geom.Shape{Points: pts, Triangles: b.mean.Shape().Triangles})
		}
		refit, err := algo.Refit(ctx, rest, surface, each(places, transfer.NearestVertex), o)
		if err != nil {
			return Fit{}, nil, err
		}
		places = slices.Clone(places)
		for i := range places {
			places[i] = surface.Walk(transfer.NearestVertex(places[i]), c.at[i].AddScaled(share, refit.Deformed[i].Sub(c.at[i])))
		}
		if on("REFITBACK") {
			back = refit.Reverse.Positions
		}
	}
	if on("BACK") {
		along, err := transfer.New(b.mean.Shape(), surface.Shape(), &algo.Result{Map: each(places, transfer.NearestVertex), Positions: places})
		if err != nil {
			return Fit{}, nil, err
		}
		back = along.Origins()
	}
	result, err := algo.Untangle(ctx, b.mean, surface, places, back, options)
	if err != nil {
		return Fit{}, nil, err
	}
	fit := Fit{Status: Whole, Points: result.Deformed, Mirrored: c.Mirrored, Size: c.Size, Confidence: c.confidence, Scatter: c.scatter}
	for i, image := range result.Map {
		if image == algo.None {
			fit.Points[i] = nowhere
		}
	}
	for _, w := range v.ways {
		fit.Ways = append(fit.Ways, Way{w.via.Key, w.overall, b.meanGap(w.at, c.at) / c.Size, !v.isWinner(w)})
	}
	fit.Figures = b.figuresOf(&fit)
	_ = metrics.Blend
	return fit, &laying{result.Positions, c.Mirrored, c.Size}, nil
}

// meanGap returns the mean distance between two positions of the mesh, where both have one.
func (b *builder) meanGap(p, q []geom.Vec) float64 {
	sum, total := 0.0, math.SmallestNonzeroFloat64
	for v, area := range b.areas {
		if gap := p[v].Dist(q[v]); !math.IsNaN(gap) {
			sum, total = sum+area*gap, total+area
		}
	}
	return sum / total
}
