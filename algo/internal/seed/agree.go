package seed

import (
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/proxy"
)

// agree reports whether two pairs of vertices are about as far apart on both shapes. A path that
// comes near a cut may have had to go round it, so it may be longer.
func agree(pair align.Pair, a, b [2]int32) bool {
	span := func(p *proxy.Proxy, isCut bool, from, to int32) (least, most float32) {
		i, j := p.Coarse.Cell[from], p.Coarse.Cell[to]
		if most = p.Table.Distance(i, j); isCut {
			return min(most, max(p.Table.ToRim[i]+p.Table.ToRim[j], float32(p.Coarse.Points[i].Dist(p.Coarse.Points[j])))), most
		}
		return most, most
	}
	leastHere, mostHere := span(pair.Source, pair.SourceIsCut, a[0], b[0])
	leastThere, mostThere := span(pair.Target, pair.TargetIsCut, a[1], b[1])
	return max(leastHere-mostThere, leastThere-mostHere) < float32(1.5*pair.Source.Coarse.Step)+0.2*min(mostHere, mostThere)
}

// Consistent returns, in their order, the twins that agree with the pins and with most of each other.
// A patch can have a twin in the wrong place, as a front hoof has in a hind one.
func Consistent(pair align.Pair, twins []Twin) []Twin {
	twins = slices.DeleteFunc(slices.Clone(twins), func(t Twin) bool {
		return slices.ContainsFunc(pair.Pinned, func(pin [2]int32) bool { return !agree(pair, t.Pairs[0], pin) })
	})
	support := make([]int, len(twins))
	count := func(of Twin, change int) {
		for k, t := range twins {
			if agree(pair, t.Pairs[0], of.Pairs[0]) {
				support[k] += change
			}
		}
	}
	for _, t := range twins {
		count(t, 1)
	}
	for len(twins) > 0 && 3*slices.Min(support) < 2*len(twins) {
		worst := slices.Index(support, slices.Min(support))
		count(twins[worst], -1)
		twins, support = slices.Delete(twins, worst, worst+1), slices.Delete(support, worst, worst+1)
	}
	return twins
}

// Decisive reports whether consistent twins, best first, outweigh any other evidence: a few
// that fit very closely do, or many. Decimating two poses of one mesh leaves some loose ones by chance.
func Decisive(twins []Twin) bool {
	const few, closely, many = 3, 0.06, 14
	return len(twins) >= many || len(twins) >= few && twins[few-1].Misfit < closely
}

// Centres returns the middle pair of each twin.
func Centres(twins []Twin) (pairs [][2]int32) {
	for _, t := range twins {
		pairs = append(pairs, t.Pairs[0])
	}
	return pairs
}

// miss returns how far from a target vertex the hypothesis sends a source vertex.
func (h Hypothesis) miss(pair [2]int32) float64 {
	to := h.Pair.Target
	return float64(to.Table.Distance(h.Forward.Match[h.Pair.Source.Coarse.Cell[pair[0]]], to.Coarse.Cell[pair[1]]))
}

// Agreeing returns the twins that are about where the hypothesis puts them.
func (h Hypothesis) Agreeing(twins []Twin) []Twin {
	return slices.DeleteFunc(slices.Clone(twins), func(t Twin) bool { return h.miss(t.Pairs[0]) > Kinship })
}

// Gap returns the mean distance between where two hypotheses send the nodes that both match.
func (h Hypothesis) Gap(other Hypothesis) float64 {
	sum, count := 0.0, 0.0
	for i, image := range h.Forward.Match {
		if h.Forward.Trust[i] > 0 || other.Forward.Trust[i] > 0 {
			sum, count = sum+float64(h.Pair.Target.Table.Distance(image, other.Forward.Match[i])), count+1
		}
	}
	return sum / max(count, 1)
}

// Distinct drops each hypothesis that is the same way round as an earlier one; growth would bring them to the same map.
func Distinct(hypotheses []Hypothesis) (kept []Hypothesis) {
	for _, h := range hypotheses {
		if !slices.ContainsFunc(kept, func(earlier Hypothesis) bool { return h.Gap(earlier) < Kinship }) {
			kept = append(kept, h)
		}
	}
	return kept
}
