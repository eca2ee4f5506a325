package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/seed"
)

// Similarity is the transformation that a job applies to its source: a mirroring and a scale.
type Similarity struct {
	Mirrored bool
	// Size is the root of the source's area over that of the target's.
	Size float64
}

// Transformed takes a job whose shapes have unit area, and returns one whose source has undergone a similarity.
// The larger shape keeps its area.
func (j *Job) Transformed(similarity Similarity) *Job {
	next := &Job{Task: j.Task, Recorder: j.Recorder}
	next.similarity, next.untransformed = similarity, &j.Task
	next.Source, next.Target = j.Source.Scaled(min(1, similarity.Size)), j.Target.Scaled(min(1, 1/similarity.Size))
	if similarity.Mirrored {
		next.Source = next.Source.Mirrored()
	}
	return next
}

// hypotheses returns those for a pair of the task's shapes, by which similarities are compared.
func (t *Task) hypotheses(ctx context.Context, pair align.Pair, searches *mend.Searches, scope seed.Scope) []rank.Hypothesis {
	return seed.Propose(ctx, seed.Clues{Pair: pair, Searches: searches, SHOTRadius: t.SHOTRadius}, scope)
}

// bestSeed returns the [mendedBest] of those.
func (t *Task) bestSeed(ctx context.Context, pair align.Pair, searches *mend.Searches, scope seed.Scope) *align.Alignment {
	return mendedBest(ctx, searches, t.hypotheses(ctx, pair, searches, scope))
}

// mendedBest returns the best hypothesis with its limbs grown again, so that a slip in one does not decide a comparison.
func mendedBest(ctx context.Context, searches *mend.Searches, hypotheses []rank.Hypothesis) *align.Alignment {
	return rank.Best(hypotheses).Beside(hypotheses).Run(ctx, searches, mend.Quick).Alignment
}
