package rank

import (
	"context"
	"math"

	"kedge/algo/internal/align"
)

// logistic gives the log-odds that a vertex is within 0.08 of its true match, as a regression on the
// logarithms of the evidence found them: for whole shapes, parts, views, clouds, glued scans, other
// species, specimens, and different things. It does not affect the map.
var logistic = struct {
	base, localMisfit, relief, contrast, uncovered, lead float64
	// glued is added where one shape alone deforms, whose misfit is lower.
	glued float64
	// mostLead is the lead beyond which more does not count, and leastUncovered is added to that share.
	mostLead, leastUncovered float64
	// Below a lead of tie, the confidence falls towards the share coinToss.
	tie, coinToss float64
	// blur is the length over which the local misfit is averaged.
	blur float64
}{
	base: -7.75, localMisfit: -1.59, relief: -3.5, contrast: 3.95, uncovered: -0.23, lead: 3.57, glued: -2.83,
	mostLead: 3, leastUncovered: 3e-3, tie: 1.1, coinToss: 0.4, blur: 0.03,
}

// Confidence rates each source vertex from 0 to 1, from an alignment on the middle level. lead is the
// cost of the best other way round over that of this one. Exact anchors, if not nil, are certain.
func Confidence(ctx context.Context, a *align.Alignment, anchors []int32, lead float64) []float32 {
	level, evidence, overall := a.Forward.Level, a.NodeEvidence(), a.Evidence()
	misfits := make([]float64, len(evidence))
	for i := range evidence {
		misfits[i] = evidence[i].Mean(align.Misfit)
		if evidence[i].Area == 0 {
			misfits[i] = 2 * overall.Mean(align.Misfit)
		}
	}
	misfits = level.BlurredOnce(ctx, logistic.blur, misfits)
	log := func(x float64) float64 { return math.Log(max(x, 1e-4)) }
	odds := logistic.base + logistic.lead*log(min(max(lead, 1), logistic.mostLead))
	odds += logistic.relief*log(overall.Mean(align.Relief)) + logistic.contrast*log(overall.Mean(align.Contrast))
	odds += logistic.uncovered * log(overall.Mean(align.Uncovered)+logistic.leastUncovered)
	if a.Pair.IsGlued() {
		odds += logistic.glued
	}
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

// Signs are what a match shows of the reasons to doubt it. A preset that does not read them leaves them zero.
type Signs struct {
	// MirrorFitsBetter says that the source's mirror image does so clearly, and IsGlued that the map tears at fused limbs.
	MirrorFitsBetter, IsGlued bool
	// SizeRatio and Warp are those of the coarse alignment, and Lead that of the hypothesis.
	SizeRatio, Warp, Lead float64
}
