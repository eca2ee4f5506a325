package seed

import (
	"context"

	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/numeric/linalg"
)

// givenFeatures proposes the map of the middle nodes that are each other's nearest by the user's descriptors.
func givenFeatures(ctx context.Context, c Clues) []rank.Hypothesis {
	from, to := c.Pair.Source.Mid, c.Pair.Target.Mid
	var pairs [][2]int32
	backward := linalg.Nearest(ctx, to.Descriptors, from.Descriptors)
	for i, j := range linalg.Nearest(ctx, from.Descriptors, to.Descriptors) {
		if from.Points[backward[j]].Dist(from.Points[i]) < c.Pair.Source.Coarse.Step {
			pairs = append(pairs, [2]int32{from.Vertices[i], to.Vertices[j]})
		}
	}
	return c.followed(ctx, "the given features", pairs)
}
