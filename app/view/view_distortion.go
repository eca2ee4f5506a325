package view

import (
	"math"

	"kedge/algo/metrics"
	"kedge/app/session"
)

// distortionView shows the paper's local distortion.
type distortionView struct{ scalar }

func newDistortionView(v *Viewer) quantity {
	return &distortionView{scalar{v: v, mode: session.Distortion}}
}

func (q *distortionView) unavailable() string {
	switch step := q.v.Step(); {
	case step == nil:
		return noMap
	case step.Distortion == nil:
		return "the distortion of this map was not measured"
	}
	return ""
}

func (q *distortionView) values() []float32 { return q.v.Step().Distortion }

func (q *distortionView) paint() *paint { return q.painted(q.values(), "Local distortion", "no value") }

func (q *distortionView) vertexRows(s int32) []Figure { return q.valueRow("Distortion", q.values(), s) }

func (q *distortionView) stepRows(mask []bool) []Figure {
	torn := q.v.tornShare()
	if mask != nil {
		torn = tornWithin(q.values(), mask)
	}
	if math.IsNaN(torn) { // keys have no matched neighbours to be measured against
		return nil
	}
	return []Figure{{"Torn", percent(torn)}, {"Mean distortion", q.average(q.v.Step().MeanDistortion, q.values(), mask)}}
}

// tornShare returns the share of the measured vertices at which the step on show tears, or NaN if there are none.
func (v *Viewer) tornShare() float64 {
	distortion := v.Step().Distortion
	return v.facts.torn.get(identity(distortion), func() float64 { return tornWithin(distortion, nil) })
}

func tornWithin(distortion []float32, mask []bool) float64 {
	return share(len(distortion),
		func(s int) bool { return !isNaN(distortion[s]) && (mask == nil || mask[s]) },
		func(s int) bool { return distortion[s] >= metrics.TornDistortion })
}
