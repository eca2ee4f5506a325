package align

import (
	"context"

	"kedge/algo/internal/proxy"
)

// leg is a number of iterations at one stiffness. Lengths are for shapes of unit area.
type leg struct {
	iterations int
	// reach is the length over which the shapes resist bending to meet their matches.
	reach float64
	// normals and features are the lengths that a unit of difference in either counts as.
	normals, features float64
}

// Schedule is a level and the legs to run on it.
type Schedule struct {
	level func(*proxy.Proxy) *proxy.Level
	legs  []leg
}

func coarse(p *proxy.Proxy) *proxy.Level { return p.Coarse }
func mid(p *proxy.Proxy) *proxy.Level    { return p.Mid }
func fine(p *proxy.Proxy) *proxy.Level   { return p.Fine }

var (
	coarseShort = leg{iterations: 12, reach: 0.05, normals: 0.07, features: 0.12}
	// CoarseShort is how every hypothesis and variant is aligned, so that their evidence compares.
	CoarseShort = Schedule{coarse, []leg{coarseShort}}
	// CoarseLong lets the limbs finish turning, while iterations are cheap.
	CoarseLong = Schedule{coarse, []leg{{iterations: 16, reach: 0.03, normals: 0.08, features: 0.15}}}
	// MidShort is just enough on the middle level to weigh a hypothesis, or when most is pinned.
	MidShort = Schedule{mid, []leg{
		{iterations: 5, reach: 0.04, normals: 0.035, features: 0.09},
		{iterations: 5, reach: 0.02, normals: 0.035, features: 0.09},
	}}
	// MidLong aligns the middle level.
	MidLong = Schedule{mid, []leg{
		{iterations: 15, reach: 0.04, normals: 0.035, features: 0.09},
		{iterations: 15, reach: 0.02, normals: 0.035, features: 0.09},
	}}
	// FineShort is enough on the finest level to fill in between exact anchors.
	FineShort = Schedule{fine, []leg{{iterations: 3, reach: 0.015, normals: 0.03, features: 0.03}}}
	// FineLong aligns the finest level.
	FineLong = Schedule{fine, []leg{
		{iterations: 5, reach: 0.02, normals: 0.03, features: 0.03},
		{iterations: 5, reach: 0.01, normals: 0.03, features: 0.03},
	}}
)

// Coarsely aligns the coarse levels, from rough maps between their nodes.
func Coarsely(ctx context.Context, pair Pair, forward, backward []int32) *Alignment {
	a := start(ctx, pair, forward, backward)
	a.run(ctx, coarseShort)
	return a
}

// Advanced returns a new alignment that follows a schedule from this one.
func (a *Alignment) Advanced(ctx context.Context, schedule Schedule) *Alignment {
	return a.Repinned(ctx, a.Pair, schedule)
}

// Repinned is [Alignment.Advanced] for a pair that is the same but for its anchors.
func (a *Alignment) Repinned(ctx context.Context, pair Pair, schedule Schedule) *Alignment {
	next := a.on(ctx, pair, schedule.level(pair.Source), schedule.level(pair.Target))
	next.run(ctx, schedule.legs...)
	return next
}
