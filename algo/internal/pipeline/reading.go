package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/bearing"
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
func survey(ctx context.Context, task Task, pair align.Pair, proposers []seed.Proposer) []rank.Hypothesis {
	clues := seed.Clues{Pair: pair, Extender: bearing.NewExtender(ctx, pair), SHOTRadius: task.SHOTRadius}
	for _, proposer := range proposers {
		clues.Earlier = append(clues.Earlier, proposer(ctx, clues)...)
	}
	return clues.Earlier
}

// mendedBest returns the best hypothesis with its limbs grown again, so that a slip in one does not decide a survey.
func mendedBest(ctx context.Context, hypotheses []rank.Hypothesis) *align.Alignment {
	best := rank.Best(hypotheses)
	return bearing.NewRegrower(ctx, best.Pair).Mended(ctx, best.Alignment, best.Variants(hypotheses)...)
}
