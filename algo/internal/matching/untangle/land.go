package untangle

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Connected lands a source that floats near the target so that neighbours stay on one sheet of it. A finger that
// lies between two of the target's would otherwise land partly on each. mapping has each vertex's own landing, or -1.
//
// The best-fitting vertices go first. Each of the others walks on from a neighbour's landing, unless its own is
// nearer by a leap, as it is beyond a true tear.
func Connected(ctx context.Context, source, target *Mesh, mapping []int32, placed []geom.Vec, isHeld []bool) []int32 {
	normals := surface.VertexNormals(placed, source.Triangles)
	misfit := func(v, image int32) float32 {
		return float32(math.Sqrt(target.Points[image].Dist2(placed[v]) + tuning.facing*tuning.facing*target.Normals[image].Dist2(normals[v])))
	}
	landed, best, isDone := slices.Clone(mapping), linalg.Filled(len(mapping), float32(-1)), make([]bool, len(mapping))
	var queue geodesic.Queue
	for v, image := range mapping {
		if image < 0 {
			continue
		}
		if best[v] = 0; !isHeld[v] {
			best[v] = misfit(int32(v), image) + float32(tuning.leap)
		}
		queue.Push(best[v], int32(v))
	}
	for turn := 0; len(queue) > 0; turn++ {
		work.Tick(ctx, turn)
		_, v := queue.Pop()
		if isDone[v] {
			continue
		}
		isDone[v] = true
		for _, w := range source.Graph.Row(v) {
			if isDone[w] || best[w] <= 0 {
				continue
			}
			image := target.DescendFacing(landed[v], placed[w], normals[w], tuning.facing)
			if cost := misfit(w, image); cost < best[w] {
				landed[w], best[w] = image, cost
				queue.Push(cost, w)
			}
		}
	}
	return landed
}
