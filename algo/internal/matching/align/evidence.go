package align

import (
	"math"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/linalg"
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
	// Shared is as much of the Relief feature as a node and its match both have. It counts in favour, and
	// does not mind that one build has the same muscles more strongly.
	Shared
	// Crossed is the same at all nodes of a whole shape: see [proxy.Table.Crossing].
	Crossed
	// Foreign is the difference in the user's descriptors, if there are any.
	Foreign
	evidenceKinds
)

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

// NodeEvidence weighs each node of the source; those beyond the target's rim have none. Treat it as read-only.
func (a *Alignment) NodeEvidence() []Evidence {
	if a.Forward.evidence == nil {
		return a.weighNodes()
	}
	return a.Forward.evidence.Get(struct{}{}, a.weighNodes)
}

func (a *Alignment) weighNodes() []Evidence {
	d := a.Forward
	out, crossing := make([]Evidence, len(d.Match)), max(0, float64(a.Crossing(proxy.LikeTips).Degree)-1)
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
		e.Sums[Crossed] = crossing
		e.Area = d.Level.Mass[i]
		for kind := range e.Sums {
			e.Sums[kind] *= e.Area
		}
	}
	return out
}

// Crossing says whether two limbs cross. Nothing can be told where a cut or glue has changed the long paths.
func (a *Alignment) Crossing(among proxy.Tips) proxy.Crossing {
	if a.Pair.IsPartial() || a.Pair.IsGlued() {
		return proxy.Uncrossed
	}
	to := a.Pair.Target
	return a.Pair.Source.Table.Crossing(to.Table, func(node int32) int32 { return to.Coarse.CellOf(a.Backward.Level, a.Forward.Match[node]) }, among)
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
	here, there := float64(l.Features.Row(int(i))[proxy.Relief]), float64(other.Features.Row(int(j))[proxy.Relief])
	e.Sums[Relief], e.Sums[Shared] = math.Abs(here-there), max(0, min(here, there), -max(here, there))
	e.Sums[Foreign] = math.Sqrt(float64(linalg.Dist2(l.Descriptors.Row(int(i)), other.Descriptors.Row(int(j)))))
	e.Sums[Detour] = d.RoundTrip(a.Backward, i)
	e.Sums[Uncovered] = min(1, max(0, e.Sums[Detour]/a.Pair.Target.Coarse.Step-1))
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
