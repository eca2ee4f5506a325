package linalg

import (
	"context"

	"kedge/algo/internal/numeric/work"
)

// dissector finds a fill-reducing order by nested dissection. Separators are
// breadth-first levels, which on a surface are near the shortest cuts round limbs.
type dissector struct {
	graph *Pattern
	part  []int32 // the part that each vertex is in now
	level []int32
	queue []int32
	parts int32
}

func dissect(ctx context.Context, graph *Pattern) []int32 {
	n := graph.Len()
	d := dissector{graph: graph, part: make([]int32, n), level: make([]int32, n)}
	order := Iota(n)
	for pending := [][]int32{order}; len(pending) > 0; {
		work.Check(ctx)
		vertices := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if len(vertices) > 8 {
			first, second := d.split(vertices)
			pending = append(pending, first, second)
		}
	}
	return order
}

// sweep fills the queue with root's connected piece of its part, level by level,
// and makes that piece a new part.
func (d *dissector) sweep(root int32) {
	old := d.part[root]
	d.parts++
	d.queue = append(d.queue[:0], root)
	d.part[root], d.level[root] = d.parts, 0
	for head := 0; head < len(d.queue); head++ {
		v := d.queue[head]
		for _, w := range d.graph.Row(v) {
			if d.part[w] == old {
				d.part[w], d.level[w] = d.parts, d.level[v]+1
				d.queue = append(d.queue, w)
			}
		}
	}
}

// split reorders vertices as two unconnected sets followed by their separator.
func (d *dissector) split(vertices []int32) (first, second []int32) {
	d.sweep(vertices[0])
	if reached := len(d.queue); reached < len(vertices) {
		for _, v := range vertices {
			if d.part[v] != d.parts {
				d.queue = append(d.queue, v)
			}
		}
		copy(vertices, d.queue)
		return vertices[:reached], vertices[reached:]
	}
	d.sweep(d.queue[len(d.queue)-1])
	from, to := d.thinnestLevel()
	near := copy(vertices, d.queue[:from])
	far := copy(vertices[near:], d.queue[to:])
	copy(vertices[near+far:], d.queue[from:to])
	for _, v := range d.queue[from:to] {
		d.part[v] = -1
	}
	return vertices[:near], vertices[near : near+far]
}

// thinnestLevel returns the range in the queue of the level that separates the most
// pairs of vertices for its size.
func (d *dissector) thinnestLevel() (from, to int) {
	best, n := -1.0, len(d.queue)
	for first, end := 0, 0; first < n; first = end {
		for end < n && d.level[d.queue[end]] == d.level[d.queue[first]] {
			end++
		}
		if merit := float64(first) * float64(n-end) / float64(end-first); merit > best {
			best, from, to = merit, first, end
		}
	}
	return from, to
}
