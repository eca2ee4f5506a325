// Package proxy samples a surface evenly at three densities, by farthest points (Gonzalez, 1985).
// All global work happens on these levels,
// so it costs the same for any size of mesh and does not see how it was meshed.
package proxy

import (
	"context"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/work"
)

// sampling sets the numbers of nodes. The table's cost grows with the square of the coarse ones.
var sampling = struct {
	// coarse, mid and fine are the nodes on a unit of area.
	coarse, mid, fine float64
	// smallestPart is the fraction, 1 in this many, of those that even the smallest shape gets.
	smallestPart float64
}{coarse: 480, mid: 1800, fine: 6000, smallestPart: 30}

// Proxy is a surface with its levels. It is never changed once made.
type Proxy struct {
	Surface           *surface.Surface
	Coarse, Mid, Fine *Level
	// Table relates every two coarse nodes.
	Table *Table
}

// New samples a surface. density multiplies the number of nodes per unit of area.
func New(ctx context.Context, s *surface.Surface, density float64) *Proxy {
	outermost := int32(0)
	for v, p := range s.Points {
		if p.Dot(p) > s.Points[outermost].Dot(s.Points[outermost]) {
			outermost = int32(v)
		}
	}
	nodes := func(perArea float64) int { return int(max(perArea*density*s.Area, perArea/sampling.smallestPart)) }
	samplings := geodesic.Farthest(ctx, s.Graph, outermost, nodes(sampling.coarse), nodes(sampling.mid), nodes(sampling.fine))
	var levels [3]*Level
	work.Each(ctx, 3, 1, func(k int) { levels[2-k] = newLevel(ctx, s, samplings[2-k]) })
	p := &Proxy{Surface: s, Coarse: levels[0], Mid: levels[1], Fine: levels[2]}
	p.Fine.Features = curvatureFeatures(ctx, p.Fine)
	p.Mid.Features, p.Coarse.Features = averageFeatures(p.Fine, p.Mid), averageFeatures(p.Fine, p.Coarse)
	p.Table = newTable(ctx, p.Mid, p.Coarse.Len())
	return p
}
