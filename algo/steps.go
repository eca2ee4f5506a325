package algo

import (
	"context"
	"math"
	"time"

	"kedge/algo/internal/pipeline"
	"kedge/algo/internal/work"
)

// recorder returns a recorder that reports to the options' callbacks, and to the result if it is to keep steps.
func (r *run) recorder(ctx context.Context) *pipeline.Recorder {
	recorder := &pipeline.Recorder{}
	if r.OnProgress != nil {
		recorder.OnProgress = func(phase pipeline.Phase, done float64) { r.OnProgress(Stage(phase), done) }
	}
	if !r.KeepSteps {
		return recorder
	}
	last := time.Now()
	recorder.OnStep = func(inner pipeline.Step) {
		step := r.fileStep(ctx, inner)
		now := time.Now()
		step.Elapsed, last = now.Sub(last), now
		r.result.Steps = append(r.result.Steps, step)
		if r.OnStep != nil {
			r.OnStep(step)
		}
	}
	return recorder
}

// fileStep converts a step to the shapes' own numbers.
func (r *run) fileStep(ctx context.Context, inner pipeline.Step) Step {
	step := Step{Name: inner.Name, Stage: Stage(inner.Phase), Map: r.fileMap(inner.Map), Distortion: r.fileValues(inner.Distortion)}
	step.Anchors = perVertex(r.source.Surface, false, func(v int32) bool { return inner.Anchors != nil && inner.Anchors[v] >= 0 })
	blank(step.Anchors, r.source.Aside, false)
	for _, l := range r.Landmarks {
		step.Anchors[l.Source] = true
	}
	measured := 0
	for v, distortion := range step.Distortion {
		work.Tick(ctx, v)
		if step.Anchors[v] {
			step.AnchorCount++
		}
		if !math.IsNaN(float64(distortion)) {
			measured++
			step.MeanDistortion += (float64(distortion) - step.MeanDistortion) / float64(measured)
		}
	}
	for v, own := range r.source.Inner {
		work.Tick(ctx, v)
		if own < 0 || int(r.source.FileVertex[own]) != v {
			continue
		}
		for _, c := range inner.Candidates[own] {
			step.Candidates = append(step.Candidates, Candidate{int32(v), r.target.FileVertex[c.Target], c.Weight})
		}
	}
	return step
}
