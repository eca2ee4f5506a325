package qap

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// reviewing tunes the second test of anchors, once their surroundings are known. A region that has
// slipped by a row passes the test of each vertex, but breaks more edges than a true one does.
var reviewing = struct {
	// sweeps of averaging spread each vertex's share of broken edges over a few rings.
	sweeps int
	// A sound anchor's is within margin of what is usual, and below most.
	margin, most float32
	// fewest is the number of anchors that make a region.
	fewest int
	// island is the area, relative to the largest region, below which a region needs a second opinion.
	island float64
}{sweeps: 4, most: 0.35, margin: 0.1, fewest: 100, island: 0.15}

// keeps reports whether some anchors map the edge from v to w to an edge.
func (g *Growth) keeps(anchors []int32, v, w int32) bool {
	return anchors[v] >= 0 && anchors[w] >= 0 && slices.Contains(g.target.Graph.Row(anchors[v]), anchors[w])
}

// broken returns the share of the edges round each vertex that the anchors break. An edge to a free vertex counts as broken.
func (g *Growth) broken(ctx context.Context) []float32 {
	shares, next := make([]float32, len(g.Anchors)), make([]float32, len(g.Anchors))
	work.Each(ctx, len(shares), 4096, func(v int) {
		neighbours := g.source.Graph.Row(int32(v))
		for _, w := range neighbours {
			if !g.keeps(g.Anchors, int32(v), w) {
				shares[v] += 1 / float32(len(neighbours))
			}
		}
	})
	for range reviewing.sweeps {
		work.Each(ctx, len(shares), 4096, func(v int) {
			sum, neighbours := shares[v], g.source.Graph.Row(int32(v))
			for _, w := range neighbours {
				sum += shares[w]
			}
			next[v] = sum / float32(1+len(neighbours))
		})
		shares, next = next, shares
	}
	return shares
}

// Sound returns the anchors that lie inside regions which keep their edges about as well as the best third does.
func (g *Growth) Sound(ctx context.Context) []int32 {
	broken, area := g.broken(ctx), 0.0
	order := slices.DeleteFunc(linalg.Iota(len(broken)), func(v int32) bool { return !g.isAnchor(v) })
	slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(broken[v], broken[w]), cmp.Compare(v, w)) })
	for _, v := range order {
		area += g.source.Mass[v]
	}
	sound, bound, below := linalg.Filled(len(broken), int32(-1)), reviewing.most, 0.0
	for _, v := range order {
		if below < area/3 {
			bound, below = min(reviewing.most, broken[v]+reviewing.margin), below+g.source.Mass[v]
		}
		if broken[v] <= bound {
			sound[v] = g.Anchors[v]
		}
	}
	for _, region := range g.regions(sound) {
		if len(region) < min(reviewing.fewest, len(sound)/4) {
			drop(sound, region)
		}
	}
	return sound
}

// Mainland returns the anchors without their small islands. An island may have grown from a patch
// that is identical to one in the wrong place, as one hoof is to another.
func (g *Growth) Mainland() []int32 {
	regions, kept := g.regions(g.Anchors), slices.Clone(g.Anchors)
	areas := make([]float64, len(regions))
	for k, region := range regions {
		for _, v := range region {
			areas[k] += g.source.Mass[v]
		}
	}
	least := reviewing.island * slices.Max(areas)
	for k, region := range regions {
		if areas[k] < least {
			drop(kept, region)
		}
	}
	return kept
}

// regions returns the sets of source vertices that some anchors connect on both shapes.
func (g *Growth) regions(anchors []int32) [][]int32 {
	regions := geodesic.NewSets(len(anchors))
	for v := range int32(len(anchors)) {
		for _, w := range g.source.Graph.Row(v) {
			if w > v && g.keeps(anchors, v, w) {
				regions.Join(v, w)
			}
		}
	}
	return regions.Members()
}

func drop(anchors, vertices []int32) {
	for _, v := range vertices {
		anchors[v] = -1
	}
}
