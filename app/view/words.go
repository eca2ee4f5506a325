package view

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"kedge/algo"
	"kedge/app/session"
)

// Caption describes the step on show in a line, with the most telling figure first, or is empty.
func (v *Viewer) Caption() string {
	step := v.Step()
	if step == nil {
		return ""
	}
	var facts []string
	// The steps before the last are not measured just for this: a rough map takes long.
	if !v.isUnderWay() {
		if c := v.comparisonFor(session.Error); c != nil {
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
		facts = append(facts, fmt.Sprintf("%s (%s)", counted(step.AnchorCount, "anchor", "anchors"), percent(float64(step.AnchorCount)/float64(len(step.Map)))))
	}
	if v.final() == nil && !math.IsNaN(v.tornShare()) {
		facts = append(facts, percent(v.tornShare())+" torn")
	}
	if len(facts) == 0 {
		return step.Name
	}
	return step.Name + ": " + strings.Join(facts, ", ")
}

// Summary returns the sentence that says what the step on show did, or "" without a step.
func (v *Viewer) Summary() string {
	switch step, run := v.Step(), v.Session.Run(); {
	case step == nil:
		return ""
	case v.Session.View.Landing != nil:
		return step.Name + ": " + step.Summary
	case step.Summary != "":
		return step.Summary
	case run.Origin != nil:
		return "This map was read from a file, and matches " + percent(v.matchedShare()) + " of the source."
	case v.final() != nil:
		return "The finished map matches " + percent(v.matchedShare()) + " of the source."
	default:
		return "At this step " + percent(v.matchedShare()) + " of the source is matched; the file does not say what was done."
	}
}

// Narration returns what a presentation or a picture says under the shapes: the user's caption, or else the step's sentence.
func (v *Viewer) Narration() string { return cmp.Or(v.Session.Titles.Caption, v.Summary()) }

// TitleOnShow returns what a presentation or a picture calls a side's shape, and says so if its mirror image is drawn.
// A file's name means nothing to an audience, so it is the user's title, a sample's name, or the shape's role.
func (v *Viewer) TitleOnShow(side session.Side) string {
	if v.Session.Shapes[side] == nil {
		return ""
	}
	title := cmp.Or(v.Session.Titles.Shapes[side], v.UsualTitle(side))
	if side == session.Source && v.ShowsMirrorImage() {
		title += " (mirrored)"
	}
	return title
}

// UsualTitle returns a side's title unless the user gives one.
func (v *Viewer) UsualTitle(side session.Side) string {
	if shape := v.Session.Shapes[side]; shape != nil && shape.Path == "" && shape.Name != "" {
		return shape.Name
	}
	return [2]string{"Source", "Target"}[side]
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
