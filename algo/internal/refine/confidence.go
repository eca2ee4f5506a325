package refine

import (
	"context"
	"math"

	"kedge/algo/internal/align"
)

// The log-odds that a vertex is within 0.05 of its true match, as a logistic regression on the
// logarithms of the evidence found them for remeshed people and animals: whole, cut, as clouds, and
// against other species.
const (
	baseOdds          = -18.2
	perLocalMisfit    = -1.3
	perOverallMisfit  = -0.5
	perOverallRelief  = -4.8
	perLead, mostLead = 1.9, 2.5
	// tie is the lead below which the best hypothesis is hardly better than a toss of a coin.
	tie = 1.1
)

// Confidence rates each source vertex from 0 to 1, from an alignment on the middle level. lead is the
// cost of the best other way round over that of this one. Exact anchors, if not nil, are certain.
func Confidence(ctx context.Context, a *align.Alignment, anchors []int32, lead float64) []float32 {
	const blur = 0.03
	level, evidence := a.Forward.Level, a.NodeEvidence()
	var overall align.Evidence
	for i := range evidence {
		overall.Add(1, &evidence[i])
	}
	misfits := make([]float64, len(evidence))
	for i := range evidence {
		if misfits[i] = evidence[i].Mean(align.Misfit); evidence[i].Area == 0 {
			misfits[i] = 2 * overall.Mean(align.Misfit)
		}
	}
	misfits = level.Smoother(ctx, blur)(misfits)
	log := func(x float64) float64 { return math.Log(max(x, 1e-4)) }
	odds := baseOdds + perOverallMisfit*log(overall.Mean(align.Misfit)) + perOverallRelief*log(overall.Mean(align.Relief)) + perLead*log(min(lead, mostLead))
	unrivalled := min(1, max(0.4, 0.4+0.6*log(lead)/log(tie)))
	confidence := make([]float32, len(level.Cell))
	for v, node := range level.Cell {
		confidence[v] = float32(unrivalled / (1 + math.Exp(-odds-perLocalMisfit*log(misfits[node]))))
		if anchors != nil && anchors[v] >= 0 {
			confidence[v] = 1
		}
	}
	return confidence
}
