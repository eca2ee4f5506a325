// Package geodesic measures distances along the edges of a graph on a surface.
package geodesic

import (
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// Graph is an undirected graph with edge lengths.
type Graph struct {
	linalg.Pattern
	Length []float32 // parallel to Index
	points []geom.Vec
}

// NewGraph gives each edge of a symmetric pattern the length of its chord.
func NewGraph(edges linalg.Pattern, points []geom.Vec) *Graph {
	g := &Graph{edges, make([]float32, len(edges.Index)), points}
	for i, p := range points {
		for k := g.Start[i]; k < g.Start[i+1]; k++ {
			g.Length[k] = float32(p.Dist(points[g.Index[k]]))
		}
	}
	return g
}

// Rings finds the vertices within some edges of given ones, at a cost in proportion
// to what it finds. It serves one goroutine.
type Rings struct {
	graph *linalg.Pattern
	seen  []uint8
	found []int32
}

// NewRings returns a Rings for a graph.
func NewRings(graph *linalg.Pattern) *Rings {
	return &Rings{graph: graph, seen: make([]uint8, graph.Len())}
}

// Around lists the centres and then the vertices within depth edges of them, ring by
// ring. The list is valid until the next call.
func (r *Rings) Around(depth int, centres ...int32) []int32 {
	r.found = r.found[:0]
	r.add(centres)
	for done := 0; depth > 0 && done < len(r.found); depth-- {
		ring := r.found[done:]
		done = len(r.found)
		for _, v := range ring {
			r.add(r.graph.Row(v))
		}
	}
	for _, v := range r.found {
		r.seen[v] = 0
	}
	return r.found
}

// add appends every vertex and keeps only the new ones, since a branch on that is mostly mispredicted.
func (r *Rings) add(vertices []int32) {
	count, seen := len(r.found), r.seen
	found := slices.Grow(r.found, len(vertices))[:count+len(vertices)]
	for _, v := range vertices {
		found[count] = v
		count += 1 - int(seen[v])
		seen[v] = 1
	}
	r.found = found[:count]
}

// Widen returns the pattern that links the vertices within depth edges of each other.
func Widen(graph *linalg.Pattern, depth int) linalg.Pattern {
	rings := NewRings(graph)
	wide := linalg.Pattern{Start: make([]int32, 1, graph.Len()+1)}
	for v := range int32(graph.Len()) {
		wide.Index = append(wide.Index, rings.Around(depth, v)[1:]...)
		wide.Start = append(wide.Start, int32(len(wide.Index)))
	}
	return wide
}

// Sets is a partition of the numbers below its length that can be merged.
type Sets []int32

// NewSets puts each number below n in a set of its own.
func NewSets(n int) Sets { return linalg.Iota(n) }

// Find returns the smallest member of i's set.
func (s Sets) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join merges two sets and reports whether they were apart.
func (s Sets) Join(i, j int32) bool {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = min(i, j)
	return i != j
}

// Members lists the sets, each in ascending order.
func (s Sets) Members() (sets [][]int32) {
	byRoot := linalg.Group(context.Background(), len(s), func(add func(row, entry int32)) {
		for i := range int32(len(s)) {
			add(s.Find(i), i)
		}
	})
	for i := range int32(len(s)) {
		if members := byRoot.Row(i); len(members) > 0 {
			sets = append(sets, members)
		}
	}
	return sets
}
