// Package mend improves an alignment that is the right way round, by trying other ways to lay its
// parts and keeping those with the better evidence.
package mend

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/limb"
	"kedge/algo/internal/work"
)

// mending tunes the effort.
var mending = struct {
	// passes bounds the times that all parts are tried. They stop sooner once a pass leaves more
	// than the share settled of the cost.
	passes  int
	settled float64
	// twists are the angles, in radians, by which limbs are turned.
	twists []float64
}{passes: 4, settled: 0.97, twists: []float64{-1.7, 1.7}}

// Parts returns a coarse alignment with the best of the ways to swing each shape's limbs, and of
// the regions that fit better elsewhere.
func (k *Kit) Parts(ctx context.Context, a *align.Alignment) *align.Alignment {
	forward, backward := work.Both(ctx, a.Pair, a.Pair.Swapped(), k.swinger)
	ground, cost := k.Ground(a.Pair), a.Cost()
	for range mending.passes {
		variants := forward.Variants(ctx, a)
		for _, v := range backward.Variants(ctx, a.Swapped()) {
			variants = append(variants, v.Swapped())
		}
		a = a.Fused(ctx, slices.Concat(variants, ground.Rivals(ctx, a))...)
		before := cost
		cost = a.Cost()
		if cost > mending.settled*before {
			break
		}
	}
	return a
}

// Twists carries a coarse alignment to the middle level, with each limb turned about its axis as
// fits best. Only that level shows a thumb or an elbow.
func (k *Kit) Twists(ctx context.Context, a *align.Alignment) *align.Alignment {
	if a.Pair.SourceIsGlued {
		return k.Twists(ctx, a.Swapped()).Swapped()
	}
	limbs, twists := k.SourceLimbs(a.Pair), mending.twists
	if len(limbs) == 0 {
		twists = nil
	}
	variants := make([]*align.Alignment, 1+len(twists))
	work.Each(ctx, len(variants), 1, func(n int) {
		variants[n] = a
		if n > 0 {
			variants[n] = limb.Twisted(ctx, a, limbs, twists[n-1])
		}
		variants[n] = variants[n].Advanced(ctx, align.CoarseLong).Advanced(ctx, align.MidShort)
	})
	return variants[0].Fused(ctx, variants[1:]...)
}

// Limbs is one quick pass of [Kit.Parts], over the source's limbs alone.
func (k *Kit) Limbs(ctx context.Context, a *align.Alignment) *align.Alignment {
	return a.Fused(ctx, k.swinger(a.Pair).FewVariants(ctx, a)...)
}
