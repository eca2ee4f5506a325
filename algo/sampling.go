package algo

import (
	"context"
	"fmt"

	"kedge/algo/internal/geometry/surface"
)

// This file takes from the shapes what their making has added to the objects: steps, noise, caps and large triangles.
// Distances and areas that users see are still those of the shapes as they are.

// partOfWhole is the share of a closed shape's area below which an open one is taken for a part of it.
const partOfWhole = 0.67

// uncapped is a surface without its caps.
type uncapped struct {
	surface *surface.Surface
	caps    int
}

// smooth takes the steps and the noise from a prepared shape.
func (r *run) smooth(ctx context.Context, p *prepared, s *Surface, ignored []int32) {
	slot, _ := s.slot(r.Options, ignored)
	rough := p.Surface
	p.Surface = slot.smooth.Get(rough, func() *surface.Surface { return rough.Smoothed(ctx) })
}

// uncap takes the caps from a prepared shape. A whole keeps its flat faces, such as soles, since its part may have them too.
func (r *run) uncap(ctx context.Context, p prepared, s *Surface, ignored []int32, other prepared) prepared {
	if size := other.Frame.Unit / p.Frame.Unit; !p.IsOpen() && other.IsOpen() && (r.AutoScale || r.Scale != 0 || size*size < partOfWhole) {
		return p
	}
	slot, settings := s.slot(r.Options, ignored)
	open := slot.uncapped.Get(p.Surface, func() uncapped {
		if caps := p.Caps(ctx); len(caps) > 0 {
			return uncapped{p.Uncapped(ctx, s.shape, caps, settings).Smoothed(ctx), len(caps)}
		}
		return uncapped{surface: p.Surface}
	})
	p.Surface, p.caps = open.surface, open.caps
	return p
}

// reportCaps tells the user of the caps that a shape has lost.
func (r *run) reportCaps(role string, p prepared) {
	switch {
	case p.caps == 1:
		r.result.Warnings = append(r.result.Warnings, fmt.Sprintf("The %s has a flat cap, which is taken for a cut and has no counterpart.", role))
	case p.caps > 1:
		r.result.Warnings = append(r.result.Warnings, fmt.Sprintf("The %s has %d flat caps, which are taken for cuts and have no counterpart.", role, p.caps))
	}
}

// subdivide gives shapes with large triangles more vertices. Shapes that share their vertices keep
// those, on which their map is exact.
func (r *run) subdivide(ctx context.Context) {
	if r.Preset == Auto && (r.source.IsCoarse() || r.target.IsCoarse()) && !r.job(nil).Transformed(r.givenSimilarity()).SharesVertices(ctx) {
		r.source.Shape, r.target.Shape = r.source.Dense(ctx), r.target.Dense(ctx)
	}
}
