// Package spatial finds points and triangles near a point in space.
package spatial

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

const leafSize = 12

// Tree is a k-d tree on flat arrays; gonum's boxes every point in an interface,
// which is several times slower. It is safe for concurrent use.
type Tree struct {
	items  []item
	splits []split // node k has children 2k+1 and 2k+2, which halve its items
}

type item struct {
	point [3]float64
	index int32
}

type split struct {
	at   float64
	axis int
}

// Hit is a point found, with its squared distance.
type Hit struct {
	Index int32
	Dist2 float64
}

func coordinates(p geom.Vec) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }

// NewTree indexes finite points.
func NewTree(ctx context.Context, points []geom.Vec) *Tree {
	t := &Tree{items: make([]item, len(points))}
	for i, p := range points {
		t.items[i] = item{coordinates(p), int32(i)}
	}
	nodes := 1
	for size := len(points); size > leafSize; size = (size + 1) / 2 {
		nodes *= 2
	}
	t.splits = make([]split, nodes)
	t.build(ctx, 0, t.items)
	return t
}

func (t *Tree) build(ctx context.Context, node int, items []item) {
	axis := widestAxis(items)
	if len(items) <= leafSize {
		// Sorted leaves make Order independent of the order of the input.
		for i := 1; i < len(items); i++ {
			for j := i; j > 0 && items[j].point[axis] < items[j-1].point[axis]; j-- {
				items[j], items[j-1] = items[j-1], items[j]
			}
		}
		return
	}
	if len(items) > 1000 {
		work.Check(ctx)
	}
	half := len(items) / 2
	selectNth(items, half, axis)
	t.splits[node] = split{items[half].point[axis], axis}
	t.build(ctx, 2*node+1, items[:half])
	t.build(ctx, 2*node+2, items[half:])
}

func widestAxis(items []item) (axis int) {
	if len(items) == 0 {
		return 0
	}
	low, high := items[0].point, items[0].point
	for i := range items {
		for a, x := range &items[i].point {
			if x < low[a] {
				low[a] = x
			}
			if x > high[a] {
				high[a] = x
			}
		}
	}
	for a := range 3 {
		if high[a]-low[a] > high[axis]-low[axis] {
			axis = a
		}
	}
	return axis
}

// selectNth partitions items round the nth smallest along an axis.
func selectNth(items []item, nth, axis int) {
	for low, high, state := 0, len(items)-1, uint64(1); low < high; {
		state = state*6364136223846793005 + 1442695040888963407 // pivots that no input order defeats
		pivot := items[low+int(state>>33)%(high-low+1)].point[axis]
		i, j := low, high
		for i <= j {
			for items[i].point[axis] < pivot {
				i++
			}
			for items[j].point[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case nth >= i:
			low = i
		case nth <= j:
			high = j
		default:
			return
		}
	}
}

// Order lists the points so that neighbours in the list are mostly neighbours in space.
func (t *Tree) Order() []int32 {
	order := make([]int32, len(t.items))
	for i := range t.items {
		order[i] = t.items[i].index
	}
	return order
}

// query gathers the hits nearer than bound; with a limit, the nearest ones in order.
type query struct {
	point [3]float64
	bound float64
	limit int
	hits  []Hit
}

// Nearest returns the k nearest points, nearest first, reusing the buffer.
func (t *Tree) Nearest(p geom.Vec, k int, buffer []Hit) []Hit {
	q := query{coordinates(p), math.Inf(1), k, buffer[:0]}
	t.visit(&q, 0, t.items)
	return q.hits
}

// Closest returns the nearest point of a tree that is not empty.
func (t *Tree) Closest(p geom.Vec) Hit {
	var buffer [1]Hit
	t.Nearest(p, 1, buffer[:])
	return buffer[0]
}

// Within returns the points nearer than radius, reusing the buffer.
func (t *Tree) Within(p geom.Vec, radius float64, buffer []Hit) []Hit {
	q := query{coordinates(p), radius * radius, 0, buffer[:0]}
	t.visit(&q, 0, t.items)
	return q.hits
}

func (t *Tree) visit(q *query, node int, items []item) {
	if len(items) <= leafSize {
		for i := range items {
			p := &items[i].point
			x, y, z := p[0]-q.point[0], p[1]-q.point[1], p[2]-q.point[2]
			if d := x*x + y*y + z*z; d < q.bound {
				q.add(Hit{items[i].index, d})
			}
		}
		return
	}
	half := len(items) / 2
	gap := q.point[t.splits[node].axis] - t.splits[node].at
	nearNode, farNode, near, far := 2*node+1, 2*node+2, items[:half], items[half:]
	if gap >= 0 {
		nearNode, farNode, near, far = farNode, nearNode, far, near
	}
	t.visit(q, nearNode, near)
	if gap*gap < q.bound {
		t.visit(q, farNode, far)
	}
}

func (q *query) add(hit Hit) {
	if q.limit == 0 || len(q.hits) < q.limit {
		q.hits = append(q.hits, hit)
	}
	if q.limit == 0 {
		return
	}
	hits := q.hits
	i := len(hits) - 1
	for ; i > 0 && hits[i-1].Dist2 > hit.Dist2; i-- {
		hits[i] = hits[i-1]
	}
	hits[i] = hit
	if len(hits) == q.limit {
		q.bound = hits[len(hits)-1].Dist2
	}
}
