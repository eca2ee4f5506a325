package qap

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/work"
)

const (
	// guides is how many nearby anchors rank a vertex's candidates, and shortlist how many candidates are kept.
	guides    = 12
	shortlist = 4
	// nearestGuides is how many of them give candidates.
	nearestGuides = 3
	// outclassed is the lead in misfit at which a candidate is not worth weighing against the best.
	outclassed = 0.6
)

// penalty raises a candidate's misfit. In a fold, positions say little and the connectivity must decide.
var penalty = struct {
	// brokenEdge is for each edge to an anchor that the candidate lacks.
	brokenEdge float64
	// otherValence is for a different number of neighbours.
	otherValence float64
}{brokenEdge: 0.15, otherValence: 0.12}

// ranking is a free vertex's best candidates, by how well they fit the nearby anchors.
type ranking struct {
	count   int
	targets [shortlist]int32
	misfits [shortlist]float64
}

func (r *ranking) admits(misfit float64) bool {
	return misfit < r.bound()
}

// bound returns the misfit that a further candidate must stay below.
func (r *ranking) bound() float64 {
	switch r.count {
	case 0:
		return math.Inf(1)
	case shortlist:
		return r.misfits[shortlist-1]
	}
	return r.misfits[0] + outclassed
}

func (r *ranking) insert(target int32, misfit float64) {
	r.count = min(r.count+1, shortlist)
	k := r.count - 1
	for ; k > 0 && r.misfits[k-1] > misfit; k-- {
		r.targets[k], r.misfits[k] = r.targets[k-1], r.misfits[k-1]
	}
	r.targets[k], r.misfits[k] = target, misfit
	for r.misfits[r.count-1] > r.misfits[0]+outclassed {
		r.count--
	}
}

// ranker is one goroutine's scratch space.
type ranker struct {
	*frontier
	here, there *geodesic.Rings
}

// rank shortlists the untaken targets in the rings round the images of each vertex's nearest anchors.
func (f *frontier) rank(ctx context.Context, free []int32) ([]ranking, [][]int32) {
	rankings, candidates := make([]ranking, len(free)), make([][]int32, len(free))
	work.Ranges(ctx, len(free), 32, func() func(int, int) {
		return func(first, end int) {
			r, ok := f.rankers.Get().(*ranker)
			if !ok {
				r = &ranker{f, geodesic.NewRings(&f.source.Graph.Pattern), geodesic.NewRings(&f.target.Graph.Pattern)}
			}
			for k := first; k < end; k++ {
				r.rankOne(&rankings[k], free[k])
				candidates[k] = rankings[k].targets[:rankings[k].count]
			}
			f.rankers.Put(r)
		}
	})
	return rankings, candidates
}

func (r *ranker) rankOne(out *ranking, v int32) {
	var anchors, images [guides]int32
	count, adjacent, valence := 0, 0, len(r.source.Graph.Row(v))
	for k, a := range r.here.Around(r.settings.CandidateRing, v) {
		if r.isAnchor(a) && count < guides {
			anchors[count], images[count] = a, r.Anchors[a]
			count++
			if k <= valence {
				adjacent++
			}
		}
	}
	if count == 0 {
		return
	}
	expected, farthest := extrapolate(r.source.Sheet, r.target.Sheet, v, anchors[:count], images[:count]), math.Inf(1)
	for _, j := range r.there.Around(r.settings.CandidateRing, images[:min(count, nearestGuides)]...) {
		if r.holder[j] >= 0 {
			continue
		}
		miss := expected.misfit(r.target.Points[j])
		if miss >= farthest {
			continue
		}
		misfit := math.Log(1 + miss)
		for _, image := range images[:adjacent] {
			if !slices.Contains(r.target.Graph.Row(j), image) {
				misfit += penalty.brokenEdge
			}
		}
		if len(r.target.Graph.Row(j)) != valence {
			misfit += penalty.otherValence
		}
		if out.admits(misfit) {
			out.insert(j, misfit)
			farthest = math.Exp(out.bound()) - 1
		}
	}
}
