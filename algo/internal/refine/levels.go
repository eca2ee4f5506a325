package refine

import (
	"context"
	"slices"

	"kedge/algo/internal/align"
	"kedge/algo/internal/qap"
)

// NodeAnchors returns the matches of a coarse alignment that pass the distortion test of a round, and -1 for the rest.
func NodeAnchors(ctx context.Context, a *align.Alignment, round int, s qap.Settings) []int32 {
	anchors, _ := qap.Select(ctx, &a.Forward.Level.Sheet, &a.Backward.Level.Sheet, a.Forward.TrustedMatches(), round, s)
	return anchors
}

// Reassigned runs one round of the sparse QAP round the anchors of a coarse alignment, and aligns the result.
func Reassigned(ctx context.Context, a *align.Alignment, source, target qap.Side, anchors []int32, s qap.Settings) (*align.Alignment, *qap.Problem) {
	s.Rounds = 1
	round := qap.Grow(ctx, source, target, a.Forward.Match, anchors, s)
	backward := slices.Clone(a.Backward.Match)
	for _, i := range round.Solved.Free {
		backward[round.Map[i]] = i
	}
	return align.Coarsely(ctx, a.Pair, round.Map, backward), round.Solved
}
