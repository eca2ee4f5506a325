package rank

import (
	"math"

	"kedge/algo/internal/matching/align"
)

// Rival is another hypothesis, on the coarse level.
type Rival struct {
	*align.Alignment
	// Lead is its cost over that of the alignment that was followed.
	Lead float64
}

// Rivals returns all of some distinct hypotheses but the chosen one.
func Rivals(hypotheses []Hypothesis, chosen int) (rivals []Rival) {
	for k, h := range hypotheses {
		if k != chosen {
			rivals = append(rivals, Rival{h.Alignment, h.Cost / hypotheses[chosen].Cost})
		}
	}
	return rivals
}

// Witnesses are all that can disagree with an alignment on the middle level.
type Witnesses struct {
	Rivals []Rival
	// Coarse is the same alignment before it was carried to the middle level, and Margins are its [align.Alignment.Margins].
	Coarse  *align.Alignment
	Margins [2][]float64
}

// Swapped returns the witnesses as seen from the target.
func (w Witnesses) Swapped() Witnesses {
	swapped := Witnesses{Coarse: w.Coarse.Swapped(), Margins: [2][]float64{w.Margins[1], w.Margins[0]}}
	for _, rival := range w.Rivals {
		swapped.Rivals = append(swapped.Rivals, Rival{rival.Swapped(), rival.Lead})
	}
	return swapped
}

// Lead returns the least of any rival that is another way round: +Inf if there is none.
func (w Witnesses) Lead() float64 {
	lead := math.Inf(1)
	for _, rival := range w.Rivals {
		if w.Coarse.Gap(rival.Alignment) >= ranking.sameWayRound {
			lead = min(lead, rival.Lead)
		}
	}
	return lead
}

// supports returns, for each coarse node of an alignment's source, the logarithm of the summed weights of the rivals that dispute it.
func (w Witnesses) supports(a *align.Alignment) []float64 {
	weight := func(lead float64) float64 { return math.Pow(max(lead, 1/reading.mostLead), -reading.sharpness) }
	logs := make([]float64, a.Pair.Source.Coarse.Len())
	for i := range logs {
		sum := weight(reading.mostLead)
		for _, rival := range w.Rivals {
			if a.Disputes(rival.Alignment, int32(i)) {
				sum += weight(rival.Lead)
			}
		}
		logs[i] = math.Log(sum)
	}
	return logs
}
