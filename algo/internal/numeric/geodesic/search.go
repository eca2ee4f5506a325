package geodesic

import (
	"math"

	"kedge/algo/internal/numeric/linalg"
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
	queue    Queue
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
	s.queue.Push(distance, v)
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
		distance, v := s.queue.Pop()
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
		bound, v := s.queue.Pop()
		if v == to {
			break
		}
		if bound > s.Distance[v]+float32(points[v].Dist(points[to])) {
			continue
		}
		for k := s.graph.Start[v]; k < s.graph.Start[v+1]; k++ {
			if w, d := s.graph.Index[k], s.Distance[v]+s.graph.Length[k]; d < s.Distance[w] {
				s.lower(w, d)
				s.queue.Push(d+float32(points[w].Dist(points[to])), w)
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
