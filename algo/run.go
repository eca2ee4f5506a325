package algo

import (
	"context"
	"errors"
	"strings"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/tint"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/seed"
	"kedge/algo/internal/numeric/work"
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
	similarity     pipeline.Similarity
	result         Result
	// alignment is the last that a step had, which the next may share.
	alignment work.Cache[*[3]float32, *Alignment]
}

// prepared is one of a match's two shapes, as the pipeline and as its file have it.
type prepared struct {
	pipeline.Shape
	file *geom.Shape
	// kept is the root of the share of the area that is left, where ignoring has cut into a whole shape; otherwise 1.
	kept float64
	// caps counts those that were taken off.
	caps int
}

// isOpen reports whether the other shape may go on beyond this one's rim.
func (p prepared) isOpen() bool { return p.caps > 0 || p.IsOpen() }

// isPart reports whether the shape seems to be cut from something larger.
func (p prepared) isPart() bool { return p.caps > 0 || p.IsPart() }

// job returns the job for shapes of unit area.
func (r *run) job(recorder *pipeline.Recorder) *pipeline.Job {
	job := &pipeline.Job{Recorder: recorder}
	job.Task = pipeline.Task{Source: r.source.Shape, Target: r.target.Shape, Partial: r.Partial, Hypothesis: r.Hypothesis}
	job.SourceIsCut = r.Partial && r.source.isOpen() || r.source.kept < 1
	job.TargetIsCut = r.Partial && r.target.isOpen() || r.target.kept < 1
	job.Parameters = r.parameters()
	for _, l := range r.Landmarks {
		job.Landmarks = append(job.Landmarks, [2]int32{r.source.Inner[l.Source], r.target.Inner[l.Target]})
	}
	if r.SourceFeatures != nil {
		job.Features = [2][][]float32{r.source.Rows(r.SourceFeatures), r.target.Rows(r.TargetFeatures)}
	}
	if r.Colours {
		job.Colours = [2][]geom.Vec{tint.Colours(r.source.file, r.source.Surface), tint.Colours(r.target.file, r.target.Surface)}
	}
	if r.Init != nil {
		job.Given = r.innerMap(r.Init)
	}
	return job
}

func (r *run) parameters() pipeline.Parameters {
	p := pipeline.Parameters{
		Growth: qap.Settings{
			Rounds: r.Rounds, FirstTolerance: r.FirstTolerance, LastTolerance: r.LastTolerance,
			TestRing: r.TestRing, CandidateRing: r.CandidateRing, SolverSteps: r.SolverSteps,
		},
		Without: strings.Join(splitList(r.Without), ","), Scope: r.scope(),
		MassWeight: r.MassWeight, SHOTRadius: r.SHOTRadius, HeatTime: r.HeatTime, Eigenfunctions: r.Eigenfunctions,
	}
	if r.Preset == Paper {
		r.departures().apply(&p)
		p.Growth.RandomStart = r.RandomStart
	}
	return p
}

func (r *run) scope() seed.Scope {
	switch {
	case r.Init != nil:
		return seed.Given
	case r.SkipGlobalSeed:
		return seed.Local
	}
	return seed.Full
}

// runPreset runs the preset's stages, without those that the options leave out.
func (r *run) runPreset(ctx context.Context, job *pipeline.Job) (pipeline.Outcome, error) {
	if r.Preset == Paper {
		return pipeline.Run(ctx, job, pipeline.Without(pipeline.Paper, r.skip()))
	}
	return pipeline.RunAuto(ctx, job, r.skip())
}

// skip returns the options' reasons to leave stages out.
func (r *run) skip() (skip pipeline.Skip) {
	for reason, applies := range map[pipeline.Skip]bool{
		pipeline.SkipGlobalSeed:  r.SkipGlobalSeed,
		pipeline.SkipMirrorCheck: r.Mirror == MirrorAuto || r.Mirror == MirrorAlways,
		pipeline.SkipSizeCheck:   !r.Partial || r.AutoScale,
		pipeline.SkipUntangle:    r.SkipUntangle,
		pipeline.SkipGrow:        r.SkipGrow, pipeline.SkipComplete: r.SkipComplete, pipeline.SkipRefine: r.SkipRefine,
	} {
		if applies {
			skip |= reason
		}
	}
	return skip
}
