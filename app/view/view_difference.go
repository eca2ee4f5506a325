package view

import "kedge/app/session"

// differenceView shows the distance to another step or map.
type differenceView struct{ distance }

func newDifferenceView(v *Viewer) quantity {
	other := func() []int32 { return v.Session.Step(v.Session.Reference()).Map }
	return &differenceView{distance{scalar: scalar{v: v, mode: session.Difference}, other: other}}
}

func (q *differenceView) unavailable() string {
	switch s := q.v.Session; {
	case s.Run() == nil:
		return noMap
	case len(s.Runs) == 1 && len(s.Run().Steps) == 1 && s.View.Landing == nil:
		return "there is no second map or step to compare with"
	}
	return ""
}

func (q *differenceView) paint() *paint {
	return q.painted(q.values(), "Distance to "+q.otherName()+", "+LengthUnit, "no value")
}

// otherName names the other map, and its step unless that is the last.
func (q *differenceView) otherName() string {
	ref := q.v.Session.Reference()
	run := q.v.Session.Runs[ref.Run]
	if ref.Step == len(run.Steps)-1 {
		return run.Name
	}
	return run.Steps[ref.Step].Name + " of " + run.Name
}

// The rows take measuring, so they are given only while the view is on show.
func (q *differenceView) vertexRows(s int32) []Figure {
	if q.v.Mode() != q.mode {
		return nil
	}
	return q.measuredRow("Apart", s)
}

func (q *differenceView) stepRows(mask []bool) []Figure {
	if q.v.Mode() != q.mode {
		return nil
	}
	return q.meanRows("Apart", "Same in both maps", mask)
}
