package identical

import (
	"slices"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
)

// agreement tunes which patches are believed.
var agreement = struct {
	// Two patches' distances on the two shapes may differ by this many coarse steps, plus a share of the distance.
	steps float64
	share float32
	// mostMiss is the length by which an alignment may miss a patch that agrees with it.
	mostMiss float64
	// Patches are decisive if there are many, or a few with a misfit below closely. Decimating two
	// poses of one mesh leaves some loose ones by chance.
	few, many int
	closely   float64
}{steps: 1.5, share: 0.2, mostMiss: 0.15, few: 3, many: 14, closely: 0.06}

// agree reports whether two pairs of vertices are about as far apart on both shapes. A path that
// comes near a cut may have had to go round it, so it may be longer.
func agree(pair align.Pair, a, b [2]int32) bool {
	span := func(p *proxy.Proxy, isCut bool, from, to int32) (least, most float32) {
		i, j := p.Coarse.Cell[from], p.Coarse.Cell[to]
		most = p.Table.Distance(i, j)
		if isCut {
			return min(most, max(p.Table.ToRim[i]+p.Table.ToRim[j], float32(p.Coarse.Points[i].Dist(p.Coarse.Points[j])))), most
		}
		return most, most
	}
	leastHere, mostHere := span(pair.Source, pair.SourceIsCut, a[0], b[0])
	leastThere, mostThere := span(pair.Target, pair.TargetIsCut, a[1], b[1])
	return max(leastHere-mostThere, leastThere-mostHere) < float32(agreement.steps*pair.Source.Coarse.Step)+agreement.share*min(mostHere, mostThere)
}

// Consistent returns, in their order, the patches that agree with the landmarks and with most of each other.
// A patch can recur in the wrong place, as a front hoof does in a hind one.
func Consistent(pair align.Pair, patches []Patch) []Patch {
	patches = slices.DeleteFunc(slices.Clone(patches), func(t Patch) bool {
		return slices.ContainsFunc(pair.Landmarks, func(pin [2]int32) bool { return !agree(pair, t.Pairs[0], pin) })
	})
	support := make([]int, len(patches))
	count := func(of Patch, change int) {
		for k, t := range patches {
			if agree(pair, t.Pairs[0], of.Pairs[0]) {
				support[k] += change
			}
		}
	}
	for _, t := range patches {
		count(t, 1)
	}
	for len(patches) > 0 && 3*slices.Min(support) < 2*len(patches) {
		worst := slices.Index(support, slices.Min(support))
		count(patches[worst], -1)
		patches, support = slices.Delete(patches, worst, worst+1), slices.Delete(support, worst, worst+1)
	}
	return patches
}

// Decisive reports whether consistent patches, best first, outweigh any other evidence.
func Decisive(patches []Patch) bool {
	return len(patches) >= agreement.many || len(patches) >= agreement.few && patches[agreement.few-1].Misfit < agreement.closely
}

// Centres returns the middle pair of each patch.
func Centres(patches []Patch) (pairs [][2]int32) {
	for _, t := range patches {
		pairs = append(pairs, t.Pairs[0])
	}
	return pairs
}

// Agrees reports whether a pair of vertices is about where an alignment puts it.
func Agrees(a *align.Alignment, pair [2]int32) bool {
	to := a.Pair.Target
	image := to.Coarse.CellOf(a.Backward.Level, a.Forward.Match[a.Forward.Level.Cell[pair[0]]])
	return float64(to.Table.Distance(image, to.Coarse.Cell[pair[1]])) <= agreement.mostMiss
}

// Agreeing returns the patches whose centres do.
func Agreeing(a *align.Alignment, patches []Patch) []Patch {
	return slices.DeleteFunc(slices.Clone(patches), func(p Patch) bool { return !Agrees(a, p.Pairs[0]) })
}

// PairsOf returns the pairs of each patch.
func PairsOf(patches []Patch) (pairs [][][2]int32) {
	for _, patch := range patches {
		pairs = append(pairs, patch.Pairs)
	}
	return pairs
}
