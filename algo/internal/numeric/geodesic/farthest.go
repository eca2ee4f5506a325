package geodesic

import (
	"context"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Sampling is a set of evenly spread vertices.
type Sampling struct {
	Vertices []int32
	// Cell is the index of the nearest sample for each vertex of the graph.
	Cell []int32
}

// Farthest adds the vertex farthest from all samples so far, beginning with first, and returns
// the sampling at each of the ascending sizes. A sampling is a prefix of the next, and is smaller
// than asked if the vertices run out.
func Farthest(ctx context.Context, graph *Graph, first int32, sizes ...int) (samplings []Sampling) {
	const blockSize = 128
	n := graph.Len()
	s := Sampling{Cell: make([]int32, n)}
	search := NewSearch(graph)
	distance := search.Distance
	// Each block of vertices remembers its farthest, and is scanned again only when that one came nearer.
	farthest := make([]int32, (n+blockSize-1)/blockSize)
	known := linalg.Filled(len(farthest), float32(-1))
	for next := first; len(samplings) < len(sizes); {
		if len(s.Vertices) >= sizes[len(samplings)] || distance[next] == 0 {
			samplings = append(samplings, Sampling{slices.Clone(s.Vertices), slices.Clone(s.Cell)})
			continue
		}
		cell := int32(len(s.Vertices))
		s.Vertices = append(s.Vertices, next)
		search.offer(next, 0)
		for v, count := search.Next(), 0; v >= 0; v, count = search.Next(), count+1 {
			work.Tick(ctx, count)
			s.Cell[v] = cell
			if farthest[v/blockSize] == v {
				known[v/blockSize] = -1
			}
		}
		best := 0
		for b := range farthest {
			if known[b] < 0 {
				for v := b * blockSize; v < min(n, (b+1)*blockSize); v++ {
					if distance[v] > known[b] {
						known[b], farthest[b] = distance[v], int32(v)
					}
				}
			}
			if known[b] > known[best] {
				best = b
			}
		}
		next = farthest[best]
	}
	return samplings
}
