package seed

import (
	"context"

	"kedge/algo/internal/identical"
	"kedge/algo/internal/rank"
)

// Landmarks proposes what two or more landmarks say alone. The geodesic search wants a place for
// every key, which two parts that barely overlap do not have.
func Landmarks(ctx context.Context, c Clues) []rank.Hypothesis {
	if len(c.Pair.Landmarks) < 2 || identical.Decisive(c.Patches) {
		return nil
	}
	return c.extended(ctx, c.Pair.Landmarks)
}
