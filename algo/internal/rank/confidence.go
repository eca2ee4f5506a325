package rank

import (
	"context"
	"math"

	"kedge/algo/internal/align"
)

// logistic gives the log-odds that a vertex is within 0.05 of its true match, as a regression on the
// logarithms of the evidence found them for remeshed people and animals: whole, cut, as clouds, and
// against other species. It does not affect the map.
var logistic = struct {
	base, localMisfit, overallMisfit, overallRelief, lead float64
	// mostLead is the lead beyond which more does not count.
	mostLead float64
	// Below a lead of tie, the confidence falls towards the share coinToss.
	tie, coinToss float64
	// blur is the length over which the local misfit is averaged.
	blur float64
}{base: -18.2, localMisfit: -1.3, overallMisfit: -0.5, overallRelief: -4.8, lead: 1.9, mostLead: 2.5, tie: 1.1, coinToss: 0.4, blur: 0.03}

// Confidence rates each source vertex from 0 to 1, from an alignment on the middle level. lead is the
// cost of the best other way round over that of this one. Exact anchors, if not nil, are certain.
func Confidence(ctx context.Context, a *align.Alignment, anchors []int32, lead float64) []float32 {
	level, evidence := a.Forward.Level, a.NodeEvidence()
	var overall align.Evidence
	for i := range evidence {
		overall.Add(1, &evidence[i])
	}
	misfits := make([]float64, len(evidence))
	for i := range evidence {
		misfits[i] = evidence[i].Mean(align.Misfit)
		if evidence[i].Area == 0 {
			misfits[i] = 2 * overall.Mean(align.Misfit)
		}
	}
	misfits = level.Smoother(ctx, logistic.blur)(misfits)
	log := func(x float64) float64 { return math.Log(max(x, 1e-4)) }
	odds := logistic.base + logistic.overallMisfit*log(overall.Mean(align.Misfit)) + logistic.overallRelief*log(overall.Mean(align.Relief)) + logistic.lead*log(min(lead, logistic.mostLead))
	unrivalled := min(1, max(logistic.coinToss, logistic.coinToss+(1-logistic.coinToss)*log(lead)/log(logistic.tie)))
	confidence := make([]float32, len(level.Cell))
	for v, node := range level.Cell {
		confidence[v] = float32(unrivalled / (1 + math.Exp(-odds-logistic.localMisfit*log(misfits[node]))))
		if anchors != nil && anchors[v] >= 0 {
			confidence[v] = 1
		}
	}
	return confidence
}
