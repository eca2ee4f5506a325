package view

import (
	"image/color"
	"math"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// A numeric quantity has a number for each source vertex.
type numeric interface {
	// values is nil until they are known.
	values() []float32
}

// scalar is embedded by a quantity that shows its numbers through a colour map.
type scalar struct {
	v    *Viewer
	mode session.Mode
	// paints keeps the last colours, and run is the run that they are of.
	paints memo[scalarKey, *paint]
	run    *session.Run
}

type scalarKey struct {
	step           stepKey
	values         *float32
	span           session.Range
	colormap       string
	reversed       bool
	title, noValue string
}

// painted colours the source by some values, which may be nil, and the target by what lands on it.
// The colour map runs from light for good to dark for bad, unless the user reverses it.
func (q *scalar) painted(values []float32, title, noValue string) *paint {
	v, settings := q.v, &q.v.Session.View
	// While a step's values are measured the last step's stay, which flickers less than grey.
	if values == nil && q.paints.known && q.paints.key.step.subjects == v.Subjects && q.run == v.Session.Run() {
		return q.paints.value
	}
	q.run = v.Session.Run()
	highIsGood := q.mode == session.Confidence
	key := scalarKey{v.stepKey(), identity(values), v.rangeOf(q.mode), settings.Colormap, settings.Reversed == highIsGood, title, noValue}
	return q.paints.get(key, func() *paint {
		p, bar := v.blankPaint(), scene.ColormapNamed(key.colormap, key.reversed)
		var table [256]color.NRGBA
		for i := range table {
			table[i] = bar.At(float32(i) / 255)
		}
		scale := 255 / (key.span.High - key.span.Low)
		for s, x := range values {
			if index := (float64(x)-key.span.Low)*scale + 0.5; !math.IsNaN(index) {
				p.colours[session.Source][s] = table[int(min(max(index, 0), 255))]
			}
		}
		v.push(p)
		p.legend = Legend{Title: title, Bar: &bar, Range: key.span, Swatches: []Swatch{{Neutral, noValue}}}
		return p
	})
}

// decorate keeps keys in sight, as nothing else is matched then.
func (q *scalar) decorate(frame *scene.Frame, scale float32) {
	if q.v.showsKeys() {
		q.v.addAnchorDots(frame, scale, q.v.paint())
	}
}

// valueRow gives a matched vertex's value.
func (q *scalar) valueRow(label string, values []float32, s int32) []Figure {
	if values == nil || q.v.Step().Map[s] == algo.None {
		return nil
	}
	return []Figure{{label, decimal(float64(values[s]))}}
}

// average writes the mean over a mask. For nil it writes whole, which is the figure that the command line prints.
func (q *scalar) average(whole float64, values []float32, mask []bool) string {
	if mask == nil {
		return decimal(whole)
	}
	return decimal(meanOver(values, q.v.Step().Map, mask))
}
