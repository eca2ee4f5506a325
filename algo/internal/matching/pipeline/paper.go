package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"kedge/algo/internal/geometry/laplace"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// distortionDoubt weighs the squared local distortion in the confidence, which is a half at about 0.35.
const distortionDoubt = 8

func (j *Job) vertexGrowth() qap.Settings {
	settings := j.Growth
	settings.Pinned = j.Landmarks
	return settings
}

// seedVertices starts from the user's map, or else from the nearest SHOT descriptors, and picks the first anchors.
func seedVertices(ctx context.Context, job *Job, s State) (State, error) {
	if job.Hypothesis > 0 {
		return s, noSuchHypothesis(job.Hypothesis, 1)
	}
	mapping, summary := job.Given, "Took the given map, and made anchors of the pairs that pass the distortion test."
	if mapping == nil {
		summary = "Sent each vertex to the one with the nearest SHOT descriptor, and made anchors of the pairs that pass the distortion test."
		mapping = job.Frame.Map(ctx, &job.Source.Sheet, &job.Target.Sheet, job.SHOTRadius, job.Search, job.Recorder.progress)
	}
	s.Map = job.WithLandmarks(mapping)
	s.Anchors, _ = job.Meter().Select(ctx, s.Map, 0, job.vertexGrowth())
	s.Seeds = []Seed{{Cost: 1, Map: s.Map, Reason: "This preset has one seed."}}
	job.showMap(ctx, "Seed", summary, s.Map, s.Anchors)
	return s, nil
}

// growVertices runs the rounds of the sparse QAP.
func growVertices(ctx context.Context, job *Job, s State) (State, error) {
	settings := job.vertexGrowth()
	settings.OnRound = func(round qap.Round) {
		job.Recorder.progress(float64(round.Number) / float64(settings.Rounds))
		job.Recorder.keepCandidates(round.Solved)
		summary := fmt.Sprintf("Round %d of the QAP solved for the %s vertices near anchors; %s pairs now pass the distortion test.", round.Number, count(len(round.Solved.Free)), count(round.AnchorCount))
		job.showMap(ctx, job.Recorder.nextGrowName(), summary, round.Map, round.Anchors)
	}
	massUnit := 0.5 * job.Source.Area / float64(job.Source.Len()) // the mean of the source's diagonal
	source, target := work.Both(ctx, job.Source, job.Target, func(shape Shape) qap.Shape {
		stiffness, mass := laplace.Matrices(ctx, shape.Surface)
		return qap.Shape{Sheet: &shape.Sheet, Operators: qap.PlainOperators(stiffness, mass, massUnit, job.MassWeight)}
	})
	grown := qap.Grow(ctx, source, target, job.Meter(), s.Map, s.Anchors, settings)
	s.Map, s.Anchors = grown.Map, grown.Anchors
	return s, nil
}

func (j *Job) showMap(ctx context.Context, name, summary string, mapping, anchors []int32) {
	j.record(ctx, Step{Name: name, Summary: summary, Map: mapping, Anchors: anchors, AreTested: true})
}

func hasAnchors(_ *Job, s State) bool { return slices.Max(s.Anchors) >= 0 }

// completeFromAnchors uses the heat kernel on closed meshes. A boundary changes the spectrum, and a
// cloud's is too rough, so those take geodesic signatures.
func completeFromAnchors(ctx context.Context, job *Job, s State) (State, error) {
	by := "distances"
	if job.Partial || job.Source.IsOpen() || job.Target.IsOpen() || job.Source.IsCloud || job.Target.IsCloud {
		s.Map = refine.ByGeodesics(ctx, &job.Source.Sheet, &job.Target.Sheet, s.Anchors, job.Search)
	} else {
		by = "heat kernel"
		count := min(job.Eigenfunctions, job.Source.Len(), job.Target.Len())
		source, target := work.Both(ctx, job.Source, job.Target, func(shape Shape) linalg.Spectrum {
			return shape.Derived.spectrum.Get(variant{shape.Surface, float64(count)}, func() linalg.Spectrum { return laplace.Spectrum(ctx, shape.Surface, count) })
		})
		job.Recorder.progress(0.7)
		s.Map = refine.ByHeatKernel(ctx, source, target, s.Anchors, job.HeatTime, job.Search)
	}
	job.showMap(ctx, "Complete", "Matched each vertex that is no anchor by its "+by+" from the anchors.", s.Map, s.Anchors)
	return s, nil
}

// rateDistortion finishes a map that has no alignment behind it: its confidence comes from distortion alone.
func rateDistortion(ctx context.Context, job *Job, s State) (State, error) {
	s.Confidence = make([]float32, len(s.Map))
	for v, distortion := range job.Meter().Measure(ctx, s.Map) {
		if !math.IsNaN(float64(distortion)) {
			s.Confidence[v] = 1 / (1 + distortionDoubt*distortion*distortion)
		}
	}
	s.Covered = linalg.Filled(job.Target.Len(), !job.Partial)
	for _, pair := range refine.Pairs(s.Map) {
		s.Covered[pair[1]] = true
		for _, w := range job.Target.Graph.Row(pair[1]) {
			s.Covered[w] = true
		}
	}
	s.Final = refine.OnVertices(&job.Source.Sheet, &job.Target.Sheet, s.Map)
	return s, nil
}
