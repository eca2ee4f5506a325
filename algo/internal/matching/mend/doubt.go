package mend

import "kedge/algo/internal/matching/align"

// Doubt is how much more search a coarse alignment deserves.
type Doubt int

// The degrees of doubt.
const (
	// None is for a close fit everywhere.
	None Doubt = iota
	// Slight is for a fit that is the right way round, but in which a limb may be turned.
	Slight
	// Serious is for anything else, and for any two parts or a glued shape.
	Serious
)

// doubting sets the degrees, by the evidence on the coarse level. Lower bounds spend time on more pairs.
var doubting = struct {
	// slight and serious are costs.
	slight, serious float64
	// uncovered and tear are means of those kinds of evidence that are serious at any cost.
	uncovered, tear float64
}{slight: 2e-6, serious: 8e-6, uncovered: 0.003, tear: 0.0018}

// DoubtOf rates a coarse alignment.
func DoubtOf(a *align.Alignment) Doubt {
	evidence, cost := a.Evidence(), a.LocalCost()
	switch {
	case a.Pair.SourceIsCut && a.Pair.TargetIsCut || a.Pair.IsGlued():
		return Serious
	case cost > doubting.serious || evidence.Mean(align.Uncovered) > doubting.uncovered || evidence.Mean(align.Tear) > doubting.tear:
		return Serious
	case cost > doubting.slight:
		return Slight
	}
	return None
}
