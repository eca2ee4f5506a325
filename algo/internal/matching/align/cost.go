package align

import (
	"cmp"
	"math"
	"slices"
)

// weighing turns evidence into a cost: a product of powers of the means, so that none needs a unit.
// The exponents were fitted so that the cheapest of many alignments is the truest. Intrinsic evidence
// alone often prefers a body turned half round; curvature tells its front from its back.
type weighing struct {
	exponents [evidenceKinds]float64
	// area is the exponent of the overlap's area. Nearer 0, small overlaps win by fitting closely.
	area float64
	// fusedArea is a further exponent on it in a fusion, where dropping a badly fitting region from
	// the overlap would lower the means too.
	fusedArea float64
}

var (
	// intoWhole is for a pair in which one shape or both are whole, so that the overlap is about known.
	intoWhole = weighing{
		exponents: [evidenceKinds]float64{
			Stretch: 0.2, Bend: 0.5, Tear: 0.2, Misfit: 0.8, Tilt: 0.55, Relief: 0.6, Detour: 0.8,
			Uncovered: 0.1, Ragged: 0.2, Contrast: -0.85, Curving: -0.55, Foreign: 2,
		},
		area: -1.3, fusedArea: -0.5,
	}
	// betweenParts is for two parts. They can always be made to overlap more, by bending.
	betweenParts = weighing{
		exponents: [evidenceKinds]float64{
			Stretch: 0.3, Bend: 0.7, Tear: 0.18, Misfit: 0.8, Tilt: 0.6, Relief: 0.55, Detour: 0.6,
			Ragged: 0.25, Contrast: -1, Curving: -0.6, Foreign: 2,
		},
		area: -1, fusedArea: -0.8,
	}
	// floors are added to the means, so that none is zero.
	floors = [evidenceKinds]float64{
		Stretch: 1e-4, Bend: 1e-4, Tear: 3e-4, Misfit: 1e-4, Tilt: 1e-4, Relief: 1e-4, Detour: 1e-4,
		Uncovered: 3e-3, Ragged: 3e-3, Contrast: 1e-3, Curving: 1e-3, Foreign: 0.02,
	}
)

func (p Pair) weighing() *weighing {
	if p.SourceIsCut && p.TargetIsCut {
		return &betweenParts
	}
	return &intoWhole
}

// cost is positive and finite.
func (w *weighing) cost(e *Evidence) float64 {
	if e.Area < 1e-12 {
		return 1e100
	}
	cost := math.Pow(e.Area, w.area)
	for kind, exponent := range &w.exponents {
		if kind != Foreign || e.Sums[kind] > 0 {
			cost *= math.Pow(max(e.Mean(kind), 0)+floors[kind], exponent)
		}
	}
	return min(cost, 1e100)
}

// Cost weighs an alignment against others of the same pair on the same level. It is positive and finite.
func (a *Alignment) Cost() float64 {
	evidence := a.Evidence()
	return a.Pair.weighing().cost(&evidence)
}

// TrimmedCost is [Alignment.Cost] without the share of the overlap that fits worst. One misplaced
// limb then does not hide that all the rest is right.
func (a *Alignment) TrimmedCost(share float64) float64 {
	nodes := slices.Concat(a.NodeEvidence(), a.Swapped().NodeEvidence())
	slices.SortStableFunc(nodes, func(e, f Evidence) int { return cmp.Compare(e.Mean(Misfit), f.Mean(Misfit)) })
	all := total(nodes)
	var kept Evidence
	for k := 0; k < len(nodes) && kept.Area < (1-share)*all.Area; k++ {
		kept.Add(1, &nodes[k])
	}
	return a.Pair.weighing().cost(&kept)
}

// drawbacks word each kind of evidence against an alignment.
var drawbacks = [evidenceKinds]string{
	Stretch: "it stretches the surface more", Bend: "it bends the surface more", Tear: "it tears the surface more",
	Misfit: "the surfaces lie farther apart", Tilt: "their normals agree less", Relief: "their curvature agrees less",
	Detour: "the way there and back ends farther from its start", Uncovered: "it leaves more uncovered", Ragged: "its overlap is more ragged",
	Contrast: "its overlap has fewer features", Curving: "its overlap is flatter", Foreign: "the given features agree less",
}

// Drawback says, as a clause, which factor of the cost counts most against an alignment beside a better one on its level.
func (a *Alignment) Drawback(better *Alignment) string {
	w, mine, theirs := a.Pair.weighing(), a.Evidence(), better.Evidence()
	clause, largest := "its overlap is smaller", math.Pow(mine.Area/theirs.Area, w.area)
	for kind, exponent := range &w.exponents {
		if factor := math.Pow((mine.Mean(kind)+floors[kind])/(theirs.Mean(kind)+floors[kind]), exponent); factor > largest {
			clause, largest = drawbacks[kind], factor
		}
	}
	return clause
}
