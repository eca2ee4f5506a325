package view

import (
	"math"

	"kedge/app/session"
)

// Verdict is the one figure that best tells a good map from a bad one.
type Verdict struct {
	Figure
	// Unit follows the value.
	Unit string
	// Doubtful is set if the figure speaks against the map.
	Doubtful bool
}

const (
	// DoubtfulError is the mean error, in LengthUnit, beyond which a map is shown as bad.
	DoubtfulError = 10
	// doubtfulTears is several times the share that a good map between unrelated meshes tears.
	doubtfulTears = 0.15
)

// Verdict judges the step on show: by its error if there is a truth, or else by the matcher's
// confidence. Mean distortion will not do, as a map that swaps left and right has little.
func (v *Viewer) Verdict() Verdict {
	if v.Unavailable(session.Error) != "" {
		return v.blindVerdict()
	}
	c := v.comparisonFor(session.Error)
	if c == nil && v.Sparing || c.isComplete() && c.known == 0 { // it is not measured while a match runs, and keys may miss a sparse truth
		return v.blindVerdict()
	}
	verdict := Verdict{Figure{"Error", v.errorText(c)}, LengthUnit, c != nil && c.mean > DoubtfulError}
	if v.skipsUnmatched() {
		verdict.Label, verdict.Unit = "Error where matched", "%"
	}
	return verdict
}

// blindVerdict is the verdict that needs no truth.
func (v *Viewer) blindVerdict() Verdict {
	switch step, final := v.Step(), v.final(); {
	case step == nil:
		return Verdict{Figure: Figure{"Confidence", noValue}}
	case v.Session.View.Landing != nil:
		return Verdict{Figure: Figure{"Cost, against the best", decimal(v.Result().Hypotheses[*v.Session.View.Landing].Cost)}}
	case final != nil:
		return Verdict{Figure: Figure{"Confidence", decimal(final.OverallConfidence)}, Doubtful: final.Doubtful}
	case isGrowingAnchors(step), step.AnchorCount > 0 && v.matchedShare() < 0.01:
		return Verdict{Figure: Figure{"Anchors", anchorShare(step)}}
	case v.isPlacing() || math.IsNaN(v.tornShare()):
		return Verdict{Figure: Figure{"Matched", percent(v.matchedShare())}}
	}
	return Verdict{Figure: Figure{"Torn", percent(v.tornShare())}, Doubtful: v.tornShare() > doubtfulTears}
}
