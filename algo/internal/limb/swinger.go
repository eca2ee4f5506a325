package limb

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/work"
)

// Swinger offers other ways to lay the source's limbs on the target.
type Swinger struct {
	pair  align.Pair
	limbs []Limb
	grid  *grid
}

// NewSwinger prepares for a pair. A glued source has no limbs to swing.
func NewSwinger(pair align.Pair) *Swinger {
	if pair.SourceIsGlued {
		return &Swinger{pair: pair}
	}
	return &Swinger{pair, Find(pair.Source), newGrid(pair.Target.Mid.Points, swinging.cell)}
}

// Variants returns coarse alignments that each differ from a in one limb.
func (s *Swinger) Variants(ctx context.Context, a *align.Alignment) []*align.Alignment {
	worth := worthOf(a)
	offers := make([][][][2]int32, len(s.limbs))
	work.Each(ctx, len(s.limbs), 1, func(k int) {
		swing := swing{s, &s.limbs[k], slices.Clone(worth)}
		offers[k] = swing.offers(a)
	})
	all := slices.DeleteFunc(slices.Concat(offers...), func(pairs [][2]int32) bool { return len(pairs) == 0 })
	variants := make([]*align.Alignment, len(all))
	work.Each(ctx, len(all), 1, func(k int) { variants[k] = align.FromPairs(ctx, a.Pair, all[k]) })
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
func (s swing) departs(a *align.Alignment, c chain) bool {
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

// pairs returns the pairs of vertices that a chain lays together, and those of the alignment that it leaves alone.
func (s swing) pairs(a *align.Alignment, c chain) (pairs [][2]int32) {
	from, to := s.pair.Source, s.pair.Target
	taken := make([]bool, to.Coarse.Len())
	for k, seg := range s.limb.segments {
		for _, i := range seg.nodes {
			j, fit, _ := s.lay(&c.motions[k+1], i, swinging.pairing)
			if fit > 0 {
				pairs, taken[to.Coarse.CellOf(to.Mid, j)] = append(pairs, [2]int32{from.Mid.Vertices[i], to.Mid.Vertices[j]}), true
			}
		}
	}
	for i, j := range a.Forward.TrustedMatches() {
		if j >= 0 && !s.limb.inside[i] && !taken[j] {
			pairs = append(pairs, [2]int32{from.Coarse.Vertices[i], to.Mid.Vertices[to.Mid.Descend(j, a.Forward.Placed[i])]})
		}
	}
	return pairs
}
