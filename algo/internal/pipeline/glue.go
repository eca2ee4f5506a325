package pipeline

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/rank"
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

// tearGlue tries the alignments in which one shape's limbs are fused, so that the map may tear there.
// It is for whole shapes.
func tearGlue(ctx context.Context, job *Job, s State) (State, error) {
	if !mayMove(job, s) || s.Pair.SourceIsCut || s.Pair.TargetIsCut || max(rank.DoubtOf(s.Ranked[0].Alignment), rank.DoubtOf(s.Alignment)) < rank.Serious {
		return s, nil
	}
	var best *align.Alignment
	whole := s.Alignment.Cost()
	for k, a := range [2]*align.Alignment{s.Alignment, s.Alignment.Swapped()} {
		pair := a.Pair
		if pair.Target.Table.MeanDistance() > gluing.looser*pair.Source.Table.MeanDistance() {
			continue
		}
		pair.TargetIsGlued = true
		if k == 1 {
			pair = pair.Swapped()
		}
		torn := oneWay(ctx, s.Kit, s.Alignment, pair)
		creased, plain := torn.Seams()
		isGlued := creased+plain > gluing.leastSeam && torn.Cost() < (gluing.base+gluing.perSeam*creased)*whole
		if isGlued && (best == nil || torn.Cost() < best.Cost()) {
			best = torn
		}
	}
	if best == nil {
		return s, nil
	}
	// Mending without a tear may have led the limbs astray, so the seed is tried as it was too.
	s.Alignment = best.Fused(ctx, oneWay(ctx, s.Kit, s.Ranked[0].Alignment, best.Pair))
	if best.Pair.SourceIsGlued && job.Source.IsCloud || best.Pair.TargetIsGlued && job.Target.IsCloud {
		s.Alignment = mend.Cut(ctx, s.Alignment)
	}
	return s.withSoundAnchors(ctx, job), nil
}

// oneWay returns the best alignment of a glued pair that mending finds from a coarse one.
func oneWay(ctx context.Context, kit *mend.Kit, from *align.Alignment, pair align.Pair) *align.Alignment {
	a := from.Repinned(ctx, pair, align.CoarseShort).Advanced(ctx, align.CoarseShort)
	if pair.SourceIsGlued { // regions grow better from the shape that deforms
		return kit.Parts(ctx, a.Swapped()).Swapped()
	}
	return kit.Parts(ctx, a)
}
