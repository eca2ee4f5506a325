package mend

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/proxy"
)

// cutting tunes [Cut]. Lengths are for shapes of unit area.
var cutting = struct {
	// apart is the length between the images of an edge's ends at which it is cut.
	apart float32
	// longestSeam bounds the seams along creases. Longer ones hide too much for both shapes to deform.
	longestSeam float64
}{apart: 0.25, longestSeam: 0.3}

// Cut takes a coarse alignment to a glued shape. If its limbs only touch, it returns one in which
// both shapes deform again, with that one cut where the map tears. Otherwise it returns the same.
func Cut(ctx context.Context, a *align.Alignment) *align.Alignment {
	creased, _ := a.Seams()
	if creased > cutting.longestSeam || a.Forward.Level.IsDescribed() { // new nodes would lack the descriptors
		return a
	}
	if a.Pair.TargetIsGlued {
		return Cut(ctx, a.Swapped()).Swapped()
	}
	a = a.Advanced(ctx, align.CoarseLong).Advanced(ctx, align.MidShort).Advanced(ctx, align.FineShort)
	l, to := a.Forward.Level, a.Pair.Target
	type edge struct {
		ends [2]int32
		gap  float32
	}
	image := func(i int32) int32 { return to.Coarse.CellOf(a.Backward.Level, a.Forward.Match[i]) }
	var pairs [][2]int32
	var torn []edge
	pieces := geodesic.NewSets(l.Len())
	for i := range int32(l.Len()) {
		pairs = append(pairs, [2]int32{l.Vertices[i], a.Backward.Level.Vertices[a.Forward.Match[i]]})
		for _, j := range l.Graph.Row(i) {
			gap := to.Table.Distance(image(i), image(j))
			if j > i && gap > cutting.apart {
				torn = append(torn, edge{[2]int32{i, j}, gap})
			} else if j > i {
				pieces.Join(i, j)
			}
		}
	}
	// A piece that would come loose stays on by the edge that tears least.
	slices.SortStableFunc(torn, func(e, f edge) int { return cmp.Compare(e.gap, f.gap) })
	isCut := map[[2]int32]bool{}
	for _, e := range torn {
		isCut[e.ends] = !pieces.Join(e.ends[0], e.ends[1])
	}
	cut := a.Pair.Source.Surface.Cut(ctx, func(v, w int32) bool {
		return isCut[[2]int32{min(l.Cell[v], l.Cell[w]), max(l.Cell[v], l.Cell[w])}]
	})
	pair := a.Pair
	pair.Source, pair.SourceIsGlued = proxy.New(ctx, cut, pair.Source.Density), false
	return align.FromPairs(ctx, pair, pairs)
}
