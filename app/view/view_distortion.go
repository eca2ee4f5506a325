package view

import (
	"math"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// distortionView shows the paper's local distortion.
type distortionView struct {
	scalar
	// landing is that of a hypothesis or a reverse, which the matcher leaves unmeasured, and measuring is set while the next is worked out.
	landing   memo[*int32, []float32]
	measuring bool
}

func newDistortionView(v *Viewer) quantity {
	return &distortionView{scalar: scalar{v: v, mode: session.Distortion}}
}

func (q *distortionView) unavailable() string {
	switch step := q.v.Step(); {
	case step == nil:
		return noMap
	case step.Distortion == nil && q.v.Session.View.Landing == nil && q.v.reverse() == nil:
		return "the distortion of this map was not measured"
	}
	return ""
}

func (q *distortionView) values() []float32 {
	step := q.v.Step()
	if step.Distortion != nil {
		return step.Distortion
	}
	if q.landing.key != identity(step.Map) && !q.measuring {
		q.measureLanding(step.Map)
	}
	if q.landing.key != identity(step.Map) {
		return nil
	}
	return q.landing.value
}

func (q *distortionView) measureLanding(mapping []int32) {
	var distortion []float32
	source, target, options := q.v.Subjects[session.Source].Surface, q.v.Subjects[session.Target].Surface, *q.v.options()
	q.measuring = true
	q.v.inBackground(func() {
		distortion, _ = algo.Distortion(source, target, mapping, session.ScaledFor(source, target, mapping, options)) // if that fails there is no value
	}, func() { q.landing, q.measuring = memo[*int32, []float32]{identity(mapping), distortion, true}, false })
}

func (q *distortionView) paint() *paint { return q.painted(q.values(), "Local distortion", "no value") }

func (q *distortionView) vertexRows(s int32) []Figure { return q.valueRow("Distortion", q.values(), s) }

func (q *distortionView) stepRows(mask []bool) []Figure {
	torn, mean := q.v.tornShare(), q.v.Step().MeanDistortion
	if mask != nil || q.v.Step().Distortion == nil {
		torn, mean = tornWithin(q.values(), mask), meanOver(q.values(), q.v.Step().Map, mask)
	}
	if math.IsNaN(torn) { // keys have no matched neighbours to be measured against
		return nil
	}
	return []Figure{{"Torn", percent(torn)}, {"Mean distortion", decimal(mean)}}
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
