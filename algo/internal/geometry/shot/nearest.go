package shot

import (
	"context"
	"math"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
)

// support bounds a descriptor's support to its mostPoints nearest points. A mesh is fine where the shape
// is intricate, as on a hand, and there a ball of the full radius takes in parts that move separately.
var support = struct{ mostPoints int }{mostPoints: 64}

// Map matches every source vertex to the target vertex with the nearest SHOT descriptor.
// It takes time in proportion to the product of their sizes.
func (f Frame) Map(ctx context.Context, source, target *surface.Sheet, radius float64, search linalg.Search, progress func(done float64)) []int32 {
	const batch = 4096 // source descriptors are needed once, so they are made a batch at a time
	sourceTree, targetTree := spatial.NewTree(ctx, source.Points), spatial.NewTree(ctx, target.Points)
	describe := func(s *surface.Sheet, tree *spatial.Tree, vertices []int32) linalg.Rows {
		return f.Describe(ctx, s, tree, vertices, func(i int) float64 {
			hits := tree.Nearest(s.Points[vertices[i]], support.mostPoints, make([]spatial.Hit, 0, support.mostPoints))
			return min(radius, math.Sqrt(hits[len(hits)-1].Dist2)+1e-12)
		})
	}
	index := search.Index(ctx, describe(target, targetTree, linalg.Iota(target.Len())))
	var mapping []int32
	for rest := linalg.Iota(source.Len()); len(rest) > 0; rest = rest[min(batch, len(rest)):] {
		progress(0.3 + 0.7*float64(len(mapping))/float64(source.Len()))
		mapping = append(mapping, index.Nearest(ctx, describe(source, sourceTree, rest[:min(batch, len(rest))]))...)
	}
	return mapping
}
