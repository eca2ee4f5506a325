package seed

import (
	"context"

	"kedge/algo/internal/rank"
)

// GivenMap proposes the user's map.
func GivenMap(ctx context.Context, c Clues) []rank.Hypothesis { return c.followed(ctx, c.Pair.Hints) }
