package qap

import (
	"context"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/work"
	"math"
)

const (
	// guides is how many nearby anchors say where a vertex is expected, and nearestGuides how many of them give candidates.
	guides, nearestGuides = 12, 3
	// shortlist is the most candidates of a vertex.
	shortlist = 5
	// outclassed is the factor on the best candidate's miss beyond which another is not worth weighing.
	outclassed = 2.2
)

// ranking is a free vertex's best candidates. A miss is 1 plus the distance, in edges, from where the vertex is expected.
type ranking struct {
	count   int
	targets [shortlist]int32
	misses  [shortlist]float64
}

// bound returns the miss that a further candidate must stay below.
func (r *ranking) bound() float64 {
	switch r.count {
	case 0:
		return math.Inf(1)
	case shortlist:
		return r.misses[shortlist-1]
	}
	return r.misses[0] * outclassed
}

func (r *ranking) insert(target int32, miss float64) {
	r.count = min(r.count+1, shortlist)
	k := r.count - 1
	for ; k > 0 && r.misses[k-1] > miss; k-- {
		r.targets[k], r.misses[k] = r.targets[k-1], r.misses[k-1]
	}
	r.targets[k], r.misses[k] = target, miss
	for r.misses[r.count-1] > r.misses[0]*outclassed {
		r.count--
	}
}

// ranker is one goroutine's scratch space.
type ranker struct {
	*Growth
	here, there *geodesic.Rings
}

// pose returns the problem for some free vertices, and their rankings. A candidate starts with the
// weight miss⁻⁴, whose long tail leaves the QAP room to overrule a place that a stretch has spoiled.
func (g *Growth) pose(ctx context.Context, free []int32) (*Problem, []ranking) {
	rankings, candidates := make([]ranking, len(free)), make([][]int32, len(free))
	work.Ranges(ctx, len(free), 32, func() func(int, int) {
		return func(first, end int) {
			r, ok := g.rankers.Get().(*ranker)
			if !ok {
				r = &ranker{g, geodesic.NewRings(&g.source.Graph.Pattern), geodesic.NewRings(&g.target.Graph.Pattern)}
			}
			for k := first; k < end; k++ {
				r.rank(&rankings[k], free[k])
				candidates[k] = rankings[k].targets[:rankings[k].count]
			}
			g.rankers.Put(r)
		}
	})
	p := NewProblem(g.Anchors, free, candidates)
	for r := range free {
		for k, miss := range rankings[r].misses[:rankings[r].count] {
			p.Row(r)[k] = float32(1 / (miss * miss * miss * miss))

		}
	}
	return p, rankings
}

// rank shortlists the untaken targets in the rings round the images of a vertex's nearest anchors.
func (r *ranker) rank(out *ranking, v int32) {
	var anchors, images [guides]int32
	count := 0
	for _, a := range r.here.Around(r.CandidateRing, v) {
		if r.isAnchor(a) && count < guides {
			anchors[count], images[count] = a, r.Anchors[a]
			count++
		}
	}
	if count == 0 {
		return
	}
	expected := extrapolate(r.source.Sheet, r.target.Sheet, v, anchors[:count], images[:count])
	for _, j := range r.there.Around(r.CandidateRing, images[:min(count, nearestGuides)]...) {
		if r.holder[j] >= 0 {
			continue
		}
		if miss := 1 + expected.misfit(r.target.Points[j]); miss < out.bound() {
			out.insert(j, miss)
		}
	}
}
