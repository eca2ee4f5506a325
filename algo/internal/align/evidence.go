package align

import (
	"math"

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
	// Detail and Relief are the differences in the curvature features of those names.
	Detail
	Relief
	evidenceKinds
)

// exponents weigh the kinds. Intrinsic evidence alone often prefers a body turned half round;
// curvature tells its front from its back.
var exponents = [evidenceKinds]float64{Stretch: 0.3, Bend: 0.25, Tear: 0.12, Misfit: 0.8, Tilt: 0.5, Detail: 0.25, Relief: 1}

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
	cost := 1.0
	for kind, exponent := range &exponents {
		cost *= math.Pow(max(e.Mean(kind), 0)+1e-4, exponent)
	}
	return cost
}

// NodeEvidence weighs each node of the source; those that are not trusted have none.
func (a *Alignment) NodeEvidence() []Evidence {
	d, other, to := a.Forward, a.Backward.Level, a.Pair.Target
	l, out := d.Level, make([]Evidence, len(d.Match))
	for node, j := range d.Match {
		i, e := int32(node), &out[node]
		if d.Trust[i] == 0 {
			continue
		}
		neighbours := l.Graph.Row(i)
		for n, k := range neighbours {
			apart := to.Table.Distance(to.Coarse.CellOf(other, j), to.Coarse.CellOf(other, d.Match[k]))
			e.Sums[Tear] += d.Trust[k] * max(0, float64(apart-l.Graph.Length[int(l.Graph.Start[i])+n])-to.Coarse.Step) / float64(len(neighbours))
			e.Sums[Bend] += math.Sqrt(max(0, 3-d.Rotation[i].Dot(&d.Rotation[k]))) / float64(len(neighbours))
		}
		here, there := l.Features.Row(node), other.Features.Row(int(j))
		e.Sums[Stretch], e.Sums[Misfit] = math.Sqrt(d.strain(i)), math.Sqrt(float64(d.misfit[i]))
		e.Sums[Tilt] = d.Rotation[i].Apply(l.Normals[i]).Dist(other.Normals[j])
		e.Sums[Detail] = math.Abs(float64(here[proxy.Detail] - there[proxy.Detail]))
		e.Sums[Relief] = math.Abs(float64(here[proxy.Relief] - there[proxy.Relief]))
		for kind := range e.Sums {
			e.Sums[kind] *= l.Mass[i]
		}
		e.Area = l.Mass[i]
	}
	return out
}

// Evidence weighs both shapes.
func (a *Alignment) Evidence() Evidence { return total(a.NodeEvidence(), a.Swapped().NodeEvidence()) }

func total(lists ...[]Evidence) (sum Evidence) {
	for _, list := range lists {
		for i := range list {
			sum.Add(1, &list[i])
		}
	}
	return sum
}
