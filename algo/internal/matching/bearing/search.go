package bearing

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// searching tunes [Extender.Search], a random sample consensus (Fischler and Bolles, 1981).
var searching = struct {
	// keys is the number of nodes that a guess places.
	keys int
	// shortlists are how many guesses, for each one wanted, are improved in each pass.
	shortlists []int
	// A guess's first link is the best of one node in this many, and its second of twice as many.
	oneIn int
	// apart is the distance at which one key makes two guesses distinct: it may be a swapped leg.
	apart float32
}{keys: 24, shortlists: []int{8, 3}, oneIn: 10, apart: 0.25}

// Search makes a number of guesses, each of which places a few evenly spread source nodes after the
// given links, and returns the best distinct ones.
func (e *Extender) Search(ctx context.Context, given []Link, trials, wanted int) []Guess {
	s := search{locator: e.forward, given: given, keys: linalg.Iota(min(searching.keys, e.forward.from.Nodes))}
	return s.run(ctx, trials, wanted)
}

// Guess places a few evenly spread key nodes of the source.
type Guess struct {
	// Drawn has the keys in the order in which they were first placed. Links has any given links, and
	// then the keys where they settled.
	Drawn, Links []Link
	cost         float32
}

// search makes guesses from many random beginnings and returns the best distinct ones.
type search struct {
	*locator
	given []Link
	keys  []int32
}

func (s *search) run(ctx context.Context, trials, wanted int) []Guess {
	guesses := make([]Guess, trials)
	work.EachWith(ctx, trials, 16, func() func(int) {
		placer := s.placer()
		return func(trial int) { guesses[trial] = s.attempt(placer, rand.New(rand.NewPCG(uint64(trial), 1))) }
	})
	for _, times := range searching.shortlists {
		guesses = s.distinct(guesses, times*wanted)
		work.EachWith(ctx, len(guesses), 4, func() func(int) {
			placer := s.placer()
			return func(k int) {
				placer.settle(&guesses[k], len(s.given))
				placer.settle(&guesses[k], len(s.given))
			}
		})
	}
	return s.distinct(guesses, wanted)
}

// attempt draws the first two links among the plausible ones, and adds each further key where it fits best.
func (s *search) attempt(placer *placer, random *rand.Rand) Guess {
	g := Guess{Links: append(make([]Link, 0, len(s.given)+len(s.keys)), s.given...)}
	order := linalg.Iota(len(s.keys))
	for k := range 2 {
		// Early keys are the tips, which have the fewest look-alikes.
		u := random.Float64()
		pick := k + int(u*u*float64(len(order)-k))
		order[k], order[pick] = order[pick], order[k]
	}
	for _, k := range order {
		key := s.keys[k]
		if len(g.Links) >= 2 {
			place, cost := placer.place(key, g.Links)
			g.Links, g.cost = append(g.Links, Link{key, place}), g.cost+cost
			continue
		}
		costs, _ := placer.costs(key, g.Links)
		best := random.IntN(len(costs))
		for range len(costs) / searching.oneIn * (1 + len(g.Links)) {
			if j := random.IntN(len(costs)); costs[j] < costs[best] {
				best = j
			}
		}
		g.Links = append(g.Links, Link{key, int32(best)})
	}
	g.Drawn = slices.Clone(g.Links[len(s.given):])
	for place, k := range order {
		g.Links[len(s.given)+int(k)] = g.Drawn[place]
	}
	return g
}

// settle moves each key to its best place given all the others.
func (p *placer) settle(g *Guess, fixed int) {
	g.cost = 0
	for k := fixed; k < len(g.Links); k++ {
		place, cost := p.place(g.Links[k].From, g.Links)
		g.Links[k].To, g.cost = place, g.cost+cost
	}
}

// distinct returns the cheapest guesses that differ from all cheaper ones.
func (s *search) distinct(guesses []Guess, wanted int) (kept []Guess) {
	slices.SortStableFunc(guesses, func(a, b Guess) int { return cmp.Compare(a.cost, b.cost) })
	for _, g := range guesses {
		same := func(other Guess) bool {
			for k, l := range g.Links {
				if s.to.Distance(l.To, other.Links[k].To) > searching.apart {
					return false
				}
			}
			return true
		}
		if len(kept) < wanted && !slices.ContainsFunc(kept, same) {
			kept = append(kept, g)
		}
	}
	return kept
}

// MirrorGain returns how much better a number of guesses place the source's mirror image than the source,
// as the logarithm of the ratio of their least costs. It reads only what a pose leaves alone, so it is
// near 0 for a symmetric body.
func (e *Extender) MirrorGain(ctx context.Context, given []Link, trials int) float64 {
	mirrored := *e.forward
	mirrored.sense = -1
	direct, reflected := work.Both(ctx, e.forward, &mirrored, func(l *locator) float64 {
		s := search{locator: l, given: given, keys: linalg.Iota(min(searching.keys, l.from.Nodes))}
		return max(float64(s.run(ctx, trials, 2)[0].cost), 1e-6)
	})
	return math.Log(direct / reflected)
}
