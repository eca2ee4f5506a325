package view

import "kedge/app/session"

// confidenceView shows the finished match's confidence, at whichever step.
type confidenceView struct{ scalar }

func newConfidenceView(v *Viewer) quantity {
	return &confidenceView{scalar{v: v, mode: session.Confidence}}
}

func (q *confidenceView) unavailable() string {
	switch result := q.v.Result(); {
	case q.v.Step() == nil:
		return noMap
	case result == nil || result.Confidence == nil:
		return "only a finished match has a confidence"
	case q.v.Session.View.Landing != nil:
		return "a hypothesis has a confidence only once it has been matched from"
	}
	return ""
}

func (q *confidenceView) values() []float32 { return q.v.Result().Confidence }

func (q *confidenceView) paint() *paint {
	return q.painted(q.values(), "Confidence of the final map", "no value")
}

func (q *confidenceView) vertexRows(s int32) []Figure {
	if q.v.final() == nil && q.v.Mode() != q.mode {
		return nil
	}
	return q.valueRow("Confidence", q.values(), s)
}

func (q *confidenceView) stepRows(mask []bool) []Figure {
	final := q.v.final()
	if final == nil {
		return nil
	}
	confidence := q.average(final.OverallConfidence, final.Confidence, mask)
	if final.Doubtful && mask == nil {
		confidence += ", doubtful"
	}
	return []Figure{{"Confidence", confidence}}
}
