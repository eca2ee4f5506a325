package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// Figure is a labelled value, ready for display.
type Figure struct{ Label, Value string }

const noValue = "–"

// Count writes a count with its thousands set off.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Number writes a value of the colour bar in few digits.
func Number(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) }

func twoDigits(x float32) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', 2, 32), 64) // it was just formatted
	return rounded
}

func decimal(x float64) string {
	if math.IsNaN(x) {
		return noValue
	}
	if math.IsInf(x, 0) {
		return "unreachable"
	}
	return strconv.FormatFloat(x, 'f', 2, 64)
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return noValue
	}
	return strings.TrimSuffix(strconv.FormatFloat(100*share, 'f', 1, 64), ".0") + "%"
}

// share returns the part of the counted vertices that pass a test, or NaN if none count.
func share(n int, counted, passes func(s int) bool) float64 {
	all, passed := 0.0, 0.0
	for s := range n {
		if counted(s) {
			all++
			if passes(s) {
				passed++
			}
		}
	}
	return passed / all
}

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
	if v.Step() == nil || v.Session.Truth == nil {
		return v.blindVerdict()
	}
	c := v.compare(v.Session.Truth.Map, session.Error)
	if c == nil && v.Sparing { // it is not measured while a match runs
		return v.blindVerdict()
	}
	return Verdict{Figure{"Error", c.meanText()}, LengthUnit, c != nil && c.mean > DoubtfulError}
}

// blindVerdict is the verdict that needs no truth.
func (v *Viewer) blindVerdict() Verdict {
	switch step, final := v.Step(), v.final(); {
	case step == nil:
	case final != nil:
		return Verdict{Figure: Figure{"Confidence", decimal(final.OverallConfidence)}, Doubtful: final.Doubtful}
	case step.AnchorCount > 0:
		return Verdict{Figure: Figure{"Anchors", percent(float64(step.AnchorCount) / float64(len(step.Map)))}}
	case step.Distortion != nil:
		torn := v.tornShare(nil)
		return Verdict{Figure: Figure{"Torn", percent(torn)}, Doubtful: torn > doubtfulTears}
	}
	return Verdict{Figure: Figure{"Confidence", noValue}}
}

// tornShare returns the share of the matched vertices in a mask, or of all for nil, at which the step on show tears.
func (v *Viewer) tornShare(mask []bool) float64 {
	distortion := v.Step().Distortion
	count := func() float64 {
		return share(len(distortion),
			func(s int) bool { return !isNaN(distortion[s]) && (mask == nil || mask[s]) },
			func(s int) bool { return distortion[s] >= metrics.TornDistortion })
	}
	if mask != nil {
		return count()
	}
	return v.tears.get(identity(distortion), count)
}

// Caption describes the step on show in a line, with the most telling figure first, or is empty.
func (v *Viewer) Caption() string {
	step := v.Step()
	if step == nil {
		return ""
	}
	var facts []string
	// The steps before the last are not measured just for this: a rough map takes long.
	if v.Session.Truth != nil && v.Session.View.At.Step == len(v.Session.Run().Steps)-1 {
		if c := v.compare(v.Session.Truth.Map, session.Error); c != nil {
			facts = append(facts, "error "+c.meanText()+LengthUnit)
		}
	}
	if final := v.final(); final != nil {
		facts = append(facts, "confidence "+confidenceText(final))
		if remark := v.Remark(); remark != "" {
			facts = append(facts, "source "+remark)
		}
	}
	if step.AnchorCount > 0 {
		facts = append(facts, fmt.Sprintf("%s anchors (%s)", Count(step.AnchorCount), percent(float64(step.AnchorCount)/float64(len(step.Map)))))
	}
	if step.Distortion != nil && v.final() == nil {
		facts = append(facts, percent(v.tornShare(nil))+" torn")
	}
	if len(facts) == 0 {
		return step.Name
	}
	return step.Name + ": " + strings.Join(facts, ", ")
}

// Remark says how the match on show changed the source, such as "mirrored and scaled by 2", or is empty.
func (v *Viewer) Remark() string {
	var changes []string
	result := v.Result()
	if result != nil && result.Mirrored {
		changes = append(changes, "mirrored")
	}
	if result != nil && v.Session.Run().Rescaled {
		changes = append(changes, "scaled by "+Number(result.Scale))
	}
	return strings.Join(changes, " and ")
}

func confidenceText(result *algo.Result) string {
	if result.Doubtful {
		return decimal(result.OverallConfidence) + " (doubtful)"
	}
	return decimal(result.OverallConfidence)
}

// meanText writes the mean of a comparison, which may be nil or unfinished.
func (c *comparison) meanText() string {
	switch {
	case c == nil:
		return "…"
	case !c.isComplete():
		return "about " + decimal(c.mean)
	}
	return decimal(c.mean)
}

// Figures returns those of the whole step on show.
func (v *Viewer) Figures() []Figure {
	if v.Step() == nil {
		return nil
	}
	return append(v.figuresOver(nil), Figure{"Target covered", percent(v.wholeShares().covered)})
}

// shares are of all the vertices of a step. The window asks for them at every move of the pointer.
type shares struct{ matched, anchors, covered float64 }

func (v *Viewer) wholeShares() shares {
	return v.shares.get(v.stepKey(), func() shares {
		whole, target := v.sharesOver(nil), v.Subjects[session.Target]
		for t, s := range v.inverse().sources {
			if s != algo.None {
				whole.covered += target.areas[t]
			}
		}
		whole.covered /= target.Surface.Area()
		return whole
	})
}

func (v *Viewer) sharesOver(mask []bool) shares {
	step := v.Step()
	inMask := func(s int) bool { return mask == nil || mask[s] }
	return shares{
		matched: share(len(step.Map), inMask, func(s int) bool { return step.Map[s] != algo.None }),
		anchors: share(len(step.Anchors), inMask, func(s int) bool { return step.Anchors[s] }),
	}
}

// agreement returns the share of the vertices in a mask, or of all for nil, that the step on show sends where another map does.
func (v *Viewer) agreement(other []int32, mask []bool) float64 {
	mapping := v.Step().Map
	count := func() float64 {
		return share(len(mapping),
			func(s int) bool { return (mask == nil || mask[s]) && other[s] != algo.None },
			func(s int) bool { return mapping[s] == other[s] })
	}
	if mask != nil {
		return count()
	}
	return v.agreements.get(mapPair{identity(mapping), identity(other)}, count)
}

// figuresOver returns the figures of the source vertices in a mask, or of all for nil, the most telling first.
func (v *Viewer) figuresOver(mask []bool) (figures []Figure) {
	step := v.Step()
	add := func(label, value string) { figures = append(figures, Figure{label, value}) }
	// A whole map's figures are the ones that the command line prints.
	average := func(whole float64, values []float32) string {
		if mask == nil {
			return decimal(whole)
		}
		return decimal(meanOver(values, step.Map, mask))
	}
	against := func(mode session.Mode, other []int32, distanceLabel, sameLabel string) {
		value := "…"
		if c := v.compare(other, mode); c.isComplete() {
			value = average(c.mean, c.values)
		} else if c != nil {
			value = "about " + average(c.mean, c.values)
		}
		add(distanceLabel+", "+LengthUnit, value)
		add(sameLabel, percent(v.agreement(other, mask)))
	}
	if v.Mode() == session.Difference {
		against(session.Difference, v.Session.Step(v.Session.Reference()).Map, "Apart", "Same in both maps")
	}
	if truth := v.Session.Truth; truth != nil {
		against(session.Error, truth.Map, "Error", "Exactly right")
	}
	if final := v.final(); final != nil {
		confidence := average(final.OverallConfidence, final.Confidence)
		if final.Doubtful && mask == nil {
			confidence += ", doubtful"
		}
		add("Confidence", confidence)
	}
	counted := v.wholeShares()
	if mask != nil {
		counted = v.sharesOver(mask)
	}
	add("Matched", percent(counted.matched))
	if step.Anchors != nil {
		add("Anchors", percent(counted.anchors))
	}
	if step.Distortion != nil {
		add("Torn", percent(v.tornShare(mask)))
		add("Mean distortion", average(step.MeanDistortion, step.Distortion))
	}
	return figures
}
