package view

import (
	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// errorView shows the distance to the truth.
type errorView struct {
	distance
	spread memo[*float32, []float32]
}

func newErrorView(v *Viewer) quantity {
	return &errorView{distance: distance{scalar: scalar{v: v, mode: session.Error}, other: func() []int32 { return v.Session.Truth.Map }}}
}

func (q *errorView) unavailable() string {
	switch {
	case q.v.Step() == nil:
		return noMap
	case q.v.Session.Truth == nil:
		return "no truth is loaded"
	}
	return ""
}

func (q *errorView) paint() *paint {
	values, title, noValue := q.values(), "Geodesic error, "+LengthUnit, "no value"
	if s := q.v.sampling(); s.nearest != nil {
		noValue = "far from the " + Count(len(s.known)) + " samples"
		if values != nil {
			values = q.spread.get(identity(values), func() []float32 { return spread(s, values) })
		}
	}
	return q.painted(values, title, noValue)
}

func (q *errorView) vertexRows(s int32) []Figure { return q.measuredRow("Error", s) }

func (q *errorView) stepRows(mask []bool) []Figure { return q.meanRows("Error", "Exactly right", mask) }

// decorate marks a few samples on the source, and on the target joins where each lands to where it should.
func (q *errorView) decorate(frame *scene.Frame, scale float32) {
	v, s := q.v, q.v.sampling()
	q.distance.decorate(frame, scale)
	if s.nearest == nil || len(s.known) > mostMarkedSamples {
		return
	}
	source, target := &frame.Panes[session.Source], &frame.Panes[session.Target]
	dot := func(pane *scene.Pane, vertex int32) {
		if at, shown := pane.Above(vertex, 8*scale); shown {
			frame.Lines = append(frame.Lines, scene.Line{From: at, To: at, Color: sampleColour, Dot: 4.5 * scale})
		}
	}
	for _, sample := range s.known {
		right, given := v.Session.Truth.Map[sample], v.Step().Map[sample]
		dot(source, sample)
		dot(target, right)
		if given == algo.None {
			continue
		}
		from, fromShown := target.Above(given, 8*scale)
		to, toShown := target.Above(right, 8*scale)
		if fromShown && toShown {
			frame.Lines = append(frame.Lines, scene.Line{From: from, To: to, Width: 2 * scale, Color: sampleColour})
		}
	}
}
