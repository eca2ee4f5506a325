package algo

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/laplace"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/refine"
	"kedge/algo/internal/seed"
	"kedge/algo/internal/work"
)

// paper is the published pipeline: SHOT, rounds of the sparse QAP, and completion from the anchors.
func (r *run) paper(ctx context.Context) (*Result, error) {
	if r.Hypothesis > 0 {
		return nil, noSuchHypothesis(r.Hypothesis, 1)
	}
	settings := r.growth()
	settings.Pinned = r.pins()

	r.begin(StageSeed)
	state := qap.Round{Map: r.withLandmarks(r.localSeed(ctx))}
	state.Anchors, _ = r.gauge().Select(ctx, state.Map, 0, settings)
	current := func() (mapping, anchors []int32) { return state.Map, state.Anchors }
	r.result.Hypotheses = []Hypothesis{{1, r.fileMap(state.Map)}}
	r.step(ctx, "Seed", current)

	if !r.SkipGrow {
		r.begin(StageGrow)
		settings.OnRound = func(round qap.Round) {
			state = round
			r.progress(float64(round.Number) / float64(r.Rounds))
			r.keepCandidates(round.Solved, nil, nil)
			r.step(ctx, r.nextGrowName(), current)
		}
		massUnit := 0.5 * r.source.Area / float64(r.source.Len()) // the mean of the source's diagonal
		from, to := work.Both(ctx, r.source, r.target, func(p party) qap.Side {
			stiffness, mass := laplace.Matrices(ctx, p.Surface)
			return qap.Side{Sheet: &p.Sheet, Operators: qap.PlainOperators(stiffness, mass, massUnit, r.MassWeight)}
		})
		qap.Grow(ctx, from, to, r.gauge(), state.Map, state.Anchors, settings)
	}

	if !r.SkipComplete && len(refine.Pairs(state.Anchors)) > 0 {
		r.begin(StageComplete)
		state.Map = r.completeFromAnchors(ctx, state.Anchors)
		r.step(ctx, "Complete", current)
	}
	return r.finishPlain(ctx, state.Map), nil
}

// localSeed is the user's map, or else the nearest SHOT descriptors.
func (r *run) localSeed(ctx context.Context) []int32 {
	if r.Init != nil {
		return r.innerMap(r.Init)
	}
	return seed.SHOTMap(ctx, &r.source.Sheet, &r.target.Sheet, r.SHOTRadius, r.progress)
}

// completeFromAnchors uses the heat kernel on closed meshes. A boundary changes the spectrum, and a
// cloud's is too rough, so those take geodesic signatures.
func (r *run) completeFromAnchors(ctx context.Context, anchors []int32) []int32 {
	if r.Partial || r.source.IsOpen() || r.target.IsOpen() || r.source.IsCloud || r.target.IsCloud {
		return refine.ByGeodesics(ctx, &r.source.Sheet, &r.target.Sheet, anchors)
	}
	count := min(r.Eigenfunctions, r.source.Len(), r.target.Len())
	from, to := work.Both(ctx, r.source, r.target, func(p party) linalg.Spectrum {
		return p.owner.spectrum.Get(variant{p.Surface, float64(count)}, func() linalg.Spectrum { return laplace.Spectrum(ctx, p.Surface, count) })
	})
	r.progress(0.7)
	return refine.ByHeatKernel(ctx, from, to, anchors, r.HeatTime)
}

// finishPlain finishes a map that has no alignment behind it: its confidence comes from distortion alone.
func (r *run) finishPlain(ctx context.Context, mapping []int32) *Result {
	confidence := slices.Clone(r.gauge().Measure(ctx, mapping))
	for v, distortion := range confidence {
		if confidence[v] = 1 / (1 + 8*distortion*distortion); math.IsNaN(float64(distortion)) {
			confidence[v] = 0
		}
	}
	covered := linalg.Filled(r.target.Len(), !r.Partial)
	for _, image := range mapping {
		if image >= 0 {
			covered[image] = true
			for _, w := range r.target.Graph.Row(image) {
				covered[w] = true
			}
		}
	}
	return r.finish(ctx, refine.OnVertices(&r.source.Sheet, &r.target.Sheet, mapping), covered, confidence)
}
