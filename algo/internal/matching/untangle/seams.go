package untangle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/work"
)

// CrushedArea is the area ratio below which a triangle counts as a fold.
const CrushedArea = 0.1

func (w *way) hasLanded(c *[3]int32) bool {
	return min(w.places[c[0]].Triangle, w.places[c[1]].Triangle, w.places[c[2]].Triangle) >= 0
}

// breaks reports whether a triangle has a corner that is nowhere, or an edge that is too long to hold.
func (w *way) breaks(c *[3]int32) bool {
	return !w.hasLanded(c) || w.isOverstretched(c[0], c[1]) || w.isOverstretched(c[1], c[2]) || w.isOverstretched(c[2], c[0])
}

func (w *way) isOverstretched(a, b int32) bool {
	length2 := w.at[a].Dist2(w.at[b])
	return length2 > tuning.slack*tuning.slack && math.Sqrt(length2) > tuning.slack+tuning.mostStretch*w.from.points[a].Dist(w.from.points[b])
}

// gapes reports whether an edge is stretched across empty space: over a hole, or from one limb to another.
func (w *way) gapes(a, b int32) bool {
	const aims = 4
	length2 := w.at[a].Dist2(w.at[b])
	if length2 < max(tuning.leastGap*tuning.leastGap, tuning.gaping*tuning.gaping*w.from.points[a].Dist2(w.from.points[b])) {
		return false
	}
	arrives := func(from, to int32) bool {
		p := w.places[from]
		for range aims {
			p = w.to.walk(p, w.at[to].Sub(w.to.At(p)))
		}
		return w.to.At(p).Dist2(w.at[to]) < length2/4
	}
	return !arrives(a, b) && !arrives(b, a)
}

// folds counts the triangles that are face down or crushed.
func (w *way) folds(ctx context.Context) (count int) {
	for t := range int32(len(w.from.Triangles)) {
		work.Tick(ctx, t)
		c, inverse := &w.from.Triangles[t], w.from.rest[t].inverse
		if inverse == 0 || !w.hasLanded(c) {
			continue
		}
		if d := w.areaRatio(t); d < 0 || d < CrushedArea && w.at[c[1]].Sub(w.at[c[0]]).Cross(w.at[c[2]].Sub(w.at[c[0]])).Len()*inverse < CrushedArea {
			count++
		}
	}
	return count
}

// seams returns the corners of the torn triangles, in connected sets, the largest first.
func (w *way) seams(ctx context.Context) [][]int32 {
	isTorn := make([]bool, len(w.from.Triangles))
	work.Each(ctx, len(isTorn), 4096, func(t int) {
		c := &w.from.Triangles[t]
		isTorn[t] = w.hasLanded(c) && (w.breaks(c) || w.gapes(c[0], c[1]) || w.gapes(c[1], c[2]) || w.gapes(c[2], c[0]))
	})
	if !slices.Contains(isTorn, true) {
		return nil
	}
	sets := geodesic.NewSets(w.from.Len())
	for t, c := range w.from.Triangles {
		if isTorn[t] {
			sets.Join(c[0], c[1])
			sets.Join(c[0], c[2])
		}
	}
	seams := slices.DeleteFunc(sets.Members(), func(set []int32) bool { return len(set) == 1 })
	slices.SortStableFunc(seams, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return slices.Clone(seams)
}

func (w *way) result(ctx context.Context) Map {
	return Map{Places: w.places, Seams: w.seams(ctx), FoldsBefore: w.foldsBefore, Folds: w.folds(ctx)}
}
