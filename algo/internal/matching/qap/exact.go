package qap

import (
	"cmp"
	"context"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
	"math"
	"slices"
	"sync"
)

// growing tunes [Growth].
var growing = struct {
	// firstBatch is how many patches start the growth, and batchGrowth the factor by which each later
	// batch is larger. By then most false patches find their place taken.
	firstBatch, batchGrowth int
	// boldest is the share of the waiting pairs that a round freezes although they miss the first tolerance.
	boldest float64
}{firstBatch: 8, batchGrowth: 4, boldest: 0.15}

// strictness weighs what [Growth.test] adds to the local distortion.
var strictness = struct {
	// miss is for the logarithm of the candidate's miss, and cloudMiss takes its place where the edges say less.
	miss, cloudMiss float64
	// broken is for the share of its edges that map to none, and unsure for the weight that it lacks.
	broken, unsure float64
	// lonely is for each anchor that it has fewer than three of for neighbours.
	lonely float64
}{miss: 0.5, cloudMiss: 0.8, broken: 0.5, unsure: 0.8, lonely: 0.05}

// Growth is the paper's loop between shapes that sample the surface at the same points. A round
// gives candidates to the free vertices beside the newest anchors, solves the QAP for them, tests the
// heaviest candidates, and freezes those that pass. It touches nothing else, so the whole growth costs
// in proportion to the shapes, however many rounds it takes.
type Growth struct {
	Round
	Settings
	source, target Shape
	solver         *Softassign
	// holder is the anchor that holds each target vertex, or -1.
	holder []int32
	// waiting lists the free vertices that have been tested, and tested has their latest values.
	waiting   []int32
	isWaiting []bool
	tested    []float32
	rings     *geodesic.Rings
	rankers   sync.Pool
}

// NewGrowth returns a growth with no anchors.
func NewGrowth(source, target Shape, s Settings) *Growth {
	n := source.Len()
	g := &Growth{
		source: source, target: target, Settings: s, solver: NewSoftassign(source.Operators, target.Operators),
		isWaiting: make([]bool, n), tested: make([]float32, n), rings: geodesic.NewRings(&source.Graph.Pattern),
	}
	g.Restart(nil)
	return g
}

// Restart replaces the anchors with those of a map, which may be nil. The count of rounds goes on.
func (g *Growth) Restart(anchors []int32) {
	g.Map, g.Anchors = linalg.Filled(g.source.Len(), int32(-1)), linalg.Filled(g.source.Len(), int32(-1))
	g.holder, g.AnchorCount = linalg.Filled(g.target.Len(), int32(-1)), 0
	for v, image := range anchors {
		if image >= 0 && g.holder[image] < 0 {
			g.freeze(int32(v), image)
		}
	}
}

// Run grows the anchors until no pair passes a tolerance. Whenever that happens it first plants
// more of the patches, each a list of pairs, on free ground.
func (g *Growth) Run(ctx context.Context, patches [][][2]int32, tolerance float64, onRound func()) {
	fresh, batch := g.border(), growing.firstBatch
	for g.Number < g.Rounds {
		if len(fresh) == 0 {
			var planted []int32
			planted, patches = g.plant(patches, batch)
			fresh, batch = append(fresh, planted...), min(growing.batchGrowth*batch, len(patches))
		}
		if len(fresh) == 0 {
			break
		}
		g.solve(ctx, slices.DeleteFunc(slices.Clone(g.rings.Around(g.CandidateRing, fresh...)), g.isAnchor))
		fresh = g.freezeBest(float32(tolerance))
		g.Number++
		onRound()
	}
}

func (g *Growth) isAnchor(v int32) bool { return g.Anchors[v] >= 0 }

func (g *Growth) freeze(v, image int32) {
	g.Map[v], g.Anchors[v], g.holder[image] = image, image, v
	g.AnchorCount++
}

// border lists the anchors that have a free neighbour.
func (g *Growth) border() (border []int32) {
	for v := range int32(g.source.Len()) {
		if g.isAnchor(v) && slices.ContainsFunc(g.source.Graph.Row(v), func(w int32) bool { return !g.isAnchor(w) }) {
			border = append(border, v)
		}
	}
	return border
}

// plant anchors the first patches whose vertices are all still free, and returns those not yet looked at.
func (g *Growth) plant(patches [][][2]int32, batch int) (planted []int32, rest [][][2]int32) {
	taken := func(pair [2]int32) bool { return g.isAnchor(pair[0]) || g.holder[pair[1]] >= 0 }
	for ; batch > 0 && len(patches) > 0; patches = patches[1:] {
		if slices.ContainsFunc(patches[0], taken) {
			continue
		}
		batch--
		for _, pair := range patches[0] {
			if !taken(pair) {
				g.freeze(pair[0], pair[1])
				planted, g.Planted = append(planted, pair[0]), g.Planted+1
			}
		}
	}
	return planted, patches
}

// solve gives each of some free vertices its heaviest candidate, and tests that.
func (g *Growth) solve(ctx context.Context, free []int32) {
	slices.Sort(free)
	var rankings []ranking
	g.Solved, rankings = g.pose(ctx, free)
	g.solver.Solve(ctx, g.Solved, g.SolverSteps)
	for r, v := range free {
		g.Map[v] = g.Solved.Best(r)
		if !g.isWaiting[v] {
			g.waiting, g.isWaiting[v] = append(g.waiting, v), true
		}
	}
	work.Each(ctx, len(free), 256, func(r int) { g.tested[free[r]] = float32(g.test(r, &rankings[r])) })
}

// test is the distortion test of a row's heaviest candidate. To the paper's local distortion, over
// one ring, it adds what that does not see, as it passes a pair that is one vertex off: how far the
// candidate is from its expected place, the edges that it breaks, and the weight that it lacks.
func (g *Growth) test(r int, ranked *ranking) float64 {
	v := g.Solved.Free[r]
	image := g.Map[v]
	if image < 0 {
		return math.Inf(1)
	}
	var change, radius, broken, matched float64
	anchored := 0
	for k, w := range g.source.Graph.Row(v) {
		if g.Map[w] < 0 {
			continue
		}
		if g.isAnchor(w) {
			anchored++
		}
		length := float64(g.source.Graph.Length[int(g.source.Graph.Start[v])+k])
		change += math.Abs(length - g.target.Points[image].Dist(g.target.Points[g.Map[w]]))
		radius, matched = max(radius, length), matched+1
		if !slices.Contains(g.target.Graph.Row(image), g.Map[w]) {
			broken++
		}
	}
	if anchored == 0 || radius == 0 || !KeepsOrientation(g.source.Sheet, g.target.Sheet, g.Map, v) {
		return math.Inf(1)
	}
	k := slices.Index(ranked.targets[:], image)
	miss := strictness.miss
	if g.source.IsCloud || g.target.IsCloud {
		miss = strictness.cloudMiss
	}
	distortion := change / matched / radius
	return distortion + miss*math.Log(ranked.misses[k]) + strictness.broken*broken/matched +
		strictness.unsure*float64(1-g.Solved.Row(r)[k]) + strictness.lonely*float64(max(0, 3-anchored))
}

// freezeBest makes anchors of the waiting pairs that pass the first tolerance, and of the best few
// that pass a looser one. A fold is thus surrounded by true anchors before any is guessed inside it.
func (g *Growth) freezeBest(tolerance float32) (frozen []int32) {
	g.waiting = slices.DeleteFunc(g.waiting, func(v int32) bool {
		g.isWaiting[v] = !g.isAnchor(v) && g.tested[v] < tolerance && g.holder[g.Map[v]] < 0
		return !g.isWaiting[v]
	})
	slices.SortFunc(g.waiting, func(v, w int32) int { return cmp.Or(cmp.Compare(g.tested[v], g.tested[w]), cmp.Compare(v, w)) })
	for k, v := range g.waiting {
		if float64(g.tested[v]) > g.FirstTolerance && float64(k) > growing.boldest*float64(len(g.waiting)) {
			break
		}
		if g.holder[g.Map[v]] < 0 {
			g.freeze(v, g.Map[v])
			frozen = append(frozen, v)
		}
	}
	return frozen
}
