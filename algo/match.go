// Package algo finds the dense correspondence between two shapes: meshes, patches or point
// clouds, in different poses. It needs no training, and no cgo.
//
// [Match] does it in one call. To match a shape more than once, keep its [Surface] and call
// [MatchSurfaces]. A match seeds a first map, grows anchors by the sparsity-enforced quadratic
// assignment of Xiang, Lai and Zhao (CVPR 2020), completes the rest from the anchors, and refines
// it. It uses all cores, and the same input gives the same map however many there are.
package algo

import (
	"context"
	"fmt"

	"kedge/algo/geom"
	"kedge/algo/internal/surface"
	"kedge/algo/internal/work"
)

// fewestVertices is the smallest shape that has anything to match.
const fewestVertices = 12

// ShapeError says which of the two shapes cannot be matched, so that a caller can name its file.
type ShapeError struct {
	// Role is "source" or "target".
	Role string
	Err  error
}

func (e *ShapeError) Error() string { return e.Role + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *ShapeError) Unwrap() error { return e.Err }

// Match maps each vertex of source to its counterpart on target. If ctx is cancelled it soon returns ctx.Err().
func Match(ctx context.Context, source, target *geom.Shape, options Options) (*Result, error) {
	from, err := NewSurface(source)
	if err != nil {
		return nil, &ShapeError{"source", err}
	}
	to, err := NewSurface(target)
	if err != nil {
		return nil, &ShapeError{"target", err}
	}
	return MatchSurfaces(ctx, from, to, options)
}

// MatchSurfaces is [Match] for shapes whose preparation is kept.
func MatchSurfaces(ctx context.Context, source, target *Surface, options Options) (result *Result, err error) {
	defer work.Catch(&err)
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options = options.withDefaults()
	if err := options.checkVertices(source.shape, target.shape); err != nil {
		return nil, err
	}
	r := &run{Options: options}
	r.begin(StagePrepare)
	r.source, r.target = prepareBoth(ctx, source, target, options)
	if err := r.source.check("source"); err != nil {
		return nil, err
	}
	if err := r.target.check("target"); err != nil {
		return nil, err
	}
	if options.Preset == Paper {
		return r.paper(ctx)
	}
	return r.auto(ctx)
}

// party is one of a match's two shapes, at the scale of that match.
type party struct {
	*surface.Surface
	owner *Surface
}

// prepareBoth gives each shape unit area or, for a partial match, the larger one.
func prepareBoth(ctx context.Context, source, target *Surface, options Options) (a, b party) {
	a, b = work.Both(ctx, source, target, func(s *Surface) party { return party{s.prepared(ctx, options), s} })
	if options.Partial {
		unit := max(a.Frame.Unit, b.Frame.Unit)
		a, b = a.inUnit(unit), b.inUnit(unit)
	}
	return a, b
}

func (p party) inUnit(unit float64) party {
	if factor := p.Frame.Unit / unit; factor != 1 {
		return party{p.owner.scaled.Get(variant{p.Surface, factor}, func() *surface.Surface { return p.Scaled(factor) }), p.owner}
	}
	return p
}

func (p party) check(role string) error {
	switch {
	case p.Len() < fewestVertices:
		return &ShapeError{role, fmt.Errorf("too few points: it has %d distinct usable ones, and a match needs %d", p.Len(), fewestVertices)}
	case len(p.Triangles) == 0:
		return &ShapeError{role, fmt.Errorf("its %d points lie on a line, not on a surface", p.Len())}
	case p.Area < 1e-4:
		return &ShapeError{role, fmt.Errorf("it has %.2g of the other shape's area; a partial match needs both in the same units", p.Area)}
	}
	return nil
}

// Distortion returns the local distortion of any map, as [Step] has it. Of the options it
// reads Preset, Partial, Points and TestRing.
func Distortion(source, target *Surface, mapping []int32, options Options) ([]float32, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if err := checkMap("the map", mapping, source.shape, target.shape); err != nil {
		return nil, err
	}
	ctx := context.Background()
	r := run{Options: options.withDefaults()}
	r.source, r.target = prepareBoth(ctx, source, target, r.Options)
	return r.fileValues(r.gauge().Measure(ctx, r.innerMap(mapping))), nil
}
