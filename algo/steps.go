package algo

import (
	"context"
	"math"
	"time"

	"kedge/algo/geom"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/work"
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
	step := Step{Name: inner.Name, Stage: Stage(inner.Phase), Summary: inner.Summary, Map: r.fileMap(inner.Map)}
	if inner.Distortion != nil {
		step.Distortion = r.fileValues(inner.Distortion)
	}
	if inner.Placed != nil {
		step.Alignment = r.alignment.Get(&inner.Placed[0], func() *Alignment { return r.fileAlignment(inner.Placed) })
	}
	if inner.Fused != nil {
		step.Fused = perVertex(r.source.Surface, false, func(v int32) bool { return inner.Fused[v] })
		blank(step.Fused, r.source.Aside, false)
	}
	step.Anchors = perVertex(r.source.Surface, false, func(v int32) bool { return inner.Anchors != nil && inner.Anchors[v] >= 0 })
	blank(step.Anchors, r.source.Aside, false)
	for _, l := range r.Landmarks {
		step.Anchors[l.Source] = true
	}
	for _, isAnchor := range step.Anchors {
		if isAnchor {
			step.AnchorCount, step.AnchorKind = step.AnchorCount+1, AnchorsHeld
		}
	}
	if inner.AreTested {
		step.AnchorKind = AnchorsTested
	}
	measured := 0
	for v, distortion := range step.Distortion {
		work.Tick(ctx, v)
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

// fileAlignment converts the places of a step's vertices to the target's own coordinates.
func (r *run) fileAlignment(placed [][3]float32) *Alignment {
	a := &Alignment{Origin: r.target.Frame.ToFile(geom.Vec{})}
	points := r.filePlaces(func(v int32) geom.Vec {
		return geom.Vec{X: float64(placed[v][0]), Y: float64(placed[v][1]), Z: float64(placed[v][2])}
	})
	blank(points, r.source.Aside, nowhere)
	a.Offsets = make([][3]float32, len(points))
	for v, p := range points {
		p = p.Sub(a.Origin)
		a.Offsets[v] = [3]float32{float32(p.X), float32(p.Y), float32(p.Z)}
	}
	return a
}
