package geodesic

import "math"

// Queue is a binary heap of vertices by a key that is not negative. Key and vertex share
// a word, so one comparison orders them and breaks ties; container/heap is three times slower.
type Queue []uint64

// Push adds a vertex.
func (q *Queue) Push(key float32, v int32) {
	entry := uint64(math.Float32bits(key))<<32 | uint64(uint32(v))
	*q = append(*q, entry)
	q.raise(len(*q)-1, entry)
}

func (q Queue) raise(i int, entry uint64) {
	for i > 0 && q[(i-1)/2] > entry {
		q[i] = q[(i-1)/2]
		i = (i - 1) / 2
	}
	q[i] = entry
}

// Pop removes the vertex with the smallest key.
func (q *Queue) Pop() (key float32, v int32) {
	heap := *q
	n := len(heap) - 1
	top, last := heap[0], heap[n]
	// The hole sinks to a leaf along a path with no branch to mispredict.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		left, right := heap[child], heap[child+1]
		heap[i] = min(left, right)
		i = child + int((right-left)>>63)
	}
	heap.raise(i, last)
	*q = heap[:n]
	return math.Float32frombits(uint32(top >> 32)), int32(uint32(top))
}
