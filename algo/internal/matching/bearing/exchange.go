package bearing

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
)

// Exchanged returns a coarse alignment in which two limbs of the source, given by their tips, lie on each other's places.
// The trunk is placed afresh too, up to the length collar from their fork.
func (e *Extender) Exchanged(ctx context.Context, a *align.Alignment, tips [2]int32, collar float32) *align.Alignment {
	table, match := e.forward.from, a.Forward.Match
	images := [2]int32{match[tips[1]], match[tips[0]]}
	links := []Link{{tips[0], images[0]}, {tips[1], images[1]}}
	for key := range int32(min(searching.keys, table.Nodes)) {
		if min(table.Distance(key, tips[0]), table.Distance(key, tips[1])) > table.Distance(tips[0], tips[1])/2+collar {
			links = append(links, Link{key, match[key]})
		}
	}
	forward, backward := e.forward.keeping(tips, images).placer(), e.backward.keeping(images, tips).placer()
	return align.Coarsely(ctx, e.pair, forward.placeAll(links), backward.placeAll(reversed(links)))
}

// keeping returns the locator that keeps each of two limbs off the other's image. Otherwise a bent knee would go back to the bent knee.
func (l *locator) keeping(tips, images [2]int32) *locator {
	c := *l
	c.unlike.Data = slices.Clone(l.unlike.Data)
	for k, tip := range tips {
		forbidden := limbOf(l.to, images[1-k], images[k])
		for _, i := range limbOf(l.from, tip, tips[1-k]) {
			for _, j := range forbidden {
				c.unlike.Row(int(i))[j] = math.MaxFloat32 / 4
			}
		}
	}
	return &c
}

// limbOf returns the nodes that are nearer to a tip than its fork with another is.
func limbOf(table *proxy.Table, tip, other int32) (nodes []int32) {
	for i, distance := range table.From(tip) {
		if distance < table.Distance(tip, other)/2 {
			nodes = append(nodes, int32(i))
		}
	}
	return nodes
}
