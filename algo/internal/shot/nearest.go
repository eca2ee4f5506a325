package shot

import (
	"context"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/spatial"
	"kedge/algo/internal/surface"
)

// Map matches every source vertex to the target vertex with the nearest SHOT descriptor.
// It takes time in proportion to the product of their sizes.
func Map(ctx context.Context, source, target *surface.Sheet, radius float64, progress func(done float64)) []int32 {
	const batch = 4096 // source descriptors are needed once, so they are made a batch at a time
	always := func(int) float64 { return radius }
	sourceTree, targetTree := spatial.NewTree(ctx, source.Points), spatial.NewTree(ctx, target.Points)
	index := linalg.NewIndex(ctx, Describe(ctx, target, targetTree, linalg.Iota(target.Len()), always))
	var mapping []int32
	for rest := linalg.Iota(source.Len()); len(rest) > 0; rest = rest[min(batch, len(rest)):] {
		progress(0.3 + 0.7*float64(len(mapping))/float64(source.Len()))
		mapping = append(mapping, index.Nearest(ctx, Describe(ctx, source, sourceTree, rest[:min(batch, len(rest))], always))...)
	}
	return mapping
}
