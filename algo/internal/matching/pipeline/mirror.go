package pipeline

import (
	"context"
	"math"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/seed"
)

// mirroring tunes the test for a mirror image. A gain is the logarithm of a ratio of costs.
var mirroring = struct {
	// trials is the number of guesses that give the gain in geodesic bearings. Above suspect, the
	// alignments are compared too, and that gain counts bearings times beside theirs.
	trials            int
	suspect, bearings float64
	// suspectSpecimen takes the place of suspect for a whole shape with few limbs, whose distances say less.
	suspectSpecimen float64
	// The mirror image is taken with a total gain above chosen, and suggested above clear; between
	// two parts, which often fit a body's other side, above clearForParts.
	chosen, clear, clearForParts float64
	// A shape is symmetric if, on the finest level, its relief differs from its own mirror image's by less than this share.
	// A body with some limbs folds differently on its two sides, so it is judged on the middle level.
	symmetric, symmetricBody float64
	limbs                    int
}{
	trials: 96, suspect: 0.06, suspectSpecimen: -0.05, bearings: 2, chosen: 0.15, clear: 0.3, clearForParts: 2,
	symmetric: 0.65, symmetricBody: 0.62, limbs: 4,
}

// PrefersMirror reports whether the source's mirror image fits better, and neither shape is symmetric.
func (j *Job) PrefersMirror(ctx context.Context) bool {
	gain := j.bearingGain(ctx)*mirroring.bearings + j.mirrorGain(ctx, j.bestSeed(ctx, j.nodes(ctx), j.searches(ctx), seed.Full))
	return gain > mirroring.chosen && !j.HasSymmetricShape(ctx)
}

// checkMirror notes whether the source's mirror image would fit clearly better. Most pairs pay only for a few guesses.
func checkMirror(ctx context.Context, job *Job, s State) (State, error) {
	gain, enough := job.bearingGain(ctx), mirroring.clear
	isSpecimen := !job.isPartial() && len(job.searches(ctx).SourceLimbs(job.nodes(ctx))) < mirroring.limbs
	if gain < mirroring.suspectSpecimen || gain < mirroring.suspect && !isSpecimen {
		return s, nil
	}
	if job.SourceIsCut && job.TargetIsCut {
		enough = mirroring.clearForParts
	}
	s.Signs.MirrorFitsBetter = !job.HasSymmetricShape(ctx) && gain*mirroring.bearings+job.mirrorGain(ctx, mendedBest(ctx, job.searches(ctx), s.Proposed)) > enough
	return s, nil
}

func (j *Job) bearingGain(ctx context.Context) float64 {
	e := j.searches(ctx).Extender(ctx, j.nodes(ctx))
	if e.Pair().TargetLeads() {
		e = e.Swapped()
	}
	return e.MirrorGain(ctx, e.Links(e.Pair().Landmarks), mirroring.trials)
}

// mirrorGain compares the best hypothesis with the best for the source's mirror image.
func (j *Job) mirrorGain(ctx context.Context, direct *align.Alignment) float64 {
	task := j.Task
	task.Source = task.Source.Mirrored()
	mirrored := task.bestSeed(ctx, task.sample(ctx, task.density()), task.newSearches(), seed.Full)
	cost := func(a *align.Alignment) float64 { return a.Advanced(ctx, align.MidShort).Cost() }
	return math.Log(cost(direct) / cost(mirrored))
}

// HasSymmetricShape reports whether either shape matches its own mirror image. A body's mirror image then
// fits better only by the chance of its pose.
func (t *Task) HasSymmetricShape(ctx context.Context) bool {
	return t.isSymmetric(ctx, t.Target) || t.isSymmetric(ctx, t.Source)
}

func (t *Task) isSymmetric(ctx context.Context, shape Shape) bool {
	return shape.Derived.symmetric.Get(symmetryKey{variant{shape.Surface, t.density()}, t.Without}, func() bool {
		own := Task{Source: shape.Mirrored(), Target: shape, Parameters: t.Parameters}
		searches := t.newSearches()
		a := searches.Swung(ctx, own.bestSeed(ctx, own.sample(ctx, t.density()), searches, seed.Quick))
		a, bound := mend.Mending{Alignment: mend.ToMiddle(ctx, a)}.Run(ctx, searches, mend.Twists).Alignment, mirroring.symmetricBody
		if len(searches.SourceLimbs(a.Pair.Swapped())) < mirroring.limbs {
			a, bound = a.Advanced(ctx, align.FineShort), mirroring.symmetric
		}
		evidence := a.Evidence()
		return evidence.Mean(align.Relief) < bound*evidence.Mean(align.Contrast)
	})
}
