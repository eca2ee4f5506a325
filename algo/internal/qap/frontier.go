package qap

import (
	"context"
	"slices"
	"sync"

	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/work"
)

// exactGrowth tunes [GrowExact].
var exactGrowth = struct {
	// tiers is the number of tolerances that growth goes through. Strict ones come first, so that
	// a fold is surrounded by true anchors before any is guessed inside it.
	tiers int
	// leastShared is the share of the vertices that the strict test must anchor for looser ones to
	// follow. Below it the shapes share only patches, and a loose test would anchor what has no counterpart.
	leastShared float64
	// plantEvery is the most rounds between two batches of patches, and batchGrowth the factor by
	// which each batch is larger. Planting sooner is quicker, and lets more false patches in.
	plantEvery, batchGrowth int
	// lead is the misfit by which the best candidate must beat the next in the first tier.
	lead float64
	// mostDrops stops a vertex from being anchored and dropped for ever within a tier.
	mostDrops uint8
	// tornStretch is the factor on an edge's length that, with no edge to match it, counts as a tear.
	tornStretch float64
}{tiers: 4, leastShared: 0.15, plantEvery: 20, batchGrowth: 4, lead: 0.3, mostDrops: 2, tornStretch: 1.25}

// frontier is the state of [GrowExact].
type frontier struct {
	Round
	source, target Shape
	settings       Settings
	holder         []int32 // the anchor that holds each target vertex, or -1
	drops          []uint8
	tier           int
	rings          *geodesic.Rings
	rankers        sync.Pool
}

// GrowExact grows one-to-one anchors between shapes that sample the surface at the same points.
// A round touches only the vertices near the anchors of the round before, so the whole growth
// costs in proportion to the shapes, however many rounds it takes.
//
// It starts from the known pairs and a batch of patches, each a list of pairs, and plants ever larger
// batches on free ground. When none is left and a round gains nothing, it loosens the test.
func GrowExact(ctx context.Context, source, target Shape, known [][2]int32, patches [][][2]int32, batch int, s Settings) Round {
	f := frontier{source: source, target: target, settings: s, rings: geodesic.NewRings(&source.Graph.Pattern)}
	f.Map, f.Anchors = linalg.Filled(source.Len(), int32(-1)), linalg.Filled(source.Len(), int32(-1))
	f.holder, f.drops = linalg.Filled(target.Len(), int32(-1)), make([]uint8, source.Len())
	solver := NewSolver(source.Operators, target.Operators)
	for _, pair := range known {
		f.anchor(pair[0], pair[1])
	}
	var fresh []int32
	for f.Number < s.Rounds {
		if len(fresh) == 0 || f.Number%exactGrowth.plantEvery == 0 {
			var planted []int32
			planted, patches = f.plant(patches, batch)
			fresh = append(fresh, planted...)
			batch = min(exactGrowth.batchGrowth*batch, len(patches))
		}
		if len(fresh) == 0 {
			f.tier++
			if f.tier == exactGrowth.tiers || s.Strict || float64(f.AnchorCount) < exactGrowth.leastShared*float64(min(source.Len(), target.Len())) {
				break
			}
			fresh = f.border()
			clear(f.drops)
		}
		free := slices.DeleteFunc(slices.Clone(f.rings.Around(s.CandidateRing, fresh...)), f.isAnchor)
		slices.Sort(free)
		rankings, candidates := f.rank(ctx, free)
		f.Solved = NewProblem(f.Anchors, free, candidates)
		solver.Solve(ctx, f.Solved, s.SolverSteps)
		for r, v := range free {
			f.Map[v] = f.Solved.Best(r)
		}
		fresh = f.admit(ctx, free, rankings)
		fresh = append(fresh, f.audit(fresh)...)
		f.Number++
		if s.OnRound != nil {
			s.OnRound(f.Round)
		}
	}
	return f.Round
}

func (f *frontier) isAnchor(v int32) bool { return f.Anchors[v] >= 0 }

func (f *frontier) anchor(v, image int32) {
	f.Map[v], f.Anchors[v], f.holder[image] = image, image, v
	f.AnchorCount++
}

// border lists the anchors that have a free neighbour.
func (f *frontier) border() (border []int32) {
	for v := range int32(f.source.Len()) {
		if f.isAnchor(v) && slices.ContainsFunc(f.source.Graph.Row(v), func(w int32) bool { return !f.isAnchor(w) }) {
			border = append(border, v)
		}
	}
	return border
}

// plant anchors the first patches whose vertices are all still free, and returns those not yet looked at.
func (f *frontier) plant(patches [][][2]int32, batch int) (planted []int32, rest [][][2]int32) {
	taken := func(pair [2]int32) bool { return f.isAnchor(pair[0]) || f.holder[pair[1]] >= 0 }
	for ; batch > 0 && len(patches) > 0; patches = patches[1:] {
		if slices.ContainsFunc(patches[0], taken) {
			continue
		}
		batch--
		for _, pair := range patches[0] {
			if !taken(pair) {
				f.anchor(pair[0], pair[1])
				planted = append(planted, pair[0])
			}
		}
	}
	return planted, patches
}

// admit makes anchors of the solved vertices that pass the test, and returns them.
func (f *frontier) admit(ctx context.Context, free []int32, rankings []ranking) (admitted []int32) {
	passed := make([]bool, len(free))
	work.Each(ctx, len(free), 256, func(r int) { passed[r] = f.passes(free[r], &rankings[r]) })
	for r, v := range free {
		if passed[r] && f.holder[f.Map[v]] < 0 {
			f.anchor(v, f.Map[v])
			admitted = append(admitted, v)
		}
	}
	return admitted
}

// passes is the anchor test. Where the triangulations agree, all of a vertex's edges must map to
// edges. Where they do not, the solver's choice must also fit the nearby anchors, and clearly
// better than any other: a distortion test alone passes anchors that are one vertex off.
func (f *frontier) passes(v int32, r *ranking) bool {
	image, anchored := f.Map[v], 0
	for _, w := range f.source.Graph.Row(v) {
		if f.isAnchor(w) {
			anchored++
		}
	}
	if image < 0 || anchored == 0 || f.drops[v] >= exactGrowth.mostDrops {
		return false
	}
	clearlyBest := anchored >= 2 && image == r.targets[0] && r.misfits[0] < f.settings.tolerance(f.tier, exactGrowth.tiers) &&
		(r.count == 1 || r.misfits[1]-r.misfits[0] > exactGrowth.lead/(1+float64(f.tier)/2))
	return (clearlyBest || f.keepsAllEdges(v)) && KeepsOrientation(f.source.Sheet, f.target.Sheet, f.Map, v)
}

// keepsAllEdges reports whether v's neighbours map one to one onto its image's.
func (f *frontier) keepsAllEdges(v int32) bool {
	neighbours := f.source.Graph.Row(v)
	if len(neighbours) != len(f.target.Graph.Row(f.Map[v])) {
		return false
	}
	for k, w := range neighbours {
		repeats := func(earlier int32) bool { return f.Map[earlier] == f.Map[w] }
		if f.target.Graph.Find(f.Map[v], f.Map[w]) < 0 || slices.ContainsFunc(neighbours[:k], repeats) {
			return false
		}
	}
	return true
}

// audit drops the anchors near fresh ones that are torn from two of their neighbours, and returns them.
func (f *frontier) audit(fresh []int32) (dropped []int32) {
	for _, v := range f.rings.Around(1, fresh...) {
		torn := 0
		for _, w := range f.source.Graph.Row(v) {
			if !f.isAnchor(v) || !f.isAnchor(w) {
				continue
			}
			before, after := f.source.Points[v].Dist2(f.source.Points[w]), f.target.Points[f.Anchors[v]].Dist2(f.target.Points[f.Anchors[w]])
			if max(before, after) > exactGrowth.tornStretch*exactGrowth.tornStretch*min(before, after) && f.target.Graph.Find(f.Anchors[v], f.Anchors[w]) < 0 {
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
