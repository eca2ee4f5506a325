package view

import (
	"fmt"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/app/session"
)

// Inspection is what is known of a vertex and its counterpart at the step on show.
type Inspection struct {
	Figures []Figure
	// Candidates are the QAP's target vertices and weights, heaviest first.
	Candidates []Figure
	// CandidateNote says which step they are from, or that there are none.
	CandidateNote string
}

// Inspect describes a vertex of either shape. For nil it gives the same rows without values.
func (v *Viewer) Inspect(vertex *Vertex) Inspection {
	ends := [2]int32{algo.None, algo.None}
	if vertex != nil {
		ends = v.ends(*vertex)
	}
	var in Inspection
	add := func(label string, known bool, value func() string) {
		figure := Figure{label, noValue}
		if known {
			figure.Value = value()
		}
		in.Figures = append(in.Figures, figure)
	}
	for side, label := range []string{"Source vertex", "Target vertex"} {
		add(label, ends[side] != algo.None, func() string { return strconv.Itoa(int(ends[side])) })
	}
	step, s := v.Step(), ends[session.Source]
	if step == nil {
		return in
	}
	if s != algo.None && step.Map[s] != ends[session.Target] {
		in.Figures[session.Source].Label = "Nearest source vertex"
	}
	addValue := func(label string, mode session.Mode) {
		values := v.values(mode)
		if c := v.comparisonFor(mode); c != nil && s != algo.None && int(s)%c.batches >= c.batchesDone {
			values = nil // it is only a neighbour's so far
		}
		add(label, values != nil && s != algo.None && step.Map[s] != algo.None, func() string { return decimal(float64(values[s])) })
	}
	addValue("Distortion", session.Distortion)
	addValue("Confidence", session.Confidence)
	addValue("Error, "+LengthUnit, session.Error)
	if v.Mode() == session.Difference {
		addValue("Apart, "+LengthUnit, session.Difference)
	}
	anchored := step.Anchors != nil && s != algo.None
	add("Anchor since", anchored, func() string { return v.anchorSince(s) })
	if anchored {
		in.Candidates, in.CandidateNote = v.candidates(s)
	}
	return in
}

// anchorSince names the step that began a vertex's present spell as an anchor, or else its next or last one.
func (v *Viewer) anchorSince(s int32) string {
	steps, now := v.Session.Run().Steps, v.Session.View.At.Step
	isAnchor := func(i int) bool { return steps[i].Anchors != nil && steps[i].Anchors[s] }
	if isAnchor(now) {
		for now > 0 && isAnchor(now-1) {
			now--
		}
		return steps[now].Name
	}
	for i := now + 1; i < len(steps); i++ {
		if isAnchor(i) {
			return "not until " + steps[i].Name
		}
	}
	for i := now - 1; i >= 0; i-- {
		if isAnchor(i) {
			return "dropped at " + steps[i+1].Name
		}
	}
	return "never"
}

// candidates looks back for the last step that solved for a vertex, as a round solves only along the frontier.
func (v *Viewer) candidates(s int32) (figures []Figure, note string) {
	steps := v.Session.Run().Steps
	for i := v.Session.View.At.Step; i >= 0; i-- {
		for _, c := range steps[i].CandidatesOf(s) {
			figures = append(figures, Figure{fmt.Sprintf("Target %d", c.Target), fmt.Sprintf("%.3f", c.Weight)})
		}
		if figures != nil {
			return figures, fmt.Sprintf("QAP weights of %d at %s", s, steps[i].Name)
		}
	}
	return nil, fmt.Sprintf("%d has no QAP candidates so far", s)
}

// GoTo picks the vertex with a typed number, and brings it into view.
func (v *Viewer) GoTo(side session.Side, typed string) error {
	size := v.Session.Size(side)
	if size == 0 {
		return fmt.Errorf("no %s is open", side)
	}
	index, err := strconv.ParseInt(strings.ReplaceAll(strings.TrimSpace(typed), ",", ""), 10, 32)
	if err != nil || index < 0 || int(index) >= size {
		return fmt.Errorf("the %s's vertices are numbered from 0 to %d", side, size-1)
	}
	v.Picked = &Vertex{side, int32(index)}
	v.OrbitPick()
	v.facePick()
	return nil
}

// Seek moves to a step of the run on show, stopping at its ends.
func (v *Viewer) Seek(step int) {
	if run := v.Session.Run(); run != nil {
		v.Session.View.At.Step = min(max(step, 0), len(run.Steps)-1)
	}
}
