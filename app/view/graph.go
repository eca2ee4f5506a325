package view

import (
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/spatial/kdtree"

	"kedge/algo"
	"kedge/algo/geom"
)

// graph lists each vertex's neighbours, with repeats, in two flat arrays.
type graph struct{ start, entries []int32 }

func (g *graph) of(v int32) []int32 { return g.entries[g.start[v]:g.start[v+1]] }

// newGraph links along edges, between vertices that coincide, as those of a triangle
// soup do, and in a cloud between nearest neighbours.
func newGraph(shape *geom.Shape) graph {
	lists := make([][]int32, len(shape.Points))
	link := func(a, b int32) {
		// Looking only at the latest few keeps a vertex with a huge fan cheap.
		if a != b && !slices.Contains(lists[a][max(len(lists[a])-16, 0):], b) {
			lists[a], lists[b] = append(lists[a], b), append(lists[b], a)
		}
	}
	for _, t := range shape.Triangles {
		link(t[0], t[1])
		link(t[1], t[2])
		link(t[2], t[0])
	}
	firsts := make(map[geom.Vec]int32, len(shape.Points))
	for v, p := range shape.Points {
		if first, seen := firsts[p]; seen {
			link(int32(v), first)
		} else if p.IsFinite() {
			firsts[p] = int32(v)
		}
	}
	if shape.IsCloud() {
		linkNearest(shape.Points, firsts, link)
	}
	g := graph{start: make([]int32, len(lists)+1)}
	for v, list := range lists {
		g.entries = append(g.entries, list...)
		g.start[v+1] = int32(len(g.entries))
	}
	return g
}

func linkNearest(points []geom.Vec, distinct map[geom.Vec]int32, link func(a, b int32)) {
	const neighbours = 6
	var all kdtree.Points
	for v, p := range points {
		if first, ok := distinct[p]; ok && first == int32(v) {
			all = append(all, kdtree.Point{p.X, p.Y, p.Z})
		}
	}
	vertexOf := func(p kdtree.Point) int32 { return distinct[geom.Vec{X: p[0], Y: p[1], Z: p[2]}] }
	tree := kdtree.New(slices.Clone(all), false)
	for _, p := range all {
		nearest, v := kdtree.NewNKeeper(neighbours+1), vertexOf(p)
		tree.NearestSet(nearest, p)
		for _, found := range nearest.Heap {
			if q, ok := found.Comparable.(kdtree.Point); ok {
				link(v, vertexOf(q))
			}
		}
	}
}

// flood spreads labels to the vertices labelled None, ring by ring, for at most some rings.
func (g *graph) flood(labels []int32, rings int) {
	var front, next []int32
	for v, label := range labels {
		if label == algo.None {
			continue
		}
		front = append(front, int32(v))
	}
	for missing := len(labels) - len(front); rings > 0 && missing > 0 && len(front) > 0; rings-- {
		for _, v := range front {
			for _, w := range g.of(v) {
				if labels[w] == algo.None {
					labels[w], next = labels[v], append(next, w)
				}
			}
		}
		missing -= len(next)
		front, next = next, front[:0]
	}
}

// reach marks the starts, and all that they lead to along the links that pass a test.
func (g *graph) reach(reached []bool, starts []int32, passes func(from, to int32) bool) {
	for _, v := range starts {
		reached[v] = true
	}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		for _, w := range g.of(queue[0]) {
			if !reached[w] && passes(queue[0], w) {
				reached[w], queue = true, append(queue, w)
			}
		}
	}
}

// fillGaps is flood for the gaps that it closes: the outline of what is labelled stays where it is.
func (g *graph) fillGaps(labels []int32, rings int) {
	given := slices.Clone(labels)
	g.flood(labels, rings)
	outside := filled(len(labels), algo.None)
	for v, label := range labels {
		if label == algo.None {
			outside[v] = 0
		}
	}
	g.flood(outside, rings)
	for v, reached := range outside {
		if reached != algo.None {
			labels[v] = given[v]
		}
	}
}

func filled[T any](n int, value T) []T { return slices.Repeat([]T{value}, n) }

// among returns the graph with only the links between vertices that pass a test.
func (g *graph) among(passes func(v int32) bool) graph {
	kept := graph{start: make([]int32, len(g.start)), entries: make([]int32, 0, len(g.entries))}
	passed := make([]bool, len(g.start)-1)
	for v := range passed {
		passed[v] = passes(int32(v))
	}
	for v, isKept := range passed {
		for _, w := range g.of(int32(v)) {
			if isKept && passed[w] {
				kept.entries = append(kept.entries, w)
			}
		}
		kept.start[v+1] = int32(len(kept.entries))
	}
	return kept
}

// smoothed moves each point to the mean of itself and its neighbours.
func (g *graph) smoothed(points []mgl32.Vec3) []mgl32.Vec3 {
	means := make([]mgl32.Vec3, len(points))
	for v, sum := range points {
		around := g.of(int32(v))
		for _, w := range around {
			sum = sum.Add(points[w])
		}
		means[v] = sum.Mul(1 / float32(len(around)+1))
	}
	return means
}
