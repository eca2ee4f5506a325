package region

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// rivalry tunes [Grower.Rivals].
var rivalry = struct {
	// reach is the length along the target from where the alignment has it, within which a node may start.
	reach float32
	// A rival has between fewest and most nodes.
	fewest, most int
	// wanted is the number of rivals that are aligned.
	wanted int
	// bias favours a rival, in factors of e on the misfit, since it has not been aligned yet.
	bias float64
}{reach: 0.2, fewest: 6, most: 60, wanted: 8, bias: 0.1}

// fitsOf returns the placements of a coarse alignment's nodes, each with the misfit of its patch. A
// node that has no counterpart has no image.
func (g *Grower) fitsOf(a *align.Alignment) []Placement {
	from, to := g.source.Coarse, g.target.Mid
	fits := make([]Placement, from.Len())
	for i := range int32(from.Len()) {
		fits[i].Motion = linalg.Motion{Linear: a.Forward.Rotation[i], From: from.Points[i], To: a.Forward.Placed[i]}
		fits[i].Image = to.Descend(a.Forward.Match[i], a.Forward.Placed[i])
		fitted, onTarget := g.place(i, fits[i], 1)
		fits[i].misfit = fitted.misfit
		if !onTarget || a.Forward.Trust[i] == 0 {
			fits[i].Image = -1
		}
	}
	return fits
}

// Rivals returns coarse alignments that each differ from a in one small region, grown from a start,
// whose patches fit better than they do in a: a head that is turned another way, or the other leg.
func (g *Grower) Rivals(ctx context.Context, a *align.Alignment) []*align.Alignment {
	fits, covered := g.fitsOf(a), a.Swapped().MutualMatches()
	starts := slices.DeleteFunc(g.Starts(ctx), func(s Start) bool {
		cell := g.cellOf(&s.Placement)
		isFar := g.target.Table.Distance(cell, a.Forward.Match[s.Node]) > rivalry.reach
		return fits[s.Node].Image < 0 || s.isLike(&fits[s.Node]) || isFar && covered[cell] >= 0
	})
	regions := make([]*Region, len(starts))
	work.EachWith(ctx, len(starts), 8, func() func(int) {
		r := g.newRegion()
		return func(k int) {
			g.trim(g.grow(r, starts[k], rivalry.most), fits)
			if r.score > 0 {
				regions[k], r = r, g.newRegion()
			}
		}
	})
	regions = slices.DeleteFunc(regions, func(r *Region) bool { return r == nil })
	slices.SortStableFunc(regions, func(a, b *Region) int { return cmp.Compare(b.score, a.score) })
	var kept []*Region
	for _, r := range regions {
		if len(kept) < rivalry.wanted && !slices.ContainsFunc(kept, r.isMostlyIn) {
			kept = append(kept, r)
		}
	}
	rivals := make([]*align.Alignment, len(kept))
	work.Each(ctx, len(kept), 1, func(k int) { rivals[k] = align.FromPairs(ctx, a.Pair, g.spliced(kept[k], fits)) })
	return rivals
}

// trim cuts a region back to where it had gained the most on other fits, and makes that gain its score.
func (g *Grower) trim(r *Region, others []Placement) {
	gain, length := 0.0, 0
	r.score = 0
	for k, i := range r.Order {
		if others[i].Image >= 0 && !r.Placed[i].isLike(&others[i]) {
			gain += g.source.Coarse.Mass[i] * (rivalry.bias + math.Log((others[i].misfit+searching.floor)/(r.Placed[i].misfit+searching.floor)))
		}
		if k+1 >= rivalry.fewest && gain > r.score {
			r.score, length = gain, k+1
		}
	}
	for _, i := range r.Order[length:] {
		r.Placed[i].Image = -1
	}
	r.Order = r.Order[:length]
}

// spliced returns a region's pairs, and those of the other fits that keep clear of it on both shapes.
func (g *Grower) spliced(r *Region, others []Placement) [][2]int32 {
	pairs, taken := g.Pairs(r), make([]bool, g.target.Coarse.Len())
	for _, i := range r.Order {
		taken[g.cellOf(&r.Placed[i])] = true
	}
	isPlaced := func(i int32) bool { return r.Placed[i].Image >= 0 }
	for i := range int32(len(others)) {
		if others[i].Image >= 0 && !taken[g.cellOf(&others[i])] && !isPlaced(i) && !slices.ContainsFunc(g.source.Coarse.Graph.Row(i), isPlaced) {
			pairs = append(pairs, [2]int32{g.source.Coarse.Vertices[i], g.target.Mid.Vertices[others[i].Image]})
		}
	}
	return pairs
}
