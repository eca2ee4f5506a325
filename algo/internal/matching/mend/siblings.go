package mend

import (
	"context"

	"kedge/algo/internal/matching/align"
)

// siblings costs nothing: the search has aligned them already.
var siblings = Generator{
	Name: "siblings", Offers: "other hypotheses that are the same way round", times: 1,
	variants: func(_ context.Context, _ *Searches, m Mending, _ int) []*align.Alignment { return m.Siblings },
}
