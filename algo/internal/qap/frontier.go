package qap

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/tune"
	"kedge/algo/internal/work"
)

const (
	// guides is how many nearby anchors rank a vertex's candidates, and shortlist how many candidates are kept.
	guides    = 8
	shortlist = 5
	// mostDrops stops a vertex from being anchored and dropped for ever.
	mostDrops = 2
)

// frontier is the state of [GrowExact].
type frontier struct {
	Round
	source, target Side
	settings       Settings
	holder         []int32 // the anchor that holds each target vertex, or -1
	drops          []uint8
	rings          *geodesic.Rings
	targetRings    chan [2]*geodesic.Rings
}

// ranking is a free vertex's candidates, by how well they keep its distances to nearby anchors.
type ranking struct {
	count   int
	targets [shortlist]int32
	misfits [shortlist]float64 // root mean square change of those distances
}

// GrowExact grows one-to-one anchors between shapes that sample the surface at the same points.
// A round touches only the vertices near the anchors of the round before, so the whole growth
// costs in proportion to the shapes, however many rounds it takes. It starts from a batch of
// patches, each a list of pairs, and plants the next batch on free ground whenever a round gains nothing.
func GrowExact(ctx context.Context, source, target Side, patches [][][2]int32, batch int, s Settings) Round {
	f := frontier{source: source, target: target, settings: s, rings: geodesic.NewRings(&source.Graph.Pattern)}
	f.Map, f.Anchors, f.drops = linalg.Filled(source.Len(), int32(-1)), linalg.Filled(source.Len(), int32(-1)), make([]uint8, source.Len())
	f.holder, f.targetRings = linalg.Filled(target.Len(), int32(-1)), make(chan [2]*geodesic.Rings, 256)
	var fresh []int32
	solver := NewSolver(source.Operators, target.Operators)
	for f.Number < s.Rounds {
		if len(fresh) == 0 {
			if fresh, patches = f.plant(patches, batch); len(fresh) == 0 {
				break
			}
		}
		var free []int32
		for _, v := range f.rings.Around(s.CandidateRing, fresh...) {
			if f.Anchors[v] < 0 {
				free = append(free, v)
			}
		}
		slices.Sort(free)
		rankings, candidates := f.rank(ctx, free)
		f.Solved = newProblem(f.Anchors, free, candidates)
		solver.Solve(ctx, f.Solved, s.SolverSteps)
		for r, v := range free {
			f.Map[v] = f.Solved.Best(r)
		}
		fresh = f.admit(ctx, free, rankings)
		fresh = append(fresh, f.audit(fresh)...)
		if f.Number++; s.OnRound != nil {
			s.OnRound(f.Round)
		}
	}
	return f.Round
}

// plant anchors the first patches whose vertices are all still free, and returns those not yet looked at.
func (f *frontier) plant(patches [][][2]int32, batch int) (planted []int32, rest [][][2]int32) {
	taken := func(pair [2]int32) bool { return f.Anchors[pair[0]] >= 0 || f.holder[pair[1]] >= 0 }
	for ; batch > 0 && len(patches) > 0; patches = patches[1:] {
		if slices.ContainsFunc(patches[0], taken) {
			continue
		}
		batch--
		for _, pair := range patches[0] {
			if !taken(pair) {
				f.Map[pair[0]], f.Anchors[pair[0]], f.holder[pair[1]] = pair[1], pair[1], pair[0]
				planted = append(planted, pair[0])
			}
		}
	}
	f.AnchorCount += len(planted)
	return planted, patches
}

// rank shortlists the untaken targets in the rings round the images of each vertex's nearest anchors.
func (f *frontier) rank(ctx context.Context, free []int32) ([]ranking, [][]int32) {
	rankings, candidates := make([]ranking, len(free)), make([][]int32, len(free))
	work.Ranges(ctx, len(free), 128, func() func(int, int) {
		return func(first, end int) {
			var rings [2]*geodesic.Rings
			select {
			case rings = <-f.targetRings:
			default:
				rings = [2]*geodesic.Rings{geodesic.NewRings(&f.source.Graph.Pattern), geodesic.NewRings(&f.target.Graph.Pattern)}
			}
			for r := first; r < end; r++ {
				f.rankOne(&rankings[r], free[r], rings[0], rings[1])
				candidates[r] = rankings[r].targets[:rankings[r].count]
			}
			f.targetRings <- rings
		}
	})
	return rankings, candidates
}

func (f *frontier) rankOne(out *ranking, v int32, here, there *geodesic.Rings) {
	var images [guides]int32
	var distances, weights [guides]float64
	count, total := 0, 0.0
	for _, a := range here.Around(f.settings.CandidateRing, v) {
		if f.Anchors[a] >= 0 && count < guides {
			images[count], distances[count] = f.Anchors[a], f.source.Points[v].Dist(f.source.Points[a])
			weights[count] = 1 / (distances[count]*distances[count] + 1e-30)
			count, total = count+1, total+weights[count]
		}
	}
	for _, j := range there.Around(f.settings.CandidateRing, images[:min(count, 3)]...) {
		if f.holder[j] >= 0 {
			continue
		}
		sum := 0.0
		for g := range count {
			change := f.target.Points[j].Dist(f.target.Points[images[g]]) - distances[g]
			sum += weights[g] * change * change
		}
		out.insert(j, math.Sqrt(sum/total))
	}
}

func (r *ranking) insert(target int32, misfit float64) {
	if r.count == shortlist && misfit >= r.misfits[shortlist-1] {
		return
	}
	r.count = min(r.count+1, shortlist)
	k := r.count - 1
	for ; k > 0 && r.misfits[k-1] > misfit; k-- {
		r.targets[k], r.misfits[k] = r.targets[k-1], r.misfits[k-1]
	}
	r.targets[k], r.misfits[k] = target, misfit
}

// admit makes anchors of the solved vertices that pass the test, and returns them.
func (f *frontier) admit(ctx context.Context, free []int32, rankings []ranking) (admitted []int32) {
	passed := make([]bool, len(free))
	work.Each(ctx, len(free), 512, func(r int) { passed[r] = f.passes(free[r], &rankings[r]) })
	for r, v := range free {
		if image := f.Map[v]; passed[r] && f.holder[image] < 0 {
			f.Anchors[v], f.holder[image] = image, v
			admitted = append(admitted, v)
		}
	}
	f.AnchorCount += len(admitted)
	return admitted
}

// passes is the anchor test. Where the triangulations agree, all of a vertex's edges must map to
// edges. Where they do not, its match must keep the distances to nearby anchors, and clearly
// better than any other: a distortion test alone passes anchors that are one vertex off.
func (f *frontier) passes(v int32, r *ranking) bool {
	image := f.Map[v]
	if image < 0 || f.drops[v] >= mostDrops {
		return false
	}
	neighbours := f.source.Graph.Row(v)
	anchored, kept, shortest := 0, 0, math.Inf(1)
	for k, w := range neighbours {
		if f.Anchors[w] >= 0 {
			anchored++
			shortest = min(shortest, f.source.Points[v].Dist(f.source.Points[w]))
		}
		repeats := func(earlier int32) bool { return f.Map[earlier] == f.Map[w] }
		if f.Map[w] >= 0 && f.target.Graph.Find(image, f.Map[w]) >= 0 && !slices.ContainsFunc(neighbours[:k], repeats) {
			kept++
		}
	}
	if anchored == 0 {
		return false
	}
	allEdges := kept == len(neighbours) && kept == len(f.target.Graph.Row(image))
	tolerance := float64(f.settings.tolerance(f.Number)) * tune.F("tol", 1)
	clearlyBest := anchored >= 2 && image == r.targets[0] && r.misfits[0] < tolerance*shortest && (r.count == 1 || r.misfits[0] < tune.F("ratio", 0.4)*r.misfits[1])
	return (allEdges || clearlyBest) && keepsOrientation(f.source.Sheet, f.target.Sheet, f.Map, v)
}

// audit drops the anchors near fresh ones that have too many neighbours mapped far away, and returns them.
func (f *frontier) audit(fresh []int32) (dropped []int32) {
	for _, v := range f.rings.Around(1, fresh...) {
		if f.Anchors[v] < 0 {
			continue
		}
		torn, anchored := 0, 0
		for _, w := range f.source.Graph.Row(v) {
			if f.Anchors[w] < 0 {
				continue
			}
			anchored++
			before, after := f.source.Points[v].Dist(f.source.Points[w]), f.target.Points[f.Anchors[v]].Dist(f.target.Points[f.Anchors[w]])
			if max(before, after) > tune.F("torn", 1.5)*min(before, after) && f.target.Graph.Find(f.Anchors[v], f.Anchors[w]) < 0 {
				torn++
			}
		}
		if torn >= 2 {
			dropped = append(dropped, v)
		}
	}
	for _, v := range dropped {
		f.holder[f.Anchors[v]], f.Anchors[v] = -1, -1
		f.drops[v]++
	}
	f.AnchorCount -= len(dropped)
	return dropped
}
