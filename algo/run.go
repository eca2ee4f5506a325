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
	result         Result
}

// prepared is one of a match's two shapes, as the pipeline and as its file have it.
type prepared struct {
	pipeline.Shape
	file *geom.Shape
}

// prepareBoth gives each shape unit area or, for a partial match, the larger one.
func prepareBoth(ctx context.Context, source, target *Surface, options Options) (a, b prepared) {
	a, b = work.Both(ctx, source, target, func(s *Surface) prepared {
		return prepared{pipeline.Shape{Surface: s.prepared(ctx, options), Derived: &s.derived}, s.shape}
	})
	if options.Partial {
		unit := max(a.Frame.Unit, b.Frame.Unit)
		a.Shape, b.Shape = a.Scaled(a.Frame.Unit/unit), b.Scaled(b.Frame.Unit/unit)
	}
	return a, b
}

func (p prepared) check(role string) error {
	switch {
	case p.Len() < fewestVertices:
		return &ShapeError{role, fmt.Errorf("too few points: it has %d distinct usable ones, and a match needs %d", p.Len(), fewestVertices)}
	case len(p.Triangles) == 0:
		return &ShapeError{role, fmt.Errorf("its %d points lie on a line, not on a surface", p.Len())}
	case p.Area < leastArea:
		return &ShapeError{role, fmt.Errorf("it has %.2g of the other shape's area; %w", p.Area, ErrUnits)}
	}
	return nil
}

func (r *run) job(recorder *pipeline.Recorder) *pipeline.Job {
	job := &pipeline.Job{Source: r.source.Shape, Target: r.target.Shape, Partial: r.Partial, Hypothesis: r.Hypothesis, Recorder: recorder}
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

// stages returns the preset's list without what the options leave out.
func (r *run) stages() []pipeline.Stage {
	var skip pipeline.Skip
	for reason, applies := range map[pipeline.Skip]bool{
		pipeline.SkipSearch: r.Init != nil, pipeline.SkipGlobalSeed: r.SkipGlobalSeed,
		pipeline.SkipGrow: r.SkipGrow, pipeline.SkipComplete: r.SkipComplete, pipeline.SkipRefine: r.SkipRefine,
	} {
		if applies {
			skip |= reason
		}
	}
	if r.Preset == Paper {
		return pipeline.Without(pipeline.Paper, skip)
	}
	return pipeline.Without(pipeline.Auto, skip)
}
