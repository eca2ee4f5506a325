package seed

import (
	"context"

	"kedge/algo/internal/identical"
	"kedge/algo/internal/rank"
)

// SharedSampling proposes what the identical patches say, if they are decisive.
func SharedSampling(ctx context.Context, c Clues) []rank.Hypothesis {
	if !identical.Decisive(c.Patches) {
		return nil
	}
	return c.extended(ctx, identical.Centres(c.Patches))
}
