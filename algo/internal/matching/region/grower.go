// Package region grows a correspondence outward from patches that look alike, by rigid fits of
// small, overlapping patches (Besl and McKay, 1992). It reads no long geodesic, so a cut or a
// hidden side harms only its own surroundings.
package region

import (
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Grower grows any number of regions of one shape over another. It is safe for concurrent use.
type Grower struct {
	source, target *proxy.Proxy
	// patches lists, for each coarse node of the source, the middle nodes that are fitted with it, itself first.
	patches linalg.Pattern
	starts  work.Cache[struct{}, []Start]
}

// NewGrower prepares for growing the source over the target.
func NewGrower(source, target *proxy.Proxy) *Grower {
	g := &Grower{source: source, target: target, patches: linalg.Pattern{Start: []int32{0}}}
	search := geodesic.NewSearch(source.Mid.Graph)
	var ball []int32
	for node := range int32(source.Coarse.Len()) {
		ball = search.Ball(node, float32(fitting.radius*source.Coarse.Step), ball)
		count := min(len(ball), fitting.points)
		for k := range count {
			g.patches.Index = append(g.patches.Index, ball[k*len(ball)/count])
		}
		g.patches.Start = append(g.patches.Start, int32(len(g.patches.Index)))
	}
	return g
}
