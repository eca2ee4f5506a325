package align

import (
	"cmp"
	"context"
	"slices"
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
	mine := sideEvidence{slices.Clone(f.Before.NodeEvidence()), slices.Clone(f.Before.Swapped().NodeEvidence())}
	sum, w := total(mine[:]...), a.Pair.weighing()
	for _, other := range others {
		theirs := other.sideEvidence()
		for _, region := range a.regions(other) {
			trial, factor := w.exchange(sum, region, mine, theirs)
			if !(factor < 1) {
				continue
			}
			sum = trial
			f.Regions++
			for _, n := range region {
				d, from, i := a.sides()[n.side], other.sides()[n.side], n.index
				d.Placed[i], d.Rotation[i], d.Scale[i] = from.Placed[i], from.Rotation[i], from.Scale[i]
				d.Match[i], d.Trust[i], mine[n.side][i] = from.Match[i], from.Trust[i], theirs[n.side][i]
				if n.side == 0 {
					f.Taken[i] = true
				}
			}
		}
	}
}
