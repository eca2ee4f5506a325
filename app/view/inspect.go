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
	// CandidateNote says which step they are from, or that a QAP has passed the vertex by.
	CandidateNote string
}

// Inspect describes a vertex of either shape, with only the rows that have a value. For nil there are none.
func (v *Viewer) Inspect(vertex *Vertex) (in Inspection) {
	if vertex == nil {
		return in
	}
	ends, labels := v.ends(*vertex), [2]string{"Source vertex", "Target vertex"}
	step, s := v.Step(), ends[session.Source]
	if step != nil && s != algo.None && step.Map[s] != ends[session.Target] {
		labels[session.Source] = "Nearest source vertex"
	}
	for side, end := range ends {
		if end != algo.None {
			in.Figures = append(in.Figures, Figure{labels[side], strconv.Itoa(int(end))})
		}
	}
	if step != nil && s != algo.None {
		in.Figures = append(in.Figures, v.rows(func(q quantity) []Figure { return q.vertexRows(s) })...)
		in.Candidates, in.CandidateNote = v.candidates(s)
	}
	return in
}

// candidates looks back for the last step that solved for a vertex, as a round solves only along the frontier.
func (v *Viewer) candidates(s int32) (figures []Figure, note string) {
	steps, now := v.history()
	for i := now; i >= 0; i-- {
		for _, c := range steps[i].CandidatesOf(s) {
			figures = append(figures, Figure{fmt.Sprintf("Target %d", c.Target), fmt.Sprintf("%.3f", c.Weight)})
		}
		if figures != nil {
			return figures, fmt.Sprintf("QAP weights of %d at %s", s, steps[i].Name)
		}
	}
	if len(steps[now].Candidates) > 0 {
		note = fmt.Sprintf("The QAP has not solved for %d so far", s)
	}
	return nil, note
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
		v.Session.View.GoTo(session.StepRef{Run: v.Session.View.At.Run, Step: min(max(step, 0), len(run.Steps)-1)})
		v.Transition = 0
	}
}
