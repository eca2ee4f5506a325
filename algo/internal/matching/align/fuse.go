package align

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/numeric/geodesic"
)

// Fusion is the outcome of [Alignment.Fuse].
type Fusion struct {
	// After is Before if no variant had anything better.
	Before, After *Alignment
	// Taken marks the source's nodes in the regions that were taken over, which number Regions.
	// It is nil if one variant was better whole.
	Taken   []bool
	Regions int
}

// Fuse takes over, from variants on the same level, the regions in which they have the better
// evidence: a leg that is not swapped, an arm that is not twisted. The level is the coarse or the middle one.
func (a *Alignment) Fuse(ctx context.Context, variants []*Alignment) Fusion {
	f := Fusion{Before: a, After: a.on(ctx, a.Pair, a.Forward.Level, a.Backward.Level), Taken: make([]bool, a.Forward.Level.Len())}
	f.takeBetter(variants)
	if f.Regions == 0 {
		f.After.Forward.release()
		f.After.Backward.release()
		return Fusion{Before: a, After: a}
	}
	// Evidence does not see the seams between regions until they have healed.
	healing := coarseHealing
	if a.Forward.Level != a.Pair.Source.Coarse {
		healing = midHealing
	}
	f.After.run(ctx, healing.legs...)
	best := slices.MinFunc(append([]*Alignment{a}, variants...), func(a, b *Alignment) int { return cmp.Compare(a.Cost(), b.Cost()) })
	switch healed := best.Repinned(ctx, a.Pair, healing); {
	case f.After.Cost() < healed.Cost():
		return f
	case best == a:
		return Fusion{Before: a, After: a}
	default:
		return Fusion{Before: a, After: healed}
	}
}

func (f *Fusion) takeBetter(others []*Alignment) {
	a := f.After
	mine := [2][]Evidence{slices.Clone(f.Before.NodeEvidence()), slices.Clone(f.Before.Swapped().NodeEvidence())}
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
				sum = trial
				f.Regions++
				each(func(k int, i int32) {
					d, from := directions[k], otherDirections[k]
					d.Placed[i], d.Rotation[i], d.Scale[i] = from.Placed[i], from.Rotation[i], from.Scale[i]
					d.Match[i], d.Trust[i], mine[k][i] = from.Match[i], from.Trust[i], theirs[k][i]
					if k == 0 {
						f.Taken[i] = true
					}
				})
			}
		}
	}
}
