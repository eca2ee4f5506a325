// Package seed proposes ways to lay the source on the target. Each [Proposer] has a file of its own,
// and a line in a preset's list.
package seed

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/rank"
)

// Clues are what a proposer may go by.
type Clues struct {
	Pair align.Pair
	Kit  *mend.Kit
	// Patches are the identical patches that agree with each other.
	Patches []identical.Patch
	// SHOTRadius is the support of that descriptor.
	SHOTRadius float64
	// Earlier are the hypotheses of the proposers before this one.
	Earlier []rank.Hypothesis
}

// Proposer returns any number of hypotheses, all of which respect the landmarks.
type Proposer func(ctx context.Context, c Clues) []rank.Hypothesis

// extended returns the hypothesis that extends pairs of a source and a target vertex by geodesics.
func (c Clues) extended(ctx context.Context, pairs [][2]int32) []rank.Hypothesis {
	e := c.Kit.Extender(ctx, c.Pair)
	return []rank.Hypothesis{rank.Weigh(e.Extend(ctx, e.Links(pairs)))}
}

// followed returns the hypotheses for any number of pairs from another tool. One follows them all,
// which is best if they are dense and right. The other extends a few, and forgives those that are wrong.
func (c Clues) followed(ctx context.Context, pairs [][2]int32) []rank.Hypothesis {
	if len(pairs) == 0 {
		return nil
	}
	return append([]rank.Hypothesis{rank.Weigh(align.FromPairs(ctx, c.Pair, pairs))}, c.extended(ctx, pairs)...)
}
