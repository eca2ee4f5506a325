package identical

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

// hashing tunes [ByHash].
var hashing = struct {
	// depth is the number of edges out to which a hash reaches. Deeper is surer, and lost to more damage.
	depth int
	// leastSurprise is the bits that a patch's valences must hold: a nearly regular one recurs by chance.
	leastSurprise float64
	// misfit ranks these patches among those found by fitting.
	misfit float64
	// A patch must agree with most of its nearest few fellows, to within a factor in squared distance.
	fellows int
	factor  float64
}{depth: 3, leastSurprise: 30, misfit: 0.1, fellows: 4, factor: 2}

// hashes sum up the connectivity round each vertex, by the colour refinement of Weisfeiler and Lehman (1968).
type hashes struct {
	// outer covers the numbers of neighbours of all vertices within hashing.depth edges, and inner one edge less.
	outer, inner []uint64
}

func newHashes(ctx context.Context, graph *linalg.Pattern) (w hashes) {
	w.outer = make([]uint64, graph.Len())
	for v := range w.outer {
		w.outer[v] = scramble(uint64(len(graph.Row(int32(v)))))
	}
	for range hashing.depth {
		work.Check(ctx)
		w.inner, w.outer = w.outer, make([]uint64, graph.Len())
		for v := range w.outer {
			sum := scramble(w.inner[v] + 1)
			for _, neighbour := range graph.Row(int32(v)) {
				sum += w.inner[neighbour]
			}
			w.outer[v] = scramble(sum)
		}
	}
	return w
}

// scramble is the finaliser of the SplitMix64 generator.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// ByHash finds vertices round which both shapes are connected in the same, rare way. It reads
// no lengths, so it works where a pose has stretched the surface, and between different bodies on one
// template. The patches are in the order of their source vertices, and do not overlap.
func ByHash(ctx context.Context, source, target *surface.Sheet) (patches []Patch) {
	const mostAlike = 2 // a vertex and its mirror image
	here, there := work.Both(ctx, &source.Graph.Pattern, &target.Graph.Pattern, func(g *linalg.Pattern) hashes { return newHashes(ctx, g) })
	type entry struct {
		count    int32
		vertices [mostAlike]int32
	}
	index := make(map[uint64]entry, target.Len())
	for j, hash := range there.outer {
		work.Tick(ctx, j)
		e := index[hash]
		e.vertices[min(e.count, mostAlike-1)], e.count = int32(j), e.count+1
		index[hash] = e
	}
	surprise, rings := valenceSurprise(&source.Graph.Pattern), geodesic.NewRings(&source.Graph.Pattern)
	mapping := linalg.Filled(source.Len(), int32(-1))
	for v := range int32(source.Len()) {
		work.Tick(ctx, v)
		alike := index[here.outer[v]]
		if alike.count == 0 || alike.count > mostAlike || mapping[v] >= 0 || slices.ContainsFunc(source.Graph.Row(v), func(w int32) bool { return mapping[w] >= 0 }) {
			continue
		}
		bits := 0.0
		for _, w := range rings.Around(hashing.depth, v) {
			bits += surprise[len(source.Graph.Row(w))]
		}
		for _, image := range alike.vertices[:alike.count] {
			pairs := matchRing(source.Graph.Row(v), target.Graph.Row(image), here.inner, there.inner, [2]int32{v, image})
			for _, pair := range pairs {
				mapping[pair[0]] = pair[1]
			}
			if bits > hashing.leastSurprise && pairs != nil && qap.KeepsOrientation(source, target, mapping, v) {
				patches = append(patches, Patch{Pairs: pairs, Misfit: hashing.misfit})
				break
			}
			for _, pair := range pairs {
				mapping[pair[0]] = -1
			}
		}
	}
	return supported(ctx, source, target, patches)
}

// supported keeps the patches that are about as far from most of their nearest fellows on both shapes.
// A chance patch stands alone.
func supported(ctx context.Context, source, target *surface.Sheet, patches []Patch) (kept []Patch) {
	points := make([]geom.Vec, len(patches))
	for k, patch := range patches {
		points[k] = source.Points[patch.Pairs[0][0]]
	}
	tree := spatial.NewTree(ctx, points)
	var hits []spatial.Hit
	for k, patch := range patches {
		work.Tick(ctx, k)
		agreeing := 0
		hits = tree.Nearest(points[k], hashing.fellows+1, hits)
		for _, hit := range hits[1:] {
			there := target.Points[patch.Pairs[0][1]].Dist2(target.Points[patches[hit.Index].Pairs[0][1]])
			if max(there, hit.Dist2) < hashing.factor*min(there, hit.Dist2) {
				agreeing++
			}
		}
		if agreeing > hashing.fellows/2 {
			kept = append(kept, patch)
		}
	}
	return kept
}

// valenceSurprise returns, by number of neighbours, how many bits it says that a vertex has so many.
func valenceSurprise(graph *linalg.Pattern) (bits []float64) {
	for v := range int32(graph.Len()) {
		for len(bits) <= len(graph.Row(v)) {
			bits = append(bits, 0)
		}
		bits[len(graph.Row(v))]++
	}
	for valence, count := range bits {
		bits[valence] = math.Log2(float64(graph.Len()) / max(count, 1))
	}
	return bits
}

// matchRing pairs the centres and then their neighbours by hash, or returns nil if two neighbours are alike.
func matchRing(ring, otherRing []int32, here, there []uint64, centres [2]int32) [][2]int32 {
	if len(ring) != len(otherRing) {
		return nil
	}
	sorted := func(vertices []int32, hashes []uint64) []int32 {
		return slices.SortedFunc(slices.Values(vertices), func(a, b int32) int { return cmp.Compare(hashes[a], hashes[b]) })
	}
	ring, otherRing = sorted(ring, here), sorted(otherRing, there)
	pairs := [][2]int32{centres}
	for k, v := range ring {
		if here[v] != there[otherRing[k]] || k > 0 && here[v] == here[ring[k-1]] {
			return nil
		}
		pairs = append(pairs, [2]int32{v, otherRing[k]})
	}
	return pairs
}
