package align

import (
	"context"

	"kedge/algo/internal/geometry/proxy"
)

// leg is a number of iterations at one stiffness. Lengths are for shapes of unit area.
type leg struct {
	iterations int
	// Matches are sought over the whole other shape once in searchEvery iterations, if that is not 0.
	// Otherwise they walk downhill, which cannot pass from one finger to the next.
	searchEvery int
	// reach is the length over which the shapes resist bending to meet their matches.
	reach float64
	// normals and features are the lengths that a unit of difference in either counts as.
	normals, features float64
	// scaling is the share of the local difference in size that the deformation takes on.
	scaling float64
}

// Schedule is a level and the legs to run on it.
type Schedule struct {
	level func(*proxy.Proxy) *proxy.Level
	legs  []leg
}

func coarse(p *proxy.Proxy) *proxy.Level { return p.Coarse }
func mid(p *proxy.Proxy) *proxy.Level    { return p.Mid }
func fine(p *proxy.Proxy) *proxy.Level   { return p.Fine }

// times returns the leg with a number of iterations.
func (l leg) times(iterations int) leg {
	l.iterations = iterations
	return l
}

// reaching returns the leg with another reach and scaling.
func (l leg) reaching(reach, scaling float64) leg {
	l.reach, l.scaling = reach, scaling
	return l
}

// scaling is that of every leg in which the shapes' proportions may differ.
const scaling = 0.8

var (
	coarseShort = leg{iterations: 12, searchEvery: 4, reach: 0.05, normals: 0.07, features: 0.12}
	midStiff    = leg{iterations: 5, searchEvery: 4, reach: 0.028, normals: 0.045, features: 0.13, scaling: scaling}
	midLoose    = leg{iterations: 5, searchEvery: 4, reach: 0.014, normals: 0.04, features: 0.12, scaling: scaling}
	fineLong    = leg{iterations: 5, searchEvery: 5, reach: 0.02, normals: 0.035, features: 0.025, scaling: scaling}

	// coarseHealing and midHealing close the seams of a fusion. They weigh as the schedules before them end.
	coarseHealing = Schedule{coarse, []leg{coarseShort.times(6)}}
	midHealing    = Schedule{mid, []leg{midLoose.times(2)}}
	// CoarseShort is how every hypothesis and variant is aligned, so that their evidence compares.
	CoarseShort = Schedule{coarse, []leg{coarseShort}}
	// CoarseStiff lets a rigid pair forget how it has bent, and loosens it slowly.
	CoarseStiff = Schedule{coarse, []leg{coarseShort.reaching(0.3, 0), coarseShort.reaching(0.1, scaling)}}
	// CoarseLong lets the limbs finish turning, while iterations are cheap.
	CoarseLong = Schedule{coarse, []leg{{iterations: 16, searchEvery: 4, reach: 0.03, normals: 0.08, features: 0.15}}}
	// MidShort is just enough on the middle level to weigh a hypothesis, or when most is pinned.
	MidShort = Schedule{mid, []leg{midStiff, midLoose}}
	// MidLong aligns the middle level.
	MidLong = Schedule{mid, []leg{midStiff.times(10), midLoose.times(10)}}
	// MidRigid takes its place for a rigid pair. With its rotations held, that can follow its matches more closely.
	MidRigid = Schedule{mid, []leg{
		{iterations: 10, searchEvery: 4, reach: 0.017, normals: 0.045, features: 0.28, scaling: scaling},
		{iterations: 10, searchEvery: 4, reach: 0.009, normals: 0.04, features: 0.28, scaling: scaling},
	}}
	// FineShort is enough on the finest level to fill in between exact anchors.
	FineShort = Schedule{fine, []leg{{iterations: 3, reach: 0.015, normals: 0.03, features: 0.03, scaling: scaling}}}
	// FineLong aligns the finest level.
	FineLong = Schedule{fine, []leg{fineLong, fineLong.reaching(0.01, scaling)}}
	// FineClose follows it for a rigid pair that started close to its truth. It lets small features draw each other.
	FineClose = Schedule{fine, []leg{fineLong.reaching(0.005, scaling).times(8)}}
)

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
