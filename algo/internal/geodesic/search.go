package geodesic

import (
	"math"

	"kedge/algo/internal/linalg"
)

// Unreached is the distance to a vertex that a search has not come to.
var Unreached = float32(math.Inf(1))

// Search is Dijkstra's algorithm one vertex at a time, at a cost in proportion to what
// it visits. It serves one goroutine.
type Search struct {
	// Distance is final for the vertices that Next has returned, and an upper bound for others.
	Distance []float32
	graph    *Graph
	touched  []int32
	queue    queue
}

// NewSearch returns an idle search.
func NewSearch(graph *Graph) *Search {
	return &Search{graph: graph, Distance: linalg.Filled(graph.Len(), Unreached)}
}

// Start forgets the last search and begins one from the sources.
func (s *Search) Start(sources ...int32) {
	for _, v := range s.touched {
		s.Distance[v] = Unreached
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
	for _, v := range sources {
		s.offer(v, 0)
	}
}

func (s *Search) offer(v int32, distance float32) {
	s.lower(v, distance)
	s.queue.push(distance, v)
}

func (s *Search) lower(v int32, distance float32) {
	if s.Distance[v] == Unreached {
		s.touched = append(s.touched, v)
	}
	s.Distance[v] = distance
}

// Next returns the nearest vertex not yet returned, or -1 if there is none.
func (s *Search) Next() int32 {
	for len(s.queue) > 0 {
		distance, v := s.queue.pop()
		if distance > s.Distance[v] {
			continue
		}
		lengths := s.graph.Length[s.graph.Start[v]:]
		for k, w := range s.graph.Row(v) {
			if d := distance + lengths[k]; d < s.Distance[w] {
				s.offer(w, d)
			}
		}
		return v
	}
	return -1
}

// All returns the distance of every vertex from the nearest source, valid until the next Start.
func (s *Search) All(sources ...int32) []float32 {
	s.Start(sources...)
	for v := s.Next(); v >= 0; {
		v = s.Next()
	}
	return s.Distance
}

// Between returns the distance between two vertices. The search heads for its goal (A*): no path
// is shorter than the chord, since the edges are chords too.
func (s *Search) Between(from, to int32) float32 {
	s.Start(from)
	points := s.graph.points
	for len(s.queue) > 0 {
		bound, v := s.queue.pop()
		if v == to {
			break
		}
		if bound > s.Distance[v]+float32(points[v].Dist(points[to])) {
			continue
		}
		for k := s.graph.Start[v]; k < s.graph.Start[v+1]; k++ {
			if w, d := s.graph.Index[k], s.Distance[v]+s.graph.Length[k]; d < s.Distance[w] {
				s.lower(w, d)
				s.queue.push(d+float32(points[w].Dist(points[to])), w)
			}
		}
	}
	return s.Distance[to]
}

// Ball returns the vertices within radius of a centre, nearest first, reusing the buffer.
func (s *Search) Ball(centre int32, radius float32, buffer []int32) []int32 {
	s.Start(centre)
	buffer = buffer[:0]
	for v := s.Next(); v >= 0 && s.Distance[v] <= radius; v = s.Next() {
		buffer = append(buffer, v)
	}
	return buffer
}

// queue is a binary heap of vertices by a key that is not negative. Key and vertex share
// a word, so one comparison orders them and breaks ties; container/heap is three times slower.
type queue []uint64

func (q *queue) push(key float32, v int32) {
	entry := uint64(math.Float32bits(key))<<32 | uint64(uint32(v))
	*q = append(*q, entry)
	q.raise(len(*q)-1, entry)
}

func (q queue) raise(i int, entry uint64) {
	for i > 0 && q[(i-1)/2] > entry {
		q[i] = q[(i-1)/2]
		i = (i - 1) / 2
	}
	q[i] = entry
}

// pop removes the vertex with the smallest key.
func (q *queue) pop() (key float32, v int32) {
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
