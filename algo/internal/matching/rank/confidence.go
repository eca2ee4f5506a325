package rank

import (
	"context"
	"math"

	"kedge/algo/internal/matching/align"
)

// logistic gives the log-odds that a vertex is within 0.08 of its true match, as a regression on the
// logarithms of the evidence found them: for whole shapes, parts, views, clouds, glued scans, other
// species, specimens, and different things. It does not affect the map.
var logistic = struct {
	base, localMisfit, relief, contrast, curving, stretch, uncovered, lead float64
	// Where one shape alone deforms the misfit is lower, even between different things. glued is added
	// there, and gluedStretch weighs the stretch again, over that which is usual.
	glued, gluedStretch, usualStretch float64
	// mostLead is the lead beyond which more does not count, and leastUncovered is added to that share.
	mostLead, leastUncovered float64
	// Below a lead of tie, the confidence falls towards the share coinToss. A glued pair's lead is
	// from before it tore, and is less sure.
	tie, gluedTie, coinToss float64
	// blur is the length over which the local misfit is averaged.
	blur float64
}{
	base: -8.73, localMisfit: -1.88, relief: -3.48, contrast: 4.05, curving: 1.18, stretch: -1.25, uncovered: -0.15, lead: 4.01,
	glued: -1.48, gluedStretch: -3.81, usualStretch: 0.15,
	mostLead: 3, leastUncovered: 3e-3, tie: 1.15, gluedTie: 1.6, coinToss: 0.4, blur: 0.03,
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
	odds += logistic.curving*log(overall.Mean(align.Curving)) + logistic.stretch*log(overall.Mean(align.Stretch))
	tie := logistic.tie
	if a.Pair.IsGlued() {
		odds += logistic.glued + logistic.gluedStretch*log(overall.Mean(align.Stretch)/logistic.usualStretch)
		tie = logistic.gluedTie
	}
	unrivalled := min(1, max(logistic.coinToss, logistic.coinToss+(1-logistic.coinToss)*log(lead)/log(tie)))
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
	// MirrorFitsBetter and OtherSizeFitsBetter say that the source does so clearly.
	MirrorFitsBetter, OtherSizeFitsBetter bool
	// SizeFactor is that between the given size and the one at which distances agree, or 0 if they nearly do.
	SizeFactor float64
	// IsGlued says that the map tears at fused limbs.
	IsGlued bool
	// Stretch is the mean of that evidence, and Lead that of the hypothesis.
	Stretch, Lead float64
}
