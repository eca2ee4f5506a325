// Package seed finds the first map: from SHOT descriptors where the shapes sample the surface
// alike, and from a global search among hypotheses where they need not.
package seed

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/work"
)

const (
	// keyCount is the number of nodes that a guess places.
	keyCount = 24
	// mostLinks bounds the given links that guide a placement; they are spread as the nodes are.
	mostLinks = 64
	// Kinship is the Gap below which two hypotheses are the same way round and differ only in limbs.
	Kinship = 0.15
	// closeCall is the ratio of costs below which the coarse level does not decide.
	closeCall     = 1.5
	mostFinalists = 4
)

// Hypothesis is one way to lay the source on the target, aligned on the coarse level.
type Hypothesis struct {
	*align.Alignment
	Cost float64
	// bearings is how badly the keys keep their distances and directions.
	bearings float64
}

// startsFromTarget reports whether the target is the shape whose nodes surely have counterparts.
func startsFromTarget(pair align.Pair) bool {
	return pair.TargetIsCut && (!pair.SourceIsCut || pair.Source.Surface.Area > pair.Target.Surface.Area)
}

// Global returns hypotheses, best first, that all respect the pair's pins. If thorough, close
// calls are decided on a finer level.
func Global(ctx context.Context, pair align.Pair, thorough bool) []Hypothesis {
	if startsFromTarget(pair) {
		hypotheses := Global(ctx, pair.Swapped(), thorough)
		for k := range hypotheses {
			hypotheses[k].Alignment = hypotheses[k].Swapped()
		}
		return hypotheses
	}
	trials, wanted := 1500, 12
	if !thorough {
		trials, wanted = trials/4, 4
	}
	e := newExtender(ctx, pair, farApart)
	s := search{locator: e.forward, given: coarseLinks(pair, pair.Pinned), keys: linalg.Iota(min(keyCount, pair.Source.Coarse.Len()))}
	guesses := s.run(ctx, trials, wanted)
	hypotheses := make([]Hypothesis, len(guesses))
	work.Each(ctx, len(guesses), 1, func(k int) { hypotheses[k] = e.extend(ctx, guesses[k].links) })
	slices.SortStableFunc(hypotheses, ByCost)
	if thorough {
		return runOff(ctx, hypotheses)
	}
	return hypotheses
}

// ByCost orders hypotheses, best first.
func ByCost(a, b Hypothesis) int { return cmp.Compare(a.Cost, b.Cost) }

// FromPairs returns the hypothesis that extends pairs of a source and a target vertex, by geodesic signature.
func FromPairs(ctx context.Context, pair align.Pair, pairs [][2]int32) Hypothesis {
	return newExtender(ctx, pair, farApart).extend(ctx, coarseLinks(pair, pairs))
}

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

func newExtender(ctx context.Context, pair align.Pair, w weights) extender {
	e := extender{pair: pair}
	e.forward, e.backward = work.Both(ctx, pair, pair.Swapped(), func(p align.Pair) *locator { return newLocator(p, w) })
	return e
}

func (e extender) extend(ctx context.Context, links []link) Hypothesis {
	scout := e.forward.scout()
	h := Hypothesis{Alignment: align.Coarsely(ctx, e.pair, scout.placeAll(links), e.backward.scout().placeAll(reversed(links)))}
	var keys guess
	for i, image := range h.Forward.Match {
		if h.Forward.Trust[i] > 0 && len(keys.links) < keyCount {
			keys.links = append(keys.links, link{int32(i), image})
		}
	}
	scout.settle(&keys, 0)
	h.bearings = max(float64(keys.cost), 0)/float64(len(keys.links)+1) + 1e-4
	h.weigh(h.Alignment)
	return h
}

// weigh sets the cost from the hypothesis's alignment on some level. A larger overlap is better.
func (h *Hypothesis) weigh(a *align.Alignment) {
	evidence := a.Evidence()
	h.Cost = min(1e100, evidence.Cost()*math.Sqrt(h.bearings/evidence.Area))
}

// runOff mends the limbs of the best hypotheses that are different ways round, and weighs them
// again on the middle level, which shows hands and faces.
func runOff(ctx context.Context, hypotheses []Hypothesis) []Hypothesis {
	var finalists, rest []Hypothesis
	for _, h := range hypotheses {
		related := func(other Hypothesis) bool { return h.Gap(other) < Kinship }
		if len(finalists) < mostFinalists && h.Cost < closeCall*hypotheses[0].Cost && !slices.ContainsFunc(finalists, related) {
			finalists = append(finalists, h)
		} else {
			rest = append(rest, h)
		}
	}
	if len(finalists) < 2 {
		return hypotheses
	}
	regrower := NewRegrower(ctx, hypotheses[0].Pair)
	work.Each(ctx, len(finalists), 1, func(k int) {
		h := &finalists[k]
		h.Alignment = regrower.Mended(ctx, h.Alignment, h.Kin(rest)...)
		h.weigh(h.Advanced(ctx, h.Pair, align.Glance))
	})
	slices.SortStableFunc(finalists, ByCost)
	// Costs on the two levels differ in scale; the winner ties them together.
	scale := hypotheses[0].Cost / finalists[0].Cost
	for k := range finalists {
		finalists[k].Cost *= scale
	}
	finalists[0].Cost = hypotheses[0].Cost
	all := slices.Concat(finalists, rest)
	slices.SortStableFunc(all, ByCost)
	return all
}

// Kin returns the alignments of those others that are the same way round as h.
func (h Hypothesis) Kin(others []Hypothesis) (kin []*align.Alignment) {
	for _, other := range others {
		if other.Alignment != h.Alignment && h.Gap(other) < Kinship {
			kin = append(kin, other.Alignment)
		}
	}
	return kin
}
