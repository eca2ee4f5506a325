package mend

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/bearing"
	"kedge/algo/internal/limb"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/region"
	"kedge/algo/internal/work"
)

// Kit keeps what the searches derive from two shapes alone, in either direction, so that each is
// derived once. The zero value is empty, and it is safe for concurrent use.
type Kit struct {
	extenders work.Memo[sides, *bearing.Extender]
	grounds   work.Memo[[2]*proxy.Proxy, *region.Ground]
	swingers  work.Memo[[2]*proxy.Proxy, *limb.Swinger]
}

type sides struct {
	source, target           *proxy.Proxy
	sourceIsCut, targetIsCut bool
}

// Extender returns the extender for a pair.
func (k *Kit) Extender(ctx context.Context, pair align.Pair) *bearing.Extender {
	if pair.TargetLeads() {
		return k.leadingExtender(ctx, pair.Swapped()).Swapped()
	}
	return k.leadingExtender(ctx, pair)
}

func (k *Kit) leadingExtender(ctx context.Context, pair align.Pair) *bearing.Extender {
	key := sides{pair.Source, pair.Target, pair.SourceIsCut, pair.TargetIsCut}
	return k.extenders.Get(key, func() *bearing.Extender { return bearing.NewExtender(ctx, pair) }).For(pair)
}

// Ground returns the ground for growing a pair's source over its target.
func (k *Kit) Ground(pair align.Pair) *region.Ground {
	return k.grounds.Get([2]*proxy.Proxy{pair.Source, pair.Target}, func() *region.Ground { return region.NewGround(pair.Source, pair.Target) })
}

// SourceLimbs returns the limbs of a pair's source.
func (k *Kit) SourceLimbs(pair align.Pair) []limb.Limb { return k.swinger(pair).Limbs }

func (k *Kit) swinger(pair align.Pair) *limb.Swinger {
	return k.swingers.Get([2]*proxy.Proxy{pair.Source, pair.Target}, func() *limb.Swinger { return limb.NewSwinger(pair.Source, pair.Target) })
}
