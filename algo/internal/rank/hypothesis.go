// Package rank weighs the ways to lay one shape on the other, and says how far the best can be trusted.
package rank

import (
	"cmp"
	"math"
	"slices"

	"kedge/algo/internal/align"
)

// ranking tunes the choice among hypotheses.
var ranking = struct {
	// sameWayRound is the [Gap] below which two hypotheses differ only in their limbs.
	sameWayRound float64
	// closeCall is the ratio of costs below which the coarse level does not decide.
	closeCall float64
	// finalists bounds the run-off, each of whose entrants can cost as much as a hundred hypotheses.
	finalists int
	// trimmed is the share of the overlap, the worst fitting, that [closeLook] leaves out.
	trimmed float64
	// leadingShare is the share of the most patches that agree with any hypothesis, which a leader needs.
	leadingShare float64
}{sameWayRound: 0.15, closeCall: 2, finalists: 3, trimmed: 0.25, leadingShare: 0.8}

// Hypothesis is one way to lay the source on the target, aligned on the coarse level.
type Hypothesis struct {
	*align.Alignment
	// Cost is positive, and compares only with others for the same pair.
	Cost float64
}

// Weigh returns the hypothesis for a coarse alignment.
func Weigh(a *align.Alignment) Hypothesis { return Hypothesis{a, a.Cost()} }

// Swapped returns the hypotheses as seen from the target.
func Swapped(hypotheses []Hypothesis) []Hypothesis {
	swapped := slices.Clone(hypotheses)
	for k, h := range hypotheses {
		swapped[k].Alignment = h.Swapped()
	}
	return swapped
}

func byCost(a, b Hypothesis) int { return cmp.Compare(a.Cost, b.Cost) }

// Gap returns the mean distance between where two coarse alignments send the nodes that either matches.
func Gap(a, b *align.Alignment) float64 {
	sum, count := 0.0, 0.0
	for i, image := range a.Forward.Match {
		if a.Forward.Trust[i] > 0 || b.Forward.Trust[i] > 0 {
			sum += float64(a.Pair.Target.Table.Distance(image, b.Forward.Match[i]))
			count++
		}
	}
	return sum / max(count, 1)
}

func (h Hypothesis) isSameWayRound(other Hypothesis) bool {
	return Gap(h.Alignment, other.Alignment) < ranking.sameWayRound
}

// Distinct drops each hypothesis that is the same way round as an earlier one; growth would bring them to the same map.
func Distinct(hypotheses []Hypothesis) (kept []Hypothesis) {
	for _, h := range hypotheses {
		if !slices.ContainsFunc(kept, h.isSameWayRound) {
			kept = append(kept, h)
		}
	}
	return kept
}

// Variants returns the alignments of those others that are the same way round as h.
func (h Hypothesis) Variants(others []Hypothesis) (variants []*align.Alignment) {
	for _, other := range others {
		if other.Alignment != h.Alignment && h.isSameWayRound(other) {
			variants = append(variants, other.Alignment)
		}
	}
	return variants
}

// Lead returns the cost of the best other hypothesis over that of the chosen one: +Inf if there is none.
func Lead(hypotheses []Hypothesis, chosen int) float64 {
	lead := math.Inf(1)
	for k, h := range hypotheses {
		if k != chosen {
			lead = min(lead, h.Cost/hypotheses[chosen].Cost)
		}
	}
	return lead
}

// Best returns the cheapest of at least one hypothesis.
func Best(hypotheses []Hypothesis) Hypothesis { return slices.MinFunc(hypotheses, byCost) }
