package pipeline

import (
	"context"
	"sync/atomic"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/untangle"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Shape is one of a job's two shapes, at the scale of that job.
type Shape struct {
	*surface.Surface
	Derived *Derived
	// original is the shape whose mirror image this is, or nil.
	original *Shape
}

// Derived keeps what is computed from a shape, alone or with its last target, for its later jobs. The zero value is empty.
type Derived struct {
	scaled    work.Cache[variant, *surface.Surface]
	dense     work.Cache[*surface.Surface, *surface.Surface]
	mirrored  work.Cache[*surface.Surface, Shape]
	proxy     work.Cache[variant, *proxy.Proxy]
	searches  work.Cache[searchesKey, *mend.Searches]
	patches   work.Cache[patchKey, []identical.Patch]
	search    atomic.Pointer[search] // not a cache, so that matches of one source do not wait for each other
	operators work.Cache[variant, *qap.Operators]
	mesh      work.Cache[*surface.Surface, *untangle.Mesh]
	spectrum  work.Cache[variant, linalg.Spectrum]
	symmetric work.Cache[symmetryKey, bool]
}

type symmetryKey struct {
	variant
	without string
}

type searchesKey struct {
	source, target *proxy.Proxy
	without        string
}

// variant keys a quantity by the surface that it comes from and the one parameter that it has.
type variant struct {
	of        *surface.Surface
	parameter float64
}

// Scaled returns the shape, larger by a factor.
func (s Shape) Scaled(factor float64) Shape {
	if factor == 1 {
		return s
	}
	return Shape{Surface: s.Derived.scaled.Get(variant{s.Surface, factor}, func() *surface.Surface { return s.Surface.Scaled(factor) }), Derived: s.Derived}
}

// Dense returns the shape, subdivided if it is coarse.
func (s Shape) Dense(ctx context.Context) Shape {
	if !s.IsCoarse() {
		return s
	}
	return Shape{Surface: s.Derived.dense.Get(s.Surface, func() *surface.Surface { return s.Subdivided(ctx) }), Derived: s.Derived}
}

// Mirrored returns the shape's mirror image.
func (s Shape) Mirrored() Shape {
	if s.original != nil {
		return *s.original
	}
	return s.Derived.mirrored.Get(s.Surface, func() Shape { return Shape{s.Surface.Mirrored(), &Derived{}, &s} })
}

// Mesh returns the shape as the untangling needs it.
func (s Shape) Mesh(ctx context.Context) *untangle.Mesh {
	return s.Derived.mesh.Get(s.Surface, func() *untangle.Mesh { return untangle.NewMesh(ctx, s.Surface) })
}

// Table returns the distances between the shape's coarse nodes, at the usual density.
func (s Shape) Table(ctx context.Context) *proxy.Table { return s.proxy(ctx, 1).Table }

func (s Shape) proxy(ctx context.Context, density float64) *proxy.Proxy {
	return s.Derived.proxy.Get(variant{s.Surface, density}, func() *proxy.Proxy {
		if s.original != nil {
			return s.original.proxy(ctx, density).Mirrored(s.Surface)
		}
		return proxy.New(ctx, s.Surface, density)
	})
}
