package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/seed"
)

// Anchors are not certain if more than the share dissent of the identical patches lie elsewhere, and more than
// fewDissent of them. The sampling is then as symmetric as the shape.
const dissent, fewDissent = 0.3, 8

// hearWitnesses gathers what may disagree with the coarse alignment, before that is carried further.
func hearWitnesses(ctx context.Context, job *Job, s State) (State, error) {
	s.Witnesses = rank.Witnesses{Coarse: s.Alignment, Margins: s.Alignment.Margins(s.Variants), Rivals: rank.Rivals(s.Ranked, job.Hypothesis)}
	if job.Given != nil {
		s.Witnesses.Rivals = append(s.Witnesses.Rivals, searchRivals(ctx, job, s.Alignment)...)
	}
	return s, nil
}

// searchRivals makes the search that a given map has taken the place of. Without it, such a map would have no rival.
func searchRivals(ctx context.Context, job *Job, own *align.Alignment) (rivals []rank.Rival) {
	pair, searches := job.nodes(ctx), job.searches(ctx)
	pair.Hints = nil
	ranked := rank.ByRunOff(ctx, searches, job.hypotheses(ctx, pair, searches, seed.Full))
	best := ranked[0].Beside(ranked).Run(ctx, searches, mend.Thorough).Alignment
	lead := best.Cost() / own.Repinned(ctx, pair, align.CoarseShort).Cost()
	rivals = append(rivals, rank.Rival{Alignment: best, Lead: lead})
	for _, other := range rank.Rivals(rank.Distinct(ranked), 0) {
		rivals = append(rivals, rank.Rival{Alignment: other.Alignment, Lead: lead * other.Lead})
	}
	return rivals
}

// rateAlignment reads the evidence before the finest level, whose density is not the same for all meshes.
func rateAlignment(ctx context.Context, job *Job, s State) (State, error) {
	a, evidence := s.Alignment, s.Alignment.Evidence()
	s.Signs.Stretch, s.Signs.IsGlued, s.Signs.Lead = evidence.Mean(align.Stretch), a.Pair.IsGlued(), s.Witnesses.Lead()
	certain := s.Anchors
	if others := len(s.Patches) - len(identical.Agreeing(a, s.Patches)); float64(others) > max(fewDissent, dissent*float64(len(s.Patches))) {
		certain = nil
	}
	s.Confidence = rank.Confidence(ctx, a, s.Witnesses, certain)
	s.Reverse.Confidence = rank.Confidence(ctx, a.Swapped(), s.Witnesses.Swapped(), job.holders(certain))
	if watch, ok := ctx.Value(watchKey{}).(func(*Job, State)); ok {
		watch(job, s)
	}
	return s, nil
}

type watchKey struct{}

// Watched returns a context under which a match shows its state to a function, once that has been rated.
// The program that fits the cost and the confidence learns from it.
func Watched(ctx context.Context, watch func(*Job, State)) context.Context {
	return context.WithValue(ctx, watchKey{}, watch)
}
