package seed

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/work"
)

// guess places a few evenly spread key nodes of the source, after any given links.
type guess struct {
	links []link
	cost  float32
}

// search makes guesses from many random beginnings and returns the best distinct ones.
type search struct {
	*locator
	given []link
	keys  []int32
}

func (s *search) run(ctx context.Context, trials, wanted int) []guess {
	guesses := make([]guess, trials)
	work.EachWith(ctx, trials, 16, func() func(int) {
		scout := s.scout()
		return func(trial int) { guesses[trial] = s.attempt(scout, rand.New(rand.NewPCG(uint64(trial), 1))) }
	})
	for _, keep := range []int{8 * wanted, 3 * wanted} {
		guesses = s.distinct(guesses, keep)
		work.EachWith(ctx, len(guesses), 4, func() func(int) {
			scout := s.scout()
			return func(k int) {
				scout.settle(&guesses[k], len(s.given))
				scout.settle(&guesses[k], len(s.given))
			}
		})
	}
	return s.distinct(guesses, wanted)
}

// attempt draws the first two links among the plausible ones, and adds each further key where it fits best.
func (s *search) attempt(scout *scout, random *rand.Rand) guess {
	g := guess{links: append(make([]link, 0, len(s.given)+len(s.keys)), s.given...)}
	order := linalg.Iota(len(s.keys))
	for k := range 2 {
		// Early keys are the tips, which have the fewest look-alikes.
		u := random.Float64()
		pick := k + int(u*u*float64(len(order)-k))
		order[k], order[pick] = order[pick], order[k]
	}
	for _, k := range order {
		key := s.keys[k]
		if len(g.links) >= 2 {
			place, cost := scout.place(key, g.links)
			g.links, g.cost = append(g.links, link{key, place}), g.cost+cost
			continue
		}
		costs, _ := scout.costs(key, g.links)
		best := random.IntN(len(costs))
		for range len(costs) / 10 * (1 + len(g.links)) { // the best of a tenth, then of a fifth
			if j := random.IntN(len(costs)); costs[j] < costs[best] {
				best = j
			}
		}
		g.links = append(g.links, link{key, int32(best)})
	}
	drawn := slices.Clone(g.links[len(s.given):])
	for place, k := range order {
		g.links[len(s.given)+int(k)] = drawn[place]
	}
	return g
}

// settle moves each key to its best place given all the others.
func (s *scout) settle(g *guess, fixed int) {
	g.cost = 0
	for k := fixed; k < len(g.links); k++ {
		place, cost := s.place(g.links[k].from, g.links)
		g.links[k].to, g.cost = place, g.cost+cost
	}
}

// distinct returns the cheapest guesses that differ from all cheaper ones.
func (s *search) distinct(guesses []guess, wanted int) (kept []guess) {
	slices.SortStableFunc(guesses, func(a, b guess) int { return cmp.Compare(a.cost, b.cost) })
	const apart = 0.25 // one key this far off is enough: it may be a swapped leg
	for _, g := range guesses {
		same := func(other guess) bool {
			for k, l := range g.links {
				if s.to.Distance(l.to, other.links[k].to) > apart {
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
