// Package mend improves an alignment that is the right way round, by trying other ways to lay its
// parts and keeping those with the better evidence.
package mend

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/limb"
	"kedge/algo/internal/region"
	"kedge/algo/internal/work"
)

// mending tunes the effort.
var mending = struct {
	// passes bounds the times that all parts are tried. They stop sooner once a pass leaves more
	// than the share settled of the cost.
	passes  int
	settled float64
	// starts is the number of other places from which each node may grow a rival region.
	starts int
	// twists are the angles, in radians, by which limbs are turned.
	twists []float64
}{passes: 4, settled: 0.97, starts: 4, twists: []float64{-1.7, 1.7}}

// Parts returns a coarse alignment with the best of the ways to swing each shape's limbs, and of
// the regions that fit better elsewhere.
func Parts(ctx context.Context, a *align.Alignment) *align.Alignment {
	forward, backward := work.Both(ctx, a.Pair, a.Pair.Swapped(), limb.NewSwinger)
	ground := region.NewGround(a.Pair.Source, a.Pair.Target)
	starts, cost := ground.Starts(ctx, mending.starts), a.Cost()
	for range mending.passes {
		variants := forward.Variants(ctx, a)
		for _, v := range backward.Variants(ctx, a.Swapped()) {
			variants = append(variants, v.Swapped())
		}
		a = a.Fused(ctx, slices.Concat(variants, ground.Rivals(ctx, a, starts))...)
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
func Twists(ctx context.Context, a *align.Alignment) *align.Alignment {
	if a.Pair.SourceIsGlued {
		return Twists(ctx, a.Swapped()).Swapped()
	}
	limbs, twists := limb.Find(a.Pair.Source), mending.twists
	if len(limbs) == 0 {
		twists = nil
	}
	variants := make([]*align.Alignment, 1+len(twists))
	work.Each(ctx, len(variants), 1, func(k int) {
		variants[k] = a
		if k > 0 {
			variants[k] = limb.Twisted(ctx, a, limbs, twists[k-1])
		}
		variants[k] = variants[k].Advanced(ctx, align.CoarseLong).Advanced(ctx, align.MidShort)
	})
	return variants[0].Fused(ctx, variants[1:]...)
}

// Limbs is one quick pass of [Parts], over the source's limbs alone.
func Limbs(ctx context.Context, a *align.Alignment) *align.Alignment {
	return a.Fused(ctx, limb.NewSwinger(a.Pair).Variants(ctx, a)...)
}
