// Package seed finds the first map: from SHOT descriptors where the shapes sample the surface
// alike, and from a global search among hypotheses where they need not.
package seed

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/tune"
	"kedge/algo/internal/work"
)

// Hypothesis is one way to lay the source on the target, aligned on the coarse level.
type Hypothesis struct {
	*align.Alignment
	Evidence Evidence
	Cost     float64
}

// Global returns distinct hypotheses, best first. All of them respect the pair's pins.
func Global(ctx context.Context, pair align.Pair) []Hypothesis {
	if pair.TargetIsCut && pair.Source.Surface.Area > pair.Target.Surface.Area {
		// Keys must have counterparts, so they are taken from the smaller shape.
		hypotheses := Global(ctx, pair.Swapped())
		for k := range hypotheses {
			hypotheses[k].Alignment = hypotheses[k].Swapped()
		}
		return hypotheses
	}
	e := newExtender(ctx, pair)
	s := search{locator: e.forward, given: coarseLinks(pair, pair.Pinned), keys: linalg.Iota(min(int(tune.F("keys", 24)), pair.Source.Coarse.Len()))}
	guesses := s.run(ctx, int(tune.F("trials", 1500)), int(tune.F("hyps", 12)))
	hypotheses := make([]Hypothesis, len(guesses))
	work.Each(ctx, len(guesses), 1, func(k int) {
		hypotheses[k] = e.extend(ctx, guesses[k].links)
		hypotheses[k].Evidence.Guess = float64(guesses[k].cost)
	})
	slices.SortStableFunc(hypotheses, func(a, b Hypothesis) int { return cmp.Compare(a.Cost, b.Cost) })
	return hypotheses
}

// FromPairs returns the hypothesis that extends pairs of a source and a target vertex.
func FromPairs(ctx context.Context, pair align.Pair, pairs [][2]int32) Hypothesis {
	return newExtender(ctx, pair).extend(ctx, coarseLinks(pair, pairs))
}

// mostLinks bounds the links that guide a placement; they are spread as the nodes are.
const mostLinks = 64

func coarseLinks(pair align.Pair, pairs [][2]int32) (links []link) {
	image := linalg.Filled(pair.Source.Coarse.Len(), int32(-1))
	for _, p := range pairs {
		if node := pair.Source.Coarse.Cell[p[0]]; image[node] < 0 || pair.Source.Coarse.Vertices[node] == p[0] {
			image[node] = pair.Target.Coarse.Cell[p[1]]
		}
	}
	for node, to := range image {
		if to >= 0 && len(links) < mostLinks {
			links = append(links, link{int32(node), to})
		}
	}
	return links
}

// extender turns a few links into an aligned and weighed hypothesis.
type extender struct {
	pair              align.Pair
	forward, backward *locator
}

func newExtender(ctx context.Context, pair align.Pair) extender {
	e := extender{pair: pair}
	e.forward, e.backward = work.Both(ctx, pair, pair.Swapped(), func(p align.Pair) *locator {
		return newLocator(p.Source, p.Target, p.SourceIsCut, p.TargetIsCut)
	})
	return e
}

func (e extender) extend(ctx context.Context, links []link) Hypothesis {
	forward, backward := e.forward.scout().placeAll(links), e.backward.scout().placeAll(reversed(links))
	r, n, f, it := tune.F("cr", 0.1), tune.F("cn", 0.04), tune.F("cf", 0.05), int(tune.F("cit", 4))
	a := align.Start(ctx, e.pair, e.pair.Source.Coarse, e.pair.Target.Coarse, forward, backward, tune.F("cr0", 0.07))
	a.Run(ctx, align.Stage{Reach: r, Iterations: it, Normals: n, Features: f}, align.Stage{Reach: r / 2, Iterations: it, Normals: n, Features: f})
	evidence := Weigh(a)
	return Hypothesis{a, evidence, evidence.Cost()}
}
