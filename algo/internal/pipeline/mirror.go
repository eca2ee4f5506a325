package pipeline

import (
	"context"
	"math"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/rank"
)

// mirroring tunes the test for a mirror image. A gain is the logarithm of a ratio of costs.
var mirroring = struct {
	// trials is the number of guesses that give the gain in geodesic bearings. Above suspect, the
	// alignments are compared too, and that gain counts bearings times beside theirs.
	trials            int
	suspect, bearings float64
	// The mirror image is taken with a total gain above chosen, and suggested above clear; between
	// two parts, which often fit a body's other side, above clearForParts.
	chosen, clear, clearForParts float64
	// A shape is symmetric if its relief differs from its own mirror image's by less than this share.
	symmetric float64
}{trials: 96, suspect: 0.05, bearings: 2, chosen: 0.15, clear: 0.5, clearForParts: 2, symmetric: 0.52}

// PrefersMirror reports whether the source's mirror image fits better, and neither shape is symmetric.
func (j *Job) PrefersMirror(ctx context.Context) bool {
	pair := j.nodes(ctx, j.density())
	gain := j.bearingGain(ctx, pair)*mirroring.bearings + j.mirrorGain(ctx, survey(ctx, j.Task, pair, fullSurvey))
	return gain > mirroring.chosen && !j.HasSymmetricShape(ctx)
}

// checkMirror notes whether the source's mirror image would fit clearly better. Most pairs pay only for a few guesses.
func checkMirror(ctx context.Context, job *Job, s State) (State, error) {
	if identical.Decisive(s.Votes) && s.MostlyExact {
		return s, nil
	}
	gain, enough := job.bearingGain(ctx, s.Pair), mirroring.clear
	if gain < mirroring.suspect {
		return s, nil
	}
	if s.Pair.SourceIsCut && s.Pair.TargetIsCut {
		enough = mirroring.clearForParts
	}
	s.Signs.MirrorFitsBetter = !job.HasSymmetricShape(ctx) && gain*mirroring.bearings+job.mirrorGain(ctx, s.Proposed) > enough
	return s, nil
}

func (j *Job) bearingGain(ctx context.Context, pair align.Pair) float64 {
	e := j.extenderFor(ctx, pair)
	if pair.TargetLeads() {
		e = e.Swapped()
	}
	return e.MirrorGain(ctx, e.Links(e.Pair().Landmarks), mirroring.trials)
}

// mirrorGain compares the best of some hypotheses with the best for the source's mirror image.
func (j *Job) mirrorGain(ctx context.Context, direct []rank.Hypothesis) float64 {
	task := j.Task
	task.Source = task.Source.Mirrored()
	mirrored := survey(ctx, task, task.nodes(ctx, task.density()), fullSurvey)
	cost := func(hypotheses []rank.Hypothesis) float64 {
		return mendedBest(ctx, hypotheses).Advanced(ctx, align.MidShort).Cost()
	}
	return math.Log(cost(direct) / cost(mirrored))
}

// HasSymmetricShape reports whether either shape matches its own mirror image. A body's mirror image then
// fits better only by the chance of its pose.
func (t *Task) HasSymmetricShape(ctx context.Context) bool {
	for _, shape := range []Shape{t.Target, t.Source} {
		own := Task{Source: shape.Mirrored(), Target: shape, Parameters: t.Parameters}
		best := mendedBest(ctx, survey(ctx, own, own.nodes(ctx, t.density()), quickSurvey))
		evidence := best.Advanced(ctx, align.MidShort).Evidence()
		if evidence.Mean(align.Relief) < mirroring.symmetric*evidence.Mean(align.Contrast) {
			return true
		}
	}
	return false
}
