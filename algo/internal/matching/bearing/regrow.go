package bearing

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
)

// nearLinks is how many placed nodes guide the next one.
const nearLinks = 24

// Regrower offers other ways to place the limbs of a coarse alignment. Distances to far keys hardly
// tell two forelegs apart, or how an arm is turned; growing a limb outward from the trunk does.
type Regrower struct {
	*Extender
	swapped bool
}

// Regrower returns the regrower for the extender's pair.
func (e *Extender) Regrower() Regrower {
	near := &Extender{e.pair, e.forward.with(placing.nearby), e.backward.with(placing.nearby)}
	if e.pair.TargetLeads() {
		return Regrower{near.Swapped(), true}
	}
	return Regrower{near, false}
}

// Regrow keeps the matches of the most central share of the nodes, places the others outward
// from there, each by its nearest placed ones, and aligns the result.
func (r Regrower) Regrow(ctx context.Context, a *align.Alignment, share float64) *align.Alignment {
	if r.swapped {
		return Regrower{Extender: r.Extender}.Regrow(ctx, a.Swapped(), share).Swapped()
	}
	table := r.forward.from
	remoteness := make([]float32, table.Nodes)
	for i := range remoteness {
		for j, distance := range table.From(int32(i)) {
			remoteness[i] += distance * float32(a.Forward.Trust[j])
		}
	}
	order := linalg.Iota(table.Nodes)
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(remoteness[i], remoteness[j]) })

	forward, placer := slices.Clone(a.Forward.Match), r.forward.placer()
	var links []Link
	for k, i := range order {
		if k >= 3 && float64(k) >= share*float64(len(order)) {
			forward[i] = placer.placeByNearest(i, links)
		}
		links = append(links, Link{i, forward[i]})
	}
	backward := make([]int32, r.backward.from.Nodes)
	placer, links = r.backward.placer(), reversed(links)
	for j := range backward {
		backward[j] = placer.placeByNearest(int32(j), links)
	}
	return align.Coarsely(ctx, r.pair, forward, backward)
}

// placeByNearest places a node by the few links that are nearest to it.
func (p *placer) placeByNearest(node int32, links []Link) int32 {
	var buffer [nearLinks]Link
	distance, near := p.from.From(node), buffer[:0]
	for _, l := range links {
		if len(near) < nearLinks {
			near = append(near, l)
		} else if distance[l.From] >= distance[near[nearLinks-1].From] {
			continue
		}
		k := len(near) - 1
		for ; k > 0 && distance[near[k-1].From] > distance[l.From]; k-- {
			near[k] = near[k-1]
		}
		near[k] = l
	}
	place, _ := p.place(node, near)
	return place
}
