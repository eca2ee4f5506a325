package bearing

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
)

// mostLinks bounds the given links that guide a placement; they are spread as the nodes are.
const mostLinks = 64

// Extender turns a few links into an alignment of the whole pair. It is safe for concurrent use.
type Extender struct {
	pair              align.Pair
	forward, backward *locator
}

// NewExtender prepares for a pair, at a cost in proportion to the product of its coarse nodes.
func NewExtender(ctx context.Context, pair align.Pair) *Extender {
	e := &Extender{pair: pair}
	e.forward, e.backward = newLocators(ctx, pair)
	return e
}

// Swapped returns the extender for the swapped pair.
func (e *Extender) Swapped() *Extender { return &Extender{e.pair.Swapped(), e.backward, e.forward} }

// For returns the extender for a pair of the same shapes, with other landmarks or anchors.
func (e *Extender) For(pair align.Pair) *Extender { return &Extender{pair, e.forward, e.backward} }

// Pair returns the pair that the extender aligns.
func (e *Extender) Pair() align.Pair { return e.pair }

// Links returns evenly spread links for pairs of a source and a target vertex.
func (e *Extender) Links(pairs [][2]int32) (links []Link) {
	from, to := e.pair.Source.Coarse, e.pair.Target.Coarse
	image := linalg.Filled(from.Len(), int32(-1))
	for _, p := range pairs {
		node := from.Cell[p[0]]
		if image[node] < 0 || from.Vertices[node] == p[0] {
			image[node] = to.Cell[p[1]]
		}
	}
	for node, j := range image {
		if j >= 0 && len(links) < mostLinks {
			links = append(links, Link{int32(node), j})
		}
	}
	return links
}

// Extend places every node of both shapes by the links, and aligns the result.
func (e *Extender) Extend(ctx context.Context, links []Link) *align.Alignment {
	return align.Coarsely(ctx, e.pair, e.forward.placer().placeAll(links), e.backward.placer().placeAll(reversed(links)))
}

// Pairs undoes [Extender.Links].
func (e *Extender) Pairs(links []Link) (pairs [][2]int32) {
	for _, l := range links {
		pairs = append(pairs, [2]int32{e.pair.Source.Coarse.Vertices[l.From], e.pair.Target.Coarse.Vertices[l.To]})
	}
	return pairs
}
