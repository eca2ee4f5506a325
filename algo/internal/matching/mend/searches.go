package mend

import (
	"context"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/bearing"
	"kedge/algo/internal/matching/limb"
	"kedge/algo/internal/matching/region"
	"kedge/algo/internal/numeric/work"
)

// Searches keeps the searches between two shapes, in either direction, so that each is prepared
// once. The zero value is empty, and it is safe for concurrent use.
type Searches struct {
	// Without names generators that are not to be asked.
	Without []string

	extenders work.Memo[sides, *bearing.Extender]
	growers   work.Memo[[2]*proxy.Proxy, *region.Grower]
	limbs     work.Memo[[2]*proxy.Proxy, *limb.Search]
}

type sides struct {
	source, target           *proxy.Proxy
	sourceIsCut, targetIsCut bool
}

// Extender returns the extender for a pair.
func (s *Searches) Extender(ctx context.Context, pair align.Pair) *bearing.Extender {
	if pair.TargetLeads() {
		return s.leadingExtender(ctx, pair.Swapped()).Swapped()
	}
	return s.leadingExtender(ctx, pair)
}

func (s *Searches) leadingExtender(ctx context.Context, pair align.Pair) *bearing.Extender {
	key := sides{pair.Source, pair.Target, pair.SourceIsCut, pair.TargetIsCut}
	return s.extenders.Get(key, func() *bearing.Extender { return bearing.NewExtender(ctx, pair) }).For(pair)
}

// Grower returns the grower of a pair's source over its target.
func (s *Searches) Grower(pair align.Pair) *region.Grower {
	return s.growers.Get([2]*proxy.Proxy{pair.Source, pair.Target}, func() *region.Grower { return region.NewGrower(pair.Source, pair.Target) })
}

// SourceLimbs returns the limbs of a pair's source.
func (s *Searches) SourceLimbs(pair align.Pair) []limb.Limb { return s.limbSearch(pair).Limbs }

func (s *Searches) limbSearch(pair align.Pair) *limb.Search {
	return s.limbs.Get([2]*proxy.Proxy{pair.Source, pair.Target}, func() *limb.Search { return limb.NewSearch(pair.Source, pair.Target) })
}
