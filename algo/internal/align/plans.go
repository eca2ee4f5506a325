package align

import (
	"context"

	"kedge/algo/internal/proxy"
)

// stage is a number of iterations at one stiffness. Lengths are for shapes of unit area.
type stage struct {
	iterations int
	// reach is the length over which the shapes resist bending to meet their matches.
	reach float64
	// normals and features are the lengths that a unit of difference in either counts as.
	normals, features float64
}

// Plan is a level and the stages to run on it.
type Plan struct {
	level  func(*proxy.Proxy) *proxy.Level
	stages []stage
}

func coarse(p *proxy.Proxy) *proxy.Level { return p.Coarse }
func mid(p *proxy.Proxy) *proxy.Level    { return p.Mid }
func fine(p *proxy.Proxy) *proxy.Level   { return p.Fine }

var (
	// rough is how every hypothesis and variant is aligned, so that their evidence compares.
	rough = stage{12, 0.05, 0.07, 0.12}
	// Rough is that stage as a plan.
	Rough = Plan{coarse, []stage{rough}}
	// Settle lets the limbs finish turning, while iterations are cheap.
	Settle = Plan{coarse, []stage{{16, 0.03, 0.08, 0.15}}}
	// Glance is just enough on the middle level to weigh a hypothesis, or when most is pinned.
	Glance = Plan{mid, []stage{{5, 0.04, 0.035, 0.09}, {5, 0.02, 0.035, 0.09}}}
	// Close aligns the middle level.
	Close = Plan{mid, []stage{{15, 0.04, 0.035, 0.09}, {15, 0.02, 0.035, 0.09}}}
	// Touch is enough on the finest level to fill in between exact anchors.
	Touch = Plan{fine, []stage{{3, 0.015, 0.03, 0.03}}}
	// Polish aligns the finest level.
	Polish = Plan{fine, []stage{{5, 0.02, 0.03, 0.03}, {5, 0.01, 0.03, 0.03}}}
)

// Coarsely aligns the coarse levels, from rough maps between their nodes.
func Coarsely(ctx context.Context, pair Pair, forward, backward []int32) *Alignment {
	a := start(ctx, pair, forward, backward)
	a.run(ctx, rough)
	return a
}

// Advanced returns a new alignment that follows a plan from this one. pair is the same but for its pins.
func (a *Alignment) Advanced(ctx context.Context, pair Pair, plan Plan) *Alignment {
	next := a.on(ctx, pair, plan.level(pair.Source), plan.level(pair.Target))
	next.run(ctx, plan.stages...)
	return next
}
