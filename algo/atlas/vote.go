package atlas

import (
	"cmp"
	"slices"
)

// vote sorts the ways to one shape by whether they agree. Two ways make a cycle of maps: to the shape by one, and back by the other.
type vote struct {
	ways []*way
	// winners are the most ways that agree with one of them, and rivals counts the most that agree among the others.
	winners []*way
	rivals  int
}

// agree reports whether the cycle of two ways closes.
func (b *builder) agree(p, q *way) bool {
	disputed, shared, reach := 0.0, 0.0, tuning.apart*(p.size+q.size)/2
	for v, area := range b.areas {
		// Parts end at somewhat different places, and a partner may lack what the shape has.
		if !p.at[v].IsFinite() || !q.at[v].IsFinite() {
			continue
		}
		if shared += area; p.at[v].Dist2(q.at[v]) > reach*reach {
			disputed += area
		}
	}
	return p.mirrored == q.mirrored && disputed < tuning.disputed*shared
}

func (b *builder) vote(ways []*way) vote {
	agreeing := each(ways, func(w *way) []*way { return []*way{w} })
	for i, p := range ways {
		for j, q := range ways[:i] {
			if b.agree(p, q) {
				agreeing[i], agreeing[j] = append(agreeing[i], q), append(agreeing[j], p)
			}
		}
	}
	confidence := func(group []*way) (sum float64) {
		for _, w := range group {
			sum += w.overall
		}
		return sum
	}
	v := vote{ways: ways}
	if len(ways) == 0 {
		return v
	}
	v.winners = slices.MaxFunc(agreeing, func(p, q []*way) int {
		return cmp.Or(cmp.Compare(len(p), len(q)), cmp.Compare(confidence(p), confidence(q)))
	})
	for _, group := range agreeing {
		if !v.isWinner(group[0]) {
			v.rivals = max(v.rivals, len(slices.DeleteFunc(slices.Clone(group), v.isWinner)))
		}
	}
	return v
}

func (v vote) isWinner(w *way) bool { return slices.Contains(v.winners, w) }

// isConfirmed reports whether a cycle has closed, and no other that disputes it has as many ways.
func (v vote) isConfirmed() bool { return len(v.winners) >= 2 && len(v.winners) > v.rivals }

// wanted returns how many more ways would settle the vote if they all agreed with the winners.
func (v vote) wanted() int {
	return min(max(tuning.ways-len(v.winners), v.rivals+tuning.lead-len(v.winners)), tuning.mostWays-len(v.ways))
}
