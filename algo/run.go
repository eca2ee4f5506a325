package algo

import (
	"context"
	"errors"
	"fmt"

	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/pipeline"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/work"
)

const (
	// fewestVertices is the smallest shape that has anything to match.
	fewestVertices = 12
	// leastArea is the smallest share of the other shape's area that a part can have.
	leastArea = 1e-4
)

// ErrUnits is in the error for a partial match whose shapes differ so much in size that it needs Options.Scale.
var ErrUnits = errors.New("a partial match needs both in the same units")

// run is one match in progress. It turns the options into a job for the pipeline, which works on
// the prepared surfaces' vertex numbers, and converts what comes back to the shapes' own.
type run struct {
	Options
	source, target prepared
	reading        pipeline.Reading
	result         Result
}

// prepared is one of a match's two shapes, as the pipeline and as its file have it.
type prepared struct {
	pipeline.Shape
	file *geom.Shape
	// kept is the root of the share of the area that is left, where ignoring has cut into a whole shape; otherwise 1.
	kept float64
}

// prepare gives each shape unit area.
func (r *run) prepare(ctx context.Context, source, target *Surface) error {
	var sourceErr, targetErr error
	work.Together(ctx,
		func() { r.source, sourceErr = r.prepareOne(ctx, source, r.IgnoreSource) },
		func() { r.target, targetErr = r.prepareOne(ctx, target, r.IgnoreTarget) },
	)
	switch {
	case sourceErr != nil:
		return &ShapeError{"source", sourceErr}
	case targetErr != nil:
		return &ShapeError{"target", targetErr}
	}
	return nil
}

func (r *run) prepareOne(ctx context.Context, s *Surface, ignored []int32) (prepared, error) {
	if len(ignored) > 0 && !hasOtherPoint(s.shape, ignored) {
		return prepared{}, errors.New("all its vertices are left out of the match")
	}
	p := prepared{pipeline.Shape{Surface: s.prepared(ctx, r.Options, ignored), Derived: &s.derived}, s.shape, 1}
	if len(ignored) > 0 && !r.Partial {
		whole := s.prepared(ctx, r.Options, nil)
		kept := p.Frame.Unit / whole.Frame.Unit
		if kept < 1 && p.RimLength > whole.RimLength/kept+sizes.trimmed {
			p.kept = max(kept, sizes.smallest)
		}
	}
	return p, nil
}

func hasOtherPoint(shape *geom.Shape, ignored []int32) bool {
	isIgnored := make([]bool, len(shape.Points))
	for _, v := range ignored {
		isIgnored[v] = true
	}
	for v, p := range shape.Points {
		if !isIgnored[v] && p.IsFinite() {
			return true
		}
	}
	return false
}

func (p prepared) check(role string) error {
	switch {
	case p.Len() < fewestVertices:
		return &ShapeError{role, fmt.Errorf("too few points: it has %d distinct usable ones, and a match needs %d", p.Len(), fewestVertices)}
	case len(p.Triangles) == 0:
		return &ShapeError{role, fmt.Errorf("its %d points lie on a line, not on a surface", p.Len())}
	}
	return nil
}

// checkSize refuses a reading in which one shape is a speck beside the other.
func checkSize(reading pipeline.Reading) error {
	role, area := "source", reading.Size*reading.Size
	if area > 1 {
		role, area = "target", 1/area
	}
	if area < leastArea {
		return &ShapeError{role, fmt.Errorf("it has %.2g of the other shape's area; %w", area, ErrUnits)}
	}
	return nil
}

// job returns the job for shapes of unit area.
func (r *run) job(recorder *pipeline.Recorder) *pipeline.Job {
	job := &pipeline.Job{Recorder: recorder}
	job.Task = pipeline.Task{Source: r.source.Shape, Target: r.target.Shape, Partial: r.Partial, Hypothesis: r.Hypothesis}
	job.SourceIsCut = r.Partial && r.source.IsOpen() || r.source.kept < 1
	job.TargetIsCut = r.Partial && r.target.IsOpen() || r.target.kept < 1
	job.Parameters = pipeline.Parameters{
		Growth: qap.Settings{
			Rounds: r.Rounds, FirstTolerance: r.FirstTolerance, LastTolerance: r.LastTolerance,
			TestRing: r.TestRing, CandidateRing: r.CandidateRing, SolverSteps: r.SolverSteps,
		},
		MassWeight: r.MassWeight, SHOTRadius: r.SHOTRadius, HeatTime: r.HeatTime, Eigenfunctions: r.Eigenfunctions,
	}
	if r.Preset == Paper {
		r.departures().apply(&job.Parameters)
		job.Growth.RandomStart = r.RandomStart
	}
	for _, l := range r.Landmarks {
		job.Landmarks = append(job.Landmarks, [2]int32{r.source.Inner[l.Source], r.target.Inner[l.Target]})
	}
	if r.SourceFeatures != nil {
		job.Features = [2][][]float32{linalg.Gather(r.SourceFeatures, r.source.FileVertex), linalg.Gather(r.TargetFeatures, r.target.FileVertex)}
	}
	if r.Init != nil {
		job.Given = r.innerMap(r.Init)
	}
	return job
}

// runPreset runs the preset's stages, without those that the options leave out.
func (r *run) runPreset(ctx context.Context, job *pipeline.Job) (pipeline.Outcome, error) {
	var skip pipeline.Skip
	for reason, applies := range map[pipeline.Skip]bool{
		pipeline.SkipSearch: r.Init != nil, pipeline.SkipGlobalSeed: r.SkipGlobalSeed,
		pipeline.SkipMirrorCheck: r.Mirror == MirrorAuto || r.Mirror == MirrorAlways,
		pipeline.SkipGrow:        r.SkipGrow, pipeline.SkipComplete: r.SkipComplete, pipeline.SkipRefine: r.SkipRefine,
	} {
		if applies {
			skip |= reason
		}
	}
	if r.Preset == Paper {
		return pipeline.Run(ctx, job, pipeline.Without(pipeline.Paper, skip))
	}
	return pipeline.RunAuto(ctx, job, skip)
}
