package rank

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
)

// Doubtful is the mean confidence under which a map is not to be trusted.
const Doubtful = 0.7

// reading tunes how the signs are read. Lengths are for shapes of unit area.
var reading = struct {
	// blur is the length over which the evidence round a node is averaged.
	blur float64
	// A rival's weight falls with the power sharpness of its lead. There is always one with mostLead, which the search has missed.
	sharpness, mostLead float64
	// A region's margin counts in units of margin, up to mostMargin. mostDrift bounds the length between the levels' images.
	margin, mostMargin, mostDrift float64
	// Descriptors that agree hold a plain shape in place as relief of the contrast described would, which is a body's.
	described float64
	// crossed is the degree of crossing that even a twisted trunk does not explain.
	crossed float32
}{blur: 0.03, sharpness: 6, mostLead: 3, margin: 0.5, mostMargin: 2, mostDrift: 0.15, described: 0.15, crossed: 2}

// The signs that say whether a rival is right instead.
const (
	contestBase = iota
	// support is that of the hypotheses which dispute the node.
	support
	// ContestSigns is their number.
	ContestSigns
)

// The signs that say whether the shapes fit at all. Most are logarithms of means of the evidence.
const (
	fitBase = iota
	isPartial
	areParts
	isGlued
	// These are for the whole alignment.
	overlap
	stretch
	bend
	misfit
	relief
	contrast
	curving
	// These are round the node. Its detour is where the match the other way round disagrees, and its drift where the coarse sampling does.
	localMisfit
	localDetour
	drift
	// contested falls from 1 as the margin grows over the variants that dispute the node.
	contested
	// FitSigns is their number.
	FitSigns
)

// Reading is what the confidence of one node is computed from.
type Reading struct {
	Contest [ContestSigns]float64
	Fit     [FitSigns]float64
}

// Calibration weighs the signs. The confidence is the product of two logistic functions, since a node is
// right only if the shapes fit there and no rival is right instead. A perfect fit thus cannot outweigh a tie.
type Calibration Reading

// Chances returns the two factors of a node's confidence.
func (c *Calibration) Chances(r *Reading) (unrivalled, fitting float64) {
	logistic := func(weights, signs []float64) float64 { return 1 / (1 + math.Exp(-floats.Dot(weights, signs))) }
	return logistic(c.Contest[:], r.Contest[:]), logistic(c.Fit[:], r.Fit[:])
}

// Read returns the signs at each of the source's nodes, for an alignment on the middle level.
func Read(ctx context.Context, a *align.Alignment, w Witnesses) []Reading {
	level, coarse, overall := a.Forward.Level, a.Pair.Source.Coarse, a.Evidence()
	log := func(x float64) float64 { return math.Log(max(x, 0) + 1e-3) }
	features := overall.Mean(align.Contrast)
	if level.IsDescribed() {
		features = max(features, reading.described*(1-overall.Mean(align.Foreign)))
	}
	count := map[bool]float64{true: 1}
	whole := Reading{Contest: [ContestSigns]float64{contestBase: 1}, Fit: [FitSigns]float64{
		fitBase: 1, isPartial: count[a.Pair.IsPartial()], areParts: count[a.Pair.SourceIsCut && a.Pair.TargetIsCut],
		isGlued: count[a.Pair.IsGlued()], overlap: log(overall.Area),
		stretch: log(overall.Mean(align.Stretch)), bend: log(overall.Mean(align.Bend)), misfit: log(overall.Mean(align.Misfit)),
		relief: log(overall.Mean(align.Relief)), contrast: log(features), curving: log(overall.Mean(align.Curving)),
	}}
	misfits, detours, supports := around(ctx, a, align.Misfit), around(ctx, a, align.Detour), w.supports(a)
	readings := make([]Reading, level.Len())
	for i := range readings {
		cell, r := coarse.CellOf(level, int32(i)), whole
		r.Contest[support], r.Fit[contested] = supports[cell], math.Exp(-min(max(w.Margins[0][cell], 0), reading.mostMargin)/reading.margin)
		r.Fit[localMisfit], r.Fit[localDetour] = log(misfits[i]), log(detours[i])
		r.Fit[drift] = min(1, w.Coarse.Forward.Carry(cell, level.Points[i]).Dist(a.Forward.Placed[i])/reading.mostDrift)
		readings[i] = r
	}
	return readings
}

// around returns one kind of evidence, averaged round each of the source's nodes. One that has no counterpart has twice the mean.
func around(ctx context.Context, a *align.Alignment, kind int) []float64 {
	evidence, overall := a.NodeEvidence(), a.Evidence()
	values := make([]float64, len(evidence))
	for i := range evidence {
		values[i] = evidence[i].Mean(kind)
		if evidence[i].Area == 0 {
			values[i] = 2 * overall.Mean(kind)
		}
	}
	return a.Forward.Level.BlurredOnce(ctx, reading.blur, values)
}

// Confidence returns each source vertex's chance to be within 0.08 of its true match. Exact anchors, if not nil, are certain.
func Confidence(ctx context.Context, a *align.Alignment, w Witnesses, anchors []int32) []float32 {
	readings := Read(ctx, a, w)
	chances := make([]float32, len(readings))
	for i := range readings {
		unrivalled, fitting := calibration.Chances(&readings[i])
		chances[i] = float32(unrivalled * fitting)
	}
	doubtCrossed(a, chances)
	confidence := linalg.Gather(chances, a.Forward.Level.Cell)
	for v, image := range anchors {
		if image >= 0 {
			confidence[v] = 1
		}
	}
	return confidence
}

// doubtCrossed halves the chances on limbs that still cross. Either pair of them is swapped.
func doubtCrossed(a *align.Alignment, chances []float32) {
	crossing, source := a.Crossing(proxy.LikeTips), a.Pair.Source
	if crossing.Degree < reading.crossed {
		return
	}
	for i := range chances {
		from := source.Table.From(source.Coarse.CellOf(a.Forward.Level, int32(i)))
		isOn := func(tips [2]int32) bool {
			return min(from[tips[0]], from[tips[1]]) < source.Table.Distance(tips[0], tips[1])/2
		}
		if isOn(crossing.Twins[0]) || isOn(crossing.Twins[1]) {
			chances[i] /= 2
		}
	}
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
