package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/rank"
	"kedge/algo/internal/seed"
)

// Reading is how a job takes its source: which way round, and at what size.
type Reading struct {
	Mirrored bool
	// Size is the root of the source's area over that of the target's.
	Size float64
}

// Read takes a job whose shapes have unit area, and returns one whose source is read in some way.
// The larger shape keeps its area.
func (j *Job) Read(reading Reading) *Job {
	read := &Job{Task: j.Task, Recorder: j.Recorder}
	read.reading, read.unread = reading, &j.Task
	read.Source, read.Target = j.Source.Scaled(min(1, reading.Size)), j.Target.Scaled(min(1, 1/reading.Size))
	if reading.Mirrored {
		read.Source = read.Source.Mirrored()
	}
	return read
}

// The proposers of a survey, which compares readings by their seeds alone.
var (
	quickSurvey = []seed.Proposer{seed.GivenMap, seed.GeodesicSearch, seed.Landmarks}
	fullSurvey  = []seed.Proposer{seed.GivenMap, seed.GivenFeatures, seed.GeodesicSearch, seed.LocalGrowth, seed.Landmarks}
)

// survey returns the hypotheses of some proposers. It records nothing.
func (t *Task) survey(ctx context.Context, pair align.Pair, proposers []seed.Proposer) State {
	s := State{Pair: pair, Kit: new(mend.Kit)}
	for _, proposer := range proposers {
		s.Proposed = append(s.Proposed, proposer(ctx, seed.Clues{Pair: pair, Kit: s.Kit, SHOTRadius: t.SHOTRadius, Earlier: s.Proposed})...)
	}
	return s
}

// mendedBest returns the best hypothesis with its limbs grown again, so that a slip in one does not decide a survey.
func (s State) mendedBest(ctx context.Context) *align.Alignment {
	best := rank.Best(s.Proposed)
	return s.Kit.Extender(ctx, s.Pair).Regrower().Mended(ctx, best.Alignment, best.Variants(s.Proposed)...)
}
