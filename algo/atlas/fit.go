package atlas

import (
	"context"
	"math"

	"kedge/algo"
	"kedge/algo/geom"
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
	result, err := b.refit(ctx, surface, c, options)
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
	return fit, &laying{result.Positions, c.Mirrored, c.Size}, nil
}

// refit aligns the mean with a shape, and untangles the map that lies half way between that alignment and the consensus.
// The two err in different ways, so their middle is better than either.
func (b *builder) refit(ctx context.Context, surface *algo.Surface, c *consensus, options algo.Options) (*algo.Result, error) {
	start, rough := each(c.Places, transfer.NearestVertex), options
	rough.SkipUntangle = true
	aligned, err := algo.Refit(ctx, b.mean, surface, start, rough)
	if err != nil {
		return nil, err
	}
	places := make([]algo.SurfacePoint, len(start))
	for v, near := range start {
		places[v] = surface.Walk(near, c.at[v].Add(aligned.Deformed[v]).Scale(0.5))
	}
	// Averaging draws the mesh back from rims and tips. The way back, from the whole shape, draws it out over them again.
	middle, err := transfer.New(b.mean.Shape(), surface.Shape(), &algo.Result{Map: each(places, transfer.NearestVertex), Positions: places})
	if err != nil {
		return nil, err
	}
	return algo.Untangle(ctx, b.mean, surface, places, middle.Origins(), options)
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
