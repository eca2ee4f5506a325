// Package seed proposes ways to lay the source on the target.
package seed

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
)

// Scope says how widely to search.
type Scope int

// The scopes, each of which takes in those before it.
const (
	// Given follows only the user's map.
	Given Scope = iota
	// Local makes no search by distances or by growth.
	Local
	// Quick adds the geodesic search.
	Quick
	// Full adds local growth.
	Full
)

// Clues are what a proposer may go by.
type Clues struct {
	Pair     align.Pair
	Searches *mend.Searches
	// Patches are the identical patches that agree with each other.
	Patches []identical.Patch
	// SHOTRadius is the support of that descriptor.
	SHOTRadius float64
	// earlier are the hypotheses of the proposers before this one.
	earlier []rank.Hypothesis
}

// proposers are asked in this order. All their hypotheses respect the landmarks.
var proposers = []struct {
	scope   Scope
	when    func(Clues) bool
	propose func(context.Context, Clues) []rank.Hypothesis
}{
	{Given, func(c Clues) bool { return len(c.Pair.Hints) > 0 }, givenMap},
	{Local, Clues.isDecided, sharedSampling},
	{Local, func(c Clues) bool { return c.Pair.Source.Mid.IsDescribed() }, givenFeatures},
	{Quick, func(Clues) bool { return true }, geodesicSearch},
	{Full, func(c Clues) bool { return !c.isDecided() && !c.isClear(c.earlier) }, localGrowth},
	{Local, func(c Clues) bool { return !c.isDecided() && len(c.Pair.Landmarks) >= 2 }, landmarks},
	{Local, func(c Clues) bool { return len(c.earlier) == 0 }, nearestDescriptors},
}

// Propose returns the hypotheses of all proposers that apply.
func Propose(ctx context.Context, c Clues, scope Scope) []rank.Hypothesis {
	for _, p := range proposers {
		if p.scope <= scope && p.when(c) {
			c.earlier = append(c.earlier, p.propose(ctx, c)...)
		}
	}
	return c.earlier
}

func (c Clues) isDecided() bool { return identical.Decisive(c.Patches) }

// isClear reports whether one of some hypotheses fits so well that no more search is needed. That of a part never does.
func (c Clues) isClear(found []rank.Hypothesis) bool {
	return !c.Pair.IsPartial() && len(found) > 0 && mend.DoubtOf(rank.Best(found).Alignment) < mend.Serious
}

func givenMap(ctx context.Context, c Clues) []rank.Hypothesis {
	return c.followed(ctx, "the given map", c.Pair.Hints)
}

func sharedSampling(ctx context.Context, c Clues) []rank.Hypothesis {
	return c.extended(ctx, "the identical patches", identical.Centres(c.Patches))
}

// landmarks serves two parts that barely overlap, where the geodesic search finds no place for most keys.
func landmarks(ctx context.Context, c Clues) []rank.Hypothesis {
	return c.extended(ctx, "the landmarks", c.Pair.Landmarks)
}

// extended returns the hypothesis that extends pairs of a source and a target vertex by geodesics.
func (c Clues) extended(ctx context.Context, from string, pairs [][2]int32) []rank.Hypothesis {
	e := c.Searches.Extender(ctx, c.Pair)
	return []rank.Hypothesis{rank.Weigh(e.Extend(ctx, e.Links(pairs)), rank.Origin{From: from})}
}

// followed returns the hypotheses for any number of pairs from another tool. One follows them all,
// which is best if they are dense and right. The other extends a few, and forgives those that are wrong.
func (c Clues) followed(ctx context.Context, from string, pairs [][2]int32) []rank.Hypothesis {
	if len(pairs) == 0 {
		return nil
	}
	whole := rank.Weigh(align.FromPairs(ctx, c.Pair, pairs), rank.Origin{From: from})
	return append([]rank.Hypothesis{whole}, c.extended(ctx, "a few pairs of "+from, pairs)...)
}
