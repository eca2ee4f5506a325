package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"kedge/algo"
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
			if all++; passes(s) {
				passed++
			}
		}
	}
	return passed / all
}

// Caption describes the step on show in a line, or is empty.
func (v *Viewer) Caption() string {
	step := v.Step()
	if step == nil {
		return ""
	}
	var facts []string
	if step.AnchorCount > 0 {
		facts = append(facts, fmt.Sprintf("%s anchors (%s)", Count(step.AnchorCount), percent(float64(step.AnchorCount)/float64(len(step.Map)))))
	}
	if step.Distortion != nil {
		facts = append(facts, "mean distortion "+decimal(step.MeanDistortion))
	}
	if len(facts) == 0 {
		return step.Name
	}
	return step.Name + ": " + strings.Join(facts, ", ")
}

// Figures returns those of the whole step on show.
func (v *Viewer) Figures() []Figure {
	if v.Step() == nil {
		return nil
	}
	figures := v.figuresOver(nil)
	target, covered := v.Subjects[session.Target], 0.0
	for t, s := range v.inverse().sources {
		if s != algo.None {
			covered += target.areas[t]
		}
	}
	return append(figures, Figure{"Target covered", percent(covered / target.Surface.Area())})
}

// figuresOver returns the figures of the source vertices in a mask, or of all for nil.
func (v *Viewer) figuresOver(mask []bool) []Figure {
	step := v.Step()
	n := len(step.Map)
	inMask := func(s int) bool { return mask == nil || mask[s] }
	figures := []Figure{{"Matched", percent(share(n, inMask, func(s int) bool { return step.Map[s] != algo.None }))}}
	add := func(label, value string) { figures = append(figures, Figure{label, value}) }
	if step.Anchors != nil {
		add("Anchors", percent(share(n, inMask, func(s int) bool { return step.Anchors[s] })))
	}
	// A whole map's figures are the ones that the command line prints.
	average := func(whole float64, values []float32) string {
		if mask == nil {
			return decimal(whole)
		}
		return decimal(meanOver(values, step.Map, mask))
	}
	if step.Distortion != nil {
		add("Mean distortion", average(step.MeanDistortion, step.Distortion))
	}
	if final := v.final(); final != nil {
		confidence := average(final.OverallConfidence, final.Confidence)
		if final.Doubtful && mask == nil {
			confidence += ", doubtful"
		}
		add("Confidence", confidence)
	}
	against := func(mode session.Mode, other []int32, distanceLabel, sameLabel string) {
		value := "…"
		if c := v.compare(other, mode); c.isComplete() {
			value = average(c.mean, c.values)
		} else if c != nil {
			value = "about " + average(c.mean, c.values)
		}
		add(distanceLabel+", "+LengthUnit, value)
		add(sameLabel, percent(share(n,
			func(s int) bool { return inMask(s) && other[s] != algo.None },
			func(s int) bool { return step.Map[s] == other[s] })))
	}
	if v.Mode() == session.Difference {
		against(session.Difference, v.Session.Step(v.Session.View.Against).Map, "Apart", "Same in both maps")
	}
	if truth := v.Session.Truth; truth != nil {
		against(session.Error, truth.Map, "Error", "Exactly right")
	}
	return figures
}
