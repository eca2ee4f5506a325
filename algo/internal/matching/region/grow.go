package region

import (
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
)

// growing tunes how a region grows. Lengths are for shapes of unit area.
var growing = struct {
	// fair is the misfit at which a node counts neither for nor against a trial, and worst that at which it is refused.
	fair, worst float64
	// apart is the distance along the source beyond which two nodes may not share a place.
	apart float32
	// A node waits by its neighbour's misfit, by the share inherited of that neighbour's own wait, and
	// by ageing for each node before it. More of either makes the region rounder.
	inherited, ageing float32
}{fair: 0.03, worst: 0.1, apart: 0.15, inherited: 0.5, ageing: 1e-4}

// Region is how far a growth came.
type Region struct {
	// Placed has an entry for each coarse node of the source.
	Placed []Placement
	// Order lists the placed nodes as they were reached.
	Order []int32
	// holder is the source node that first came to each coarse node of the target, or -1.
	holder []int32
	// refused is the area that was reached and found no place, although no rim was in the way.
	refused float64
	// score is higher the more area fits, and the better.
	score float64
}

func (g *Grower) newRegion() *Region {
	return &Region{Placed: linalg.Filled(g.source.Coarse.Len(), Placement{Image: -1}), holder: linalg.Filled(g.target.Coarse.Len(), int32(-1))}
}

// cellOf returns the target's coarse node at a placement.
func (g *Grower) cellOf(p *Placement) int32 { return g.target.Coarse.CellOf(g.target.Mid, p.Image) }

// admit adds a node to a region, unless it fits badly or its place is held from far away.
func (g *Grower) admit(r *Region, node int32, p Placement) bool {
	mass, holder := g.source.Coarse.Mass[node], &r.holder[g.cellOf(&p)]
	if p.misfit > growing.worst || *holder >= 0 && g.source.Table.Distance(node, *holder) > growing.apart {
		r.refused += mass
		r.score -= mass
		return false
	}
	gain := 1 - p.misfit/growing.fair
	if *holder < 0 {
		*holder = node
	} else if gain > 0 {
		gain /= 2
	}
	r.score += mass * gain
	r.Placed[node], r.Order = p, append(r.Order, node)
	return true
}

// clear empties a region, so that it can grow again.
func (r *Region) clear() {
	for _, node := range r.Order {
		r.Placed[node].Image = -1
	}
	for cell := range r.holder {
		r.holder[cell] = -1
	}
	r.Order, r.refused, r.score = r.Order[:0], 0, 0
}

// grow tries up to limit nodes, always next to one that fits well, in a region that it empties first.
func (g *Grower) grow(r *Region, start Start, limit int) *Region {
	r.clear()
	tried := make([]bool, g.source.Coarse.Len())
	var queue geodesic.Queue
	queue.Push(0, start.Node)
	for count := 0; len(queue) > 0 && count < limit; {
		wait, node := queue.Pop()
		if tried[node] {
			continue
		}
		tried[node] = true
		count++
		guess, iterations := start.Placement, fitting.firstIterations
		if node != start.Node {
			guess, iterations = g.predict(r.Placed, node), 1
		}
		p, onTarget := g.place(node, guess, iterations)
		if !onTarget || !g.admit(r, node, p) {
			continue
		}
		for _, next := range g.source.Coarse.Graph.Row(node) {
			if !tried[next] {
				queue.Push(growing.inherited*wait+float32(p.misfit)+growing.ageing*float32(count), next)
			}
		}
	}
	return r
}

// Pairs returns a region as pairs of a source and a target vertex.
func (g *Grower) Pairs(r *Region) (pairs [][2]int32) {
	for _, node := range r.Order {
		pairs = append(pairs, [2]int32{g.source.Coarse.Vertices[node], g.target.Mid.Vertices[r.Placed[node].Image]})
	}
	return pairs
}

// Rotations returns how a region turns the patch of each of its pairs.
func (r *Region) Rotations() (rotations []linalg.Mat3) {
	for _, node := range r.Order {
		rotations = append(rotations, r.Placed[node].Motion.Linear)
	}
	return rotations
}
