package align

import (
	"context"
	"math"

	"kedge/algo/internal/geodesic"
)

// Fused returns a coarse or middle alignment that takes over, from each of the others, the regions in which
// that one has the better evidence: a leg that is not swapped, an arm that is not twisted.
func (a *Alignment) Fused(ctx context.Context, others ...*Alignment) *Alignment {
	fused := a.on(ctx, a.Pair, a.Forward.Level, a.Backward.Level)
	healing := coarseHealing
	if a.Forward.Level != a.Pair.Source.Coarse {
		healing = midHealing
	}
	fused.match(ctx, healing.legs[0], false)
	changed := fused.takeBetter(others)
	fused.run(ctx, healing.legs...)
	if !changed {
		return fused
	}
	// Evidence does not see the seams between regions until they have healed.
	best, least := a, a.Cost()
	for _, other := range others {
		cost := other.Cost()
		if cost < least {
			best, least = other, cost
		}
	}
	best = best.Repinned(ctx, a.Pair, healing)
	if best.Cost() < fused.Cost() {
		return best
	}
	return fused
}

func (a *Alignment) takeBetter(others []*Alignment) (changed bool) {
	mine := [2][]Evidence{a.NodeEvidence(), a.Swapped().NodeEvidence()}
	sum, w := total(mine[:]...), a.Pair.weighing()
	directions, first := [2]*Deformation{a.Forward, a.Backward}, [2]int32{0, int32(a.Forward.Level.Len())}
	for _, other := range others {
		theirs, otherDirections := [2][]Evidence{other.NodeEvidence(), other.Swapped().NodeEvidence()}, [2]*Deformation{other.Forward, other.Backward}
		// Nodes of both shapes are numbered in one series. Those placed differently join their neighbours and matches.
		regions := geodesic.NewSets(a.Forward.Level.Len() + a.Backward.Level.Len())
		for k, d := range directions {
			for i := range int32(d.Level.Len()) {
				if d.Placed[i].Dist(otherDirections[k].Placed[i]) < tuning.differentPlace*d.Level.Step || d.Trust[i]+otherDirections[k].Trust[i] == 0 {
					continue
				}
				for _, j := range d.Level.Graph.Row(i) {
					regions.Join(first[k]+i, first[k]+j)
				}
				regions.Join(first[k]+i, first[1-k]+d.Match[i])
				regions.Join(first[k]+i, first[1-k]+otherDirections[k].Match[i])
			}
		}
		for _, region := range regions.Members() {
			each := func(visit func(k int, i int32)) {
				for _, node := range region {
					k := int(min(1, node/first[1]))
					visit(k, node-first[k])
				}
			}
			if len(region) == 1 {
				continue
			}
			trial := sum
			each(func(k int, i int32) {
				trial.Add(-1, &mine[k][i])
				trial.Add(1, &theirs[k][i])
			})
			if w.cost(&trial)*math.Pow(trial.Area/sum.Area, w.fusedArea) < w.cost(&sum) {
				sum, changed = trial, true
				each(func(k int, i int32) {
					d, from := directions[k], otherDirections[k]
					d.Placed[i], d.Rotation[i], d.Match[i], d.Trust[i], mine[k][i] = from.Placed[i], from.Rotation[i], from.Match[i], from.Trust[i], theirs[k][i]
				})
			}
		}
	}
	return changed
}
