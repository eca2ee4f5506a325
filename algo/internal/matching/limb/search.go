package limb

import (
	"context"
	"slices"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/work"
)

// Search offers other ways to lay the source's limbs on the target.
type Search struct {
	source, target *proxy.Proxy
	// Limbs are the source's.
	Limbs []Limb
	grid  work.Cache[struct{}, *grid]
}

// NewSearch prepares for two shapes.
func NewSearch(source, target *proxy.Proxy) *Search {
	return &Search{source: source, target: target, Limbs: Find(source)}
}

// Variants returns coarse alignments in which some limbs lie otherwise than in a. A glued source has no limbs to swing.
func (s *Search) Variants(ctx context.Context, a *align.Alignment) []*align.Alignment {
	if a.Pair.SourceIsGlued {
		return nil
	}
	cells := s.grid.Get(struct{}{}, func() *grid { return newGrid(s.target.Mid.Points, swinging.cell) })
	worth := worthOf(a)
	offers := make([][]offer, len(s.Limbs))
	work.Each(ctx, len(s.Limbs), 1, func(k int) {
		swing := swing{a.Pair, cells, &s.Limbs[k], slices.Clone(worth)}
		offers[k] = swing.offers(a)
	})
	// Offers that keep out of each other's way share a variant, since a fusion weighs each region by itself.
	var groups [][]offer
	for _, o := range slices.Concat(offers...) {
		k := slices.IndexFunc(groups, func(group []offer) bool { return !slices.ContainsFunc(group, o.meets) })
		if k < 0 {
			k, groups = len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], o)
	}
	variants := make([]*align.Alignment, len(groups))
	work.Each(ctx, len(groups), 1, func(k int) { variants[k] = align.FromPairs(ctx, a.Pair, spliced(a, groups[k])) })
	return variants
}

// worthOf returns, for each middle node of the target, how much it wants another match.
func worthOf(a *align.Alignment) []float64 {
	evidence, to := a.Swapped().NodeEvidence(), a.Pair.Target
	misfits := make([]float64, len(evidence))
	for j := range evidence {
		misfits[j] = evidence[j].Mean(align.Misfit)
	}
	usual := slices.Sorted(slices.Values(misfits))[len(misfits)/2] + 1e-9
	worth := make([]float64, to.Mid.Len())
	for j := range worth {
		ratio := misfits[to.Coarse.CellOf(to.Mid, int32(j))] / usual
		worth[j] = min(1, swinging.explained*ratio*ratio)
	}
	return worth
}

// departs reports whether a chain lays any segment elsewhere than the alignment does.
func (s *swing) departs(a *align.Alignment, c chain) bool {
	from := s.pair.Source
	for k, seg := range s.limb.segments {
		sum := 0.0
		for _, i := range seg.samples {
			p := from.Mid.Points[i]
			sum += c.motions[k+1].Apply(p).Dist(a.Forward.Carry(from.Coarse.CellOf(from.Mid, i), p))
		}
		if sum > swinging.departure*float64(len(seg.samples)) {
			return true
		}
	}
	return false
}

// offer is one way to lay a limb, as pairs of a source and a target vertex.
type offer struct {
	limb  *Limb
	pairs [][2]int32
	// touched marks the target's coarse nodes that the limb comes to or leaves.
	touched []bool
}

func (o offer) meets(other offer) bool {
	shared := 0
	for j, isTouched := range o.touched {
		if isTouched && other.touched[j] {
			shared++
		}
	}
	return o.limb == other.limb || shared > 1 // neighbouring limbs share a node at their roots
}

// offerOf returns what a chain lays together.
func (s *swing) offerOf(a *align.Alignment, c chain) offer {
	from, to, o := s.pair.Source.Mid, s.pair.Target.Mid, offer{limb: s.limb, touched: make([]bool, s.pair.Target.Coarse.Len())}
	for k, seg := range s.limb.segments {
		for _, i := range seg.nodes {
			j, fit, _ := s.lay(&c.motions[k+1], i, swinging.pairing)
			node := s.pair.Source.Coarse.CellOf(from, i)
			if a.Forward.Trust[node] > 0 {
				o.touched[a.Forward.Match[node]] = true
			}
			if fit > 0 {
				o.touched[s.pair.Target.Coarse.CellOf(to, j)] = true
				o.pairs = append(o.pairs, [2]int32{from.Vertices[i], to.Vertices[j]})
			}
		}
	}
	return o
}

// spliced returns the pairs of some offers, and those of the alignment that they leave alone.
func spliced(a *align.Alignment, offers []offer) (pairs [][2]int32) {
	from, to := a.Pair.Source, a.Pair.Target
	taken := make([]bool, to.Coarse.Len())
	for _, o := range offers {
		pairs = append(pairs, o.pairs...)
	}
	for _, pair := range pairs {
		taken[to.Coarse.Cell[pair[1]]] = true
	}
	for i, j := range a.Forward.TrustedMatches() {
		if j >= 0 && !taken[j] && !slices.ContainsFunc(offers, func(o offer) bool { return o.limb.inside[i] }) {
			pairs = append(pairs, [2]int32{from.Coarse.Vertices[i], to.Mid.Vertices[to.Mid.Descend(j, a.Forward.Placed[i])]})
		}
	}
	return pairs
}
