package region

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/numeric/work"
)

// searching tunes [Grower.Starts] and [Grower.Search].
var searching = struct {
	// targetShare is the share of the target's middle nodes on which a start may lie.
	targetShare float64
	// candidates is how many places are looked at for each node, and starts how many are kept once those alike are dropped.
	candidates, starts int
	// Two placements count as one within the length samePlace, and with a trace above sameTurn.
	samePlace, sameTurn float64
	// trial is the number of nodes on which a start is tried.
	trial int
	// Regions grow in batches of a fixed size. A start that lies in repeats earlier ones is passed over.
	batch, repeats int
	// A region is dropped if it puts the share alike of its nodes where a better one does.
	alike float64
	// floor is added to every misfit before they are compared, and refusal is the cost of a node that
	// finds no place, in factors of e on the misfit.
	floor, refusal float64
	// detour is the factor by which a start's distances to a landmark may differ.
	detour float32
}{
	targetShare: 0.6, candidates: 32, starts: 4, samePlace: 0.06, sameTurn: 2.3, trial: 12,
	batch: 16, repeats: 3, alike: 0.7, floor: 0.005, refusal: 1.5, detour: 1.5,
}

// Search tries each start on a few nodes, grows about a number of the most promising in full, and
// returns the best distinct regions, at most wanted.
func (g *Grower) Search(ctx context.Context, starts []Start, growths, wanted int) (kept []*Region) {
	starts = slices.Clone(starts)
	work.EachWith(ctx, len(starts), 32, func() func(int) {
		r := g.newRegion()
		return func(k int) { starts[k].promise = g.grow(r, starts[k], searching.trial).score }
	})
	slices.SortStableFunc(starts, func(a, b Start) int { return cmp.Compare(b.promise, a.promise) })
	var regions []*Region
	for len(starts) > 0 && len(regions) < growths {
		var batch []Start
		for ; len(starts) > 0 && len(batch) < searching.batch; starts = starts[1:] {
			if g.repeats(starts[0], regions) < searching.repeats {
				batch = append(batch, starts[0])
			}
		}
		grown := make([]*Region, len(batch))
		work.Each(ctx, len(batch), 1, func(k int) { grown[k] = g.grow(g.newRegion(), batch[k], math.MaxInt) })
		regions = append(regions, grown...)
	}
	g.rescore(regions)
	slices.SortStableFunc(regions, func(a, b *Region) int { return cmp.Compare(b.score, a.score) })
	for _, r := range regions {
		if len(kept) < wanted && len(r.Order) > 2 && !slices.ContainsFunc(kept, r.isMostlyIn) {
			kept = append(kept, r)
		}
	}
	return kept
}

func (p *Placement) isLike(other *Placement) bool {
	return other.Image >= 0 && p.Motion.To.Dist(other.Motion.To) < searching.samePlace && p.Motion.Linear.Dot(&other.Motion.Linear) > searching.sameTurn
}

// repeats counts the regions that contain a start.
func (g *Grower) repeats(s Start, regions []*Region) (count int) {
	for _, r := range regions {
		if s.isLike(&r.Placed[s.Node]) {
			count++
		}
	}
	return count
}

func (r *Region) isMostlyIn(other *Region) bool {
	same := 0.0
	for _, node := range r.Order {
		if other.Placed[node].Image >= 0 && r.Placed[node].Motion.To.Dist(other.Placed[node].Motion.To) < searching.samePlace {
			same++
		}
	}
	return same > searching.alike*float64(len(r.Order))
}

// rescore weighs each fit against the usual fit of its two nodes, since a plain patch fits anywhere.
// Only the first node on a place gains by it.
func (g *Grower) rescore(regions []*Region) {
	type mean struct{ sum, count float64 }
	here, there := make([]mean, g.source.Coarse.Len()), make([]mean, g.target.Coarse.Len())
	for _, r := range regions {
		for _, i := range r.Order {
			x, j := math.Log(r.Placed[i].misfit+searching.floor), g.cellOf(&r.Placed[i])
			here[i], there[j] = mean{here[i].sum + x, here[i].count + 1}, mean{there[j].sum + x, there[j].count + 1}
		}
	}
	for _, r := range regions {
		r.score = -searching.refusal * r.refused
		for _, i := range r.Order {
			j := g.cellOf(&r.Placed[i])
			gain := (here[i].sum/here[i].count+there[j].sum/there[j].count)/2 - math.Log(r.Placed[i].misfit+searching.floor)
			if gain < 0 || r.holder[j] == i {
				r.score += g.source.Coarse.Mass[i] * gain
			}
		}
	}
}
