package seed

import (
	"context"

	"kedge/algo/internal/rank"
)

// GivenMap proposes the user's map.
func GivenMap(ctx context.Context, c Clues) []rank.Hypothesis {
	if len(c.Given) == 0 {
		return nil
	}
	return c.extended(ctx, c.Given)
}
