package transfer

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/spatial"
)

// element is a triangle in space. A point has three equal corners.
type element struct {
	corners [3]geom.Vec
	// id is the caller's number for it.
	id int32
}

func (e *element) centre(axis int) float64 {
	sum := e.corners[0].Add(e.corners[1]).Add(e.corners[2])
	return [3]float64{sum.X, sum.Y, sum.Z}[axis]
}

// tree is a hierarchy of bounding boxes. Node i has the children 2i+1 and 2i+2, which halve its elements.
type tree struct {
	elements []element
	boxes    []box
}

type box struct{ low, high geom.Vec }

const leafSize = 4

func (b box) with(p geom.Vec) box {
	return box{
		geom.Vec{X: min(b.low.X, p.X), Y: min(b.low.Y, p.Y), Z: min(b.low.Z, p.Z)},
		geom.Vec{X: max(b.high.X, p.X), Y: max(b.high.Y, p.Y), Z: max(b.high.Z, p.Z)},
	}
}

func (b *box) dist2(p geom.Vec) float64 {
	gap := func(low, x, high float64) float64 {
		switch {
		case x < low:
			return low - x
		case x > high:
			return x - high
		}
		return 0
	}
	d := geom.Vec{X: gap(b.low.X, p.X, b.high.X), Y: gap(b.low.Y, p.Y, b.high.Y), Z: gap(b.low.Z, p.Z, b.high.Z)}
	return d.Dot(d)
}

// newTree reorders the elements, which must be finite.
func newTree(elements []element) *tree {
	leaves := 1
	for leaves*leafSize < len(elements) {
		leaves *= 2
	}
	t := &tree{elements: elements, boxes: make([]box, 2*leaves)}
	if len(elements) > 0 {
		t.build(0, elements)
	}
	return t
}

func (t *tree) build(node int, elements []element) {
	bounds := box{elements[0].corners[0], elements[0].corners[0]}
	if len(elements) <= leafSize {
		for _, e := range elements {
			bounds = bounds.with(e.corners[0]).with(e.corners[1]).with(e.corners[2])
		}
		t.boxes[node] = bounds
		return
	}
	const probes = 64 // are enough to choose an axis
	for i := 0; i < len(elements); i += len(elements)/probes + 1 {
		bounds = bounds.with(elements[i].corners[0])
	}
	size, axis := bounds.high.Sub(bounds.low), 2
	if size.X >= max(size.Y, size.Z) {
		axis = 0
	} else if size.Y >= size.Z {
		axis = 1
	}
	half := len(elements) / 2
	partition(elements, half, axis)
	t.build(2*node+1, elements[:half])
	t.build(2*node+2, elements[half:])
	t.boxes[node] = t.boxes[2*node+1].with(t.boxes[2*node+2].low).with(t.boxes[2*node+2].high)
}

// partition is Hoare's selection: it leaves no element before the nth with a greater centre.
func partition(elements []element, nth, axis int) {
	for low, high := 0, len(elements)-1; low < high; {
		pivot, i, j := elements[nth].centre(axis), low, high
		for i <= j {
			for elements[i].centre(axis) < pivot {
				i++
			}
			for elements[j].centre(axis) > pivot {
				j--
			}
			if i <= j {
				elements[i], elements[j] = elements[j], elements[i]
				i, j = i+1, j-1
			}
		}
		if j < nth {
			low = i
		}
		if nth < i {
			high = j
		}
	}
}

// hit is the point of an element that is closest to a query. Its id is -1 if there is none.
type hit struct {
	id      int32
	weights [3]float64
	dist2   float64
}

type query struct {
	point geom.Vec
	// apart leaves out what lies exactly at the point.
	apart bool
	best  hit
}

func (t *tree) closest(p geom.Vec) hit { return t.search(query{point: p}) }

func (t *tree) search(q query) hit {
	q.best = hit{id: -1, dist2: math.Inf(1)}
	if len(t.elements) > 0 && q.point.IsFinite() {
		t.visit(&q, 0, t.elements)
	}
	return q.best
}

func (t *tree) visit(q *query, node int, elements []element) {
	if len(elements) <= leafSize {
		for i := range elements {
			weights, dist2 := spatial.OnTriangle(q.point, elements[i].corners)
			if dist2 < q.best.dist2 && (dist2 > 0 || !q.apart) {
				q.best = hit{elements[i].id, weights, dist2}
			}
		}
		return
	}
	halves := [2][]element{elements[:len(elements)/2], elements[len(elements)/2:]}
	gaps := [2]float64{t.boxes[2*node+1].dist2(q.point), t.boxes[2*node+2].dist2(q.point)}
	order := [2]int{0, 1}
	if gaps[1] < gaps[0] {
		order = [2]int{1, 0}
	}
	for _, child := range order {
		if gaps[child] < q.best.dist2 {
			t.visit(q, 2*node+1+child, halves[child])
		}
	}
}
