package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
)

// gluing tunes [tearGlue]. Lengths are for shapes of unit area.
var gluing = struct {
	// Glue shortens paths, so a shape is not tried as the glued one if its mean distance is more
	// than the factor looser of the other's.
	looser float64
	// leastSeam is the length of tear below which nothing is glued.
	leastSeam float64
	// An alignment in which one shape alone deforms is always the cheaper. It must cost less than the
	// share base of the other, plus perSeam for each unit of length that it tears along creases.
	base, perSeam float64
}{looser: 1.05, leastSeam: 0.02, base: 0.45, perSeam: 2}

// mayBeGlued reports whether two whole shapes are, or were, in serious doubt.
func mayBeGlued(job *Job, s State) bool {
	isDoubtful := max(mend.DoubtOf(s.Ranked[0].Alignment), mend.DoubtOf(s.Alignment)) == mend.Serious
	return isDoubtful && isInexact(job, s) && job.Hypothesis == 0 && !job.isPartial()
}

// tearGlue tries the alignments in which one shape's limbs are fused, so that the map may tear there.
func tearGlue(ctx context.Context, job *Job, s State) (State, error) {
	var best mend.Mending
	var start *align.Alignment
	whole := s.Alignment.LocalCost()
	for k, a := range [2]*align.Alignment{s.Alignment, s.Alignment.Swapped()} {
		pair := a.Pair
		if pair.Target.Table.MeanDistance() > gluing.looser*pair.Source.Table.MeanDistance() {
			continue
		}
		pair.TargetIsGlued = true
		if k == 1 {
			pair = pair.Swapped()
		}
		first := oneWay(ctx, s.Alignment, pair)
		torn := mend.Mending{Alignment: first}.Run(ctx, job.searches(ctx), mend.InSpace)
		creased, plain := torn.Seams()
		isGlued := creased+plain > gluing.leastSeam && torn.Cost() < (gluing.base+gluing.perSeam*creased)*whole
		if isGlued && (start == nil || torn.Cost() < best.Cost()) {
			best, start = torn, first
		}
	}
	if start == nil {
		return s, nil
	}
	s.Alignment = start
	job.show(ctx, job.Recorder.nextGrowName(), "Took one shape for a scan whose limbs are fused: only the other deforms now, and the map may tear.", s)
	// Mending without a tear may have led the limbs astray, so the seed is tried as it was too.
	other := mend.Mending{Alignment: oneWay(ctx, s.Ranked[0].Alignment, best.Pair)}.Run(ctx, job.searches(ctx), mend.InSpace)
	best.Siblings = []*align.Alignment{other.Alignment}
	best = best.Run(ctx, job.searches(ctx), mend.Siblings)
	s.Variants = best.Variants
	return job.fused(ctx, s, best), nil
}

// oneWay carries a coarse alignment over to a glued pair.
func oneWay(ctx context.Context, from *align.Alignment, pair align.Pair) *align.Alignment {
	return from.Repinned(ctx, pair, align.CoarseShort).Advanced(ctx, align.CoarseShort)
}
