package align

import (
	"math"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
)

// The kinds of evidence against an alignment at a node.
const (
	// Stretch is how far the edges are from moving rigidly, and Bend how much neighbours turn differently.
	Stretch = iota
	Bend
	// Tear is how much farther apart neighbours land, along the other shape, than they were.
	Tear
	// Misfit is the distance to the match in the joint embedding, and Tilt that between the normals.
	Misfit
	Tilt
	// Relief is the difference in the curvature feature of that name.
	Relief
	// Detour is how far from a node the way to the other shape and back ends. A limb that nothing covers has much.
	Detour
	// Uncovered is the share of the nodes whose Detour is more than a coarse step or two.
	Uncovered
	// Ragged is the share of a node's neighbours that have no counterpart, although no rim is near.
	Ragged
	// Contrast is the size of the Relief feature itself, and Curving how much the normal turns between
	// neighbours. They count in favour, since a plain region fits anywhere.
	Contrast
	Curving
	// Foreign is the difference in the user's descriptors, if there are any.
	Foreign
	evidenceKinds
)

// weighing turns evidence into a cost. The exponents were fitted so that the cheapest of many
// hypotheses is a true one, on parts, views and whole shapes. Intrinsic evidence alone often prefers a
// body turned half round; curvature tells its front from its back.
var weighing = struct {
	exponents [evidenceKinds]float64
	// floors are added to the means, so that none is zero.
	floors [evidenceKinds]float64
	// area is the exponent of the overlap's area. Nearer 0, small overlaps win by fitting closely.
	area float64
}{
	exponents: [evidenceKinds]float64{
		Stretch: 0.2, Bend: 0.5, Tear: 0.2, Misfit: 0.8, Tilt: 0.55, Relief: 0.6, Detour: 0.8,
		Uncovered: 0.1, Ragged: 0.2, Contrast: -0.85, Curving: -0.55, Foreign: 2,
	},
	floors: [evidenceKinds]float64{
		Stretch: 1e-4, Bend: 1e-4, Tear: 3e-4, Misfit: 1e-4, Tilt: 1e-4, Relief: 1e-4, Detour: 1e-4,
		Ragged: 3e-3, Contrast: 1e-3, Curving: 1e-3, Foreign: 0.02, Uncovered: 3e-3,
	},
	area: -1.3,
}

// Evidence is a sum over nodes, weighted by their area.
type Evidence struct {
	Sums [evidenceKinds]float64
	Area float64
}

// Add adds other, times sign.
func (e *Evidence) Add(sign float64, other *Evidence) {
	for k, x := range &other.Sums {
		e.Sums[k] += sign * x
	}
	e.Area += sign * other.Area
}

// Mean returns the mean of one kind.
func (e *Evidence) Mean(kind int) float64 { return e.Sums[kind] / max(e.Area, 1e-12) }

// Cost multiplies the means, so that none needs a unit. It is positive, and +Inf with no overlap.
func (e *Evidence) Cost() float64 {
	if e.Area < 1e-12 {
		return math.Inf(1)
	}
	cost := math.Pow(e.Area, weighing.area)
	for kind, exponent := range &weighing.exponents {
		if kind == Foreign && e.Sums[kind] == 0 {
			continue
		}
		cost *= math.Pow(max(e.Mean(kind), 0)+weighing.floors[kind], exponent)
	}
	return cost
}

// NodeEvidence weighs each node of the source; those beyond the target's rim have none.
func (a *Alignment) NodeEvidence() []Evidence {
	d := a.Forward
	out := make([]Evidence, len(d.Match))
	for i := range int32(len(out)) {
		e := &out[i]
		switch {
		case d.Trust[i] > 0:
			a.weighEdges(i, e)
			a.weighMatch(i, e)
		case a.Pair.TargetIsGlued: // buried, which is likelier just under the surface
			a.weighEdges(i, e)
			e.Sums[Misfit], e.Sums[Ragged] = math.Abs(d.height(a.Backward, i)), 1
		default:
			continue
		}
		e.Sums[Contrast] = math.Abs(float64(d.Level.Features.Row(int(i))[proxy.Relief]))
		e.Area = d.Level.Mass[i]
		for kind := range e.Sums {
			e.Sums[kind] *= e.Area
		}
	}
	return out
}

// weighEdges fills in the kinds that compare a node with its neighbours.
func (a *Alignment) weighEdges(i int32, e *Evidence) {
	d, other, to := a.Forward, a.Backward.Level, a.Pair.Target
	l, j := d.Level, d.Match[i]
	share := 1 / float64(len(l.Graph.Row(i)))
	for n, k := range l.Graph.Row(i) {
		apart := to.Table.Distance(to.Coarse.CellOf(other, j), to.Coarse.CellOf(other, d.Match[k]))
		tear := d.Trust[i] * d.Trust[k] * max(0, float64(apart-l.Graph.Length[int(l.Graph.Start[i])+n])-to.Coarse.Step)
		if d.isGlued {
			tear = min(tear, burying.mostTear) * (1 - d.seam(i, k))
		} else {
			e.Sums[Bend] += share * math.Sqrt(max(0, 3-d.Rotation[i].Dot(&d.Rotation[k])))
		}
		e.Sums[Tear] += share * tear
		e.Sums[Curving] += share * l.Normals[i].Dist(l.Normals[k])
		if d.Trust[k] == 0 && !other.Rim[j] && !other.Rim[d.Match[k]] {
			e.Sums[Ragged] += share
		}
	}
	if !d.isGlued {
		e.Sums[Stretch] = math.Sqrt(d.strain(i))
	}
}

// weighMatch fills in the kinds that compare a node with its match.
func (a *Alignment) weighMatch(i int32, e *Evidence) {
	d, other, j := a.Forward, a.Backward.Level, a.Forward.Match[i]
	l := d.Level
	e.Sums[Misfit] = math.Sqrt(float64(d.misfit[i]))
	e.Sums[Tilt] = d.Rotation[i].Apply(l.Normals[i]).Dist(other.Normals[j])
	e.Sums[Relief] = math.Abs(float64(l.Features.Row(int(i))[proxy.Relief] - other.Features.Row(int(j))[proxy.Relief]))
	e.Sums[Foreign] = math.Sqrt(float64(linalg.Dist2(l.Descriptors.Row(int(i)), other.Descriptors.Row(int(j)))))
	e.Sums[Detour] = d.RoundTrip(a.Backward, i)
	e.Sums[Uncovered] = min(1, max(0, e.Sums[Detour]/a.Pair.Target.Coarse.Step-1))
}

// Evidence weighs both shapes.
func (a *Alignment) Evidence() Evidence { return total(a.NodeEvidence(), a.Swapped().NodeEvidence()) }

// Cost is that of [Alignment.Evidence], but finite.
func (a *Alignment) Cost() float64 {
	evidence := a.Evidence()
	return min(1e100, evidence.Cost())
}

func total(lists ...[]Evidence) (sum Evidence) {
	for _, list := range lists {
		for i := range list {
			sum.Add(1, &list[i])
		}
	}
	return sum
}
