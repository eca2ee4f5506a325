// Package rank weighs the ways to lay one shape on the other, and says how far the best can be trusted.
package rank

import (
	"cmp"
	"math"
	"slices"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/numeric/linalg"
)

// ranking tunes the choice among hypotheses.
var ranking = struct {
	// sameWayRound is the [align.Alignment.Gap] below which two hypotheses differ only in their limbs.
	sameWayRound float64
	// closeCall is the ratio of costs below which the coarse level does not decide.
	closeCall float64
	// finalists bounds the run-off, each of whose entrants can cost as much as a hundred hypotheses.
	finalists int
	// trimmed is the share of the overlap, the worst fitting, that [twoLevelCost] leaves out.
	trimmed float64
	// leadingShare is the share of the most patches that agree with any hypothesis, which a leader needs.
	leadingShare float64
}{sameWayRound: 0.15, closeCall: 2, finalists: 3, trimmed: 0.25, leadingShare: 0.8}

// Hypothesis is one way to lay the source on the target, aligned on the coarse level.
type Hypothesis struct {
	mend.Mending
	// Seed is its alignment before any fusion, and Origin what that came from.
	Seed   *align.Alignment
	Origin Origin
	// Cost is positive, and compares only with others for the same pair.
	Cost float64
	// weighed is the finer alignment by which a run-off weighed it, or nil.
	weighed *align.Alignment
}

// Origin is the pairs of a source and a target vertex from which a hypothesis was aligned.
type Origin struct {
	// From names them in words.
	From  string
	Pairs [][2]int32
	// Drawn is set for keys, and has them in the order in which they were first placed.
	Drawn [][2]int32
	// Rotations is set for a region, whose Pairs are in the order in which it grew, and turns each one's patch.
	Rotations []linalg.Mat3
}

// Weigh returns the hypothesis for a coarse alignment. Crossed limbs do not count against it yet, as mending may uncross them.
func Weigh(a *align.Alignment, origin Origin) Hypothesis {
	return Hypothesis{Mending: mend.Mending{Alignment: a}, Seed: a, Origin: origin, Cost: a.LocalCost()}
}

// Swapped returns hypotheses that have not been mended yet, as seen from the target.
func Swapped(hypotheses []Hypothesis) (swapped []Hypothesis) {
	for _, h := range hypotheses {
		origin := Origin{From: h.Origin.From, Pairs: align.Reversed(h.Origin.Pairs), Drawn: align.Reversed(h.Origin.Drawn)}
		for _, rotation := range h.Origin.Rotations {
			origin.Rotations = append(origin.Rotations, rotation.Transposed())
		}
		swapped = append(swapped, Weigh(h.Swapped(), origin))
	}
	return swapped
}

func byCost(a, b Hypothesis) int { return cmp.Compare(a.Cost, b.Cost) }

func (h Hypothesis) isSameWayRound(other Hypothesis) bool {
	return h.Gap(other.Alignment) < ranking.sameWayRound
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

// Beside returns the hypothesis's mending, with those of some others that are the same way round as its siblings.
func (h Hypothesis) Beside(others []Hypothesis) mend.Mending {
	m := h.Mending
	m.Siblings = nil
	for _, other := range others {
		if other.Seed != h.Seed && h.isSameWayRound(other) {
			m.Siblings = append(m.Siblings, other.Alignment)
		}
	}
	return m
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
