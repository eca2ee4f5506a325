package algo

import (
	"context"
	"errors"
	"fmt"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/work"
)

// preparation keeps the steps from a shape to the form that a match works on.
type preparation struct {
	sifted   work.Cache[preparationKey, *surface.Sifted]
	surface  work.Cache[*surface.Sifted, *surface.Surface]
	smooth   work.Cache[*surface.Surface, *surface.Surface]
	uncapped work.Cache[*surface.Surface, uncapped]
}

type preparationKey struct {
	surface.Settings
	ignored string
}

// slot returns where the preparation for some options is kept, and their settings.
func (s *Surface) slot(options Options, ignored []int32) (*preparation, surface.Settings) {
	settings := options.preparation()
	settings.AsCloud = settings.AsCloud && !s.shape.IsCloud() // one key serves a cloud
	if len(ignored) > 0 {
		return &s.cut, settings
	}
	if settings == (Options{}).preparation() {
		return &s.usual, settings
	}
	return &s.other, settings
}

// sifted returns the shape with its object told from the rest.
func (s *Surface) sifted(ctx context.Context, options Options, ignored []int32) *surface.Sifted {
	p, settings := s.slot(options, ignored)
	return p.sifted.Get(preparationKey{settings, fmt.Sprint(ignored)}, func() *surface.Sifted { return surface.Sift(ctx, s.shape, ignored, settings) })
}

// prepared returns the form that a match with these options works on.
func (s *Surface) prepared(ctx context.Context, options Options, ignored []int32) *surface.Surface {
	p, settings := s.slot(options, ignored)
	sifted := s.sifted(ctx, options, ignored)
	return p.surface.Get(sifted, func() *surface.Surface { return sifted.Surface(ctx, settings.Method) })
}

func (s *Surface) own() *surface.Surface { return s.prepared(context.Background(), Options{}, nil) }

func (s *Surface) ownSifted() *surface.Sifted { return s.sifted(context.Background(), Options{}, nil) }

// prepare gives each shape unit area.
func (r *run) prepare(ctx context.Context, source, target *Surface) error {
	var sourceErr, targetErr error
	work.Together(ctx,
		func() { r.source, sourceErr = r.prepareOne(ctx, source, r.IgnoreSource) },
		func() { r.target, targetErr = r.prepareOne(ctx, target, r.IgnoreTarget) },
	)
	switch {
	case sourceErr != nil:
		return &ShapeError{"source", sourceErr}
	case targetErr != nil:
		return &ShapeError{"target", targetErr}
	}
	if r.Preset == Auto && r.Partial && !r.KeepClutter {
		r.source, r.target = r.uncap(ctx, r.source, source, r.IgnoreSource, r.target), r.uncap(ctx, r.target, target, r.IgnoreTarget, r.source)
		r.reportCaps("source", r.source)
		r.reportCaps("target", r.target)
	}
	return nil
}

func (r *run) prepareOne(ctx context.Context, s *Surface, ignored []int32) (prepared, error) {
	if len(ignored) > 0 && !hasOtherPoint(s.shape, ignored) {
		return prepared{}, errors.New("all its vertices are left out of the match")
	}
	if sifted := s.sifted(ctx, r.Options, ignored); sifted.IsDust {
		return prepared{}, fmt.Errorf("its %d loose pieces fill a volume, and lie on no surface", sifted.Report.LoosePieces)
	}
	p := prepared{Shape: pipeline.Shape{Surface: s.prepared(ctx, r.Options, ignored), Derived: &s.derived}, file: s.shape, kept: 1}
	if len(ignored) > 0 && !r.Partial {
		whole := s.prepared(ctx, r.Options, nil)
		kept := p.Frame.Unit / whole.Frame.Unit
		if kept < 1 && p.RimLength > whole.RimLength/kept+sizes.trimmed {
			p.kept = max(kept, sizes.smallest)
		}
	}
	if r.Preset == Auto {
		r.smooth(ctx, &p, s, ignored)
	}
	return p, nil
}

func hasOtherPoint(shape *geom.Shape, ignored []int32) bool {
	isIgnored := make([]bool, len(shape.Points))
	for _, v := range ignored {
		isIgnored[v] = true
	}
	for v, p := range shape.Points {
		if !isIgnored[v] && p.IsFinite() {
			return true
		}
	}
	return false
}

func (p prepared) check(role string) error {
	if err := p.flaw(); err != nil {
		return &ShapeError{role, err}
	}
	return nil
}

// flaw says why a shape has nothing to match, or is nil.
func (p prepared) flaw() error {
	switch {
	case p.Len() < fewestVertices:
		return fmt.Errorf("too few points: it has %d distinct usable ones, and a match needs %d", p.Len(), fewestVertices)
	case len(p.Triangles) == 0:
		return fmt.Errorf("its %d points lie on a line, not on a surface", p.Len())
	}
	return nil
}
