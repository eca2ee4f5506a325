package align

import (
	"cmp"
	"math"
	"slices"
)

// Weighing turns evidence into a cost: a product of powers of the means, so that none needs a unit.
// The exponents are fitted so that the cheapest of many alignments is the truest. Intrinsic evidence
// alone often prefers a body turned half round; curvature tells its front from its back.
type Weighing struct {
	Exponents [evidenceKinds]float64
	// Area is the exponent of the overlap's area. Nearer 0, small overlaps win by fitting closely.
	Area float64
	// FusedArea is a further exponent on it in a fusion, where dropping a badly fitting region from
	// the overlap would lower the means too.
	FusedArea float64
	// Scale keeps the cost of a right alignment what it was when the exponents change, since bounds are set on it.
	Scale float64
}

// floors are added to the means, so that none is zero.
var floors = [evidenceKinds]float64{
	Stretch: 1e-4, Bend: 1e-4, Tear: 3e-4, Misfit: 1e-4, Tilt: 1e-4, Relief: 1e-4, Detour: 1e-4,
	Uncovered: 3e-3, Ragged: 3e-3, Contrast: 1e-3, Curving: 1e-3, Shared: 1e-3, Crossed: 1, Foreign: 0.02,
}

// WeighingFor returns that for two parts, which can always be made to overlap more by bending, or that for
// any other pair, whose overlap is about known.
func WeighingFor(areParts bool) *Weighing {
	if areParts {
		return &betweenParts
	}
	return &intoWhole
}

func (p Pair) weighing() *Weighing { return WeighingFor(p.SourceIsCut && p.TargetIsCut) }

// cost is positive and finite.
func (w *Weighing) cost(e *Evidence) float64 {
	if e.Area < 1e-12 {
		return 1e100
	}
	cost := w.Scale * math.Pow(e.Area, w.Area)
	for kind, exponent := range &w.Exponents {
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

// LocalCost is [Alignment.Cost] without the evidence of long paths. It has one scale for all pairs.
func (a *Alignment) LocalCost() float64 {
	evidence := a.Evidence()
	evidence.Sums[Crossed] = 0
	return a.Pair.weighing().cost(&evidence)
}

// Factors returns the logarithms that the cost's exponents multiply: one for each kind of evidence, and then that of the area.
func (a *Alignment) Factors() []float64 {
	evidence := a.Evidence()
	logs := make([]float64, 0, evidenceKinds+1)
	for kind, floor := range &floors {
		logs = append(logs, math.Log(max(evidence.Mean(kind), 0)+floor))
	}
	return append(logs, math.Log(max(evidence.Area, 1e-12)))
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
	Contrast: "its overlap has fewer features", Curving: "its overlap is flatter", Shared: "fewer of its features meet their like", Crossed: "its limbs cross at their roots",
	Foreign: "the given features agree less",
}

// Drawback says, as a clause, which factor of the cost counts most against an alignment beside a better one on its level.
func (a *Alignment) Drawback(better *Alignment) string {
	w, mine, theirs := a.Pair.weighing(), a.Evidence(), better.Evidence()
	clause, largest := "its overlap is smaller", math.Pow(mine.Area/theirs.Area, w.Area)
	for kind, exponent := range &w.Exponents {
		if factor := math.Pow((mine.Mean(kind)+floors[kind])/(theirs.Mean(kind)+floors[kind]), exponent); factor > largest {
			clause, largest = drawbacks[kind], factor
		}
	}
	return clause
}
