package view

import (
	"image/color"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
	"kedge/render/scene"
)

// A flaw is the worst that is wrong with the triangles at a vertex.
type flaw uint8

const (
	sound flaw = iota
	overstretched
	crushed
	faceDown
	onSeam
)

// muchStretch is the factor from which a triangle is shown as stretched.
const muchStretch = 2

var flawSwatches = [...]Swatch{
	sound: {scene.Hex(0xd3ebe3), "sound"}, overstretched: {scene.Hex(0xffe08a), "stretched twofold"},
	crushed: {scene.Hex(0xff8a1f), "crushed"}, faceDown: {droppedColour, "face down"}, onSeam: {scene.Hex(0x5b3df5), "seam"},
}

// foldsView shows where a map with places between vertices turns triangles over, crushes them or tears.
type foldsView struct {
	v *Viewer
	// measured is that of one map, and measuring is set while the next is worked out.
	measured  memo[*algo.SurfacePoint, *folding]
	measuring bool
	paints    memo[foldsKey, *paint]
}

type foldsKey struct {
	step    stepKey
	folding *folding
}

// folding is all that the view knows of a map.
type folding struct {
	laying  *metrics.Laying
	folds   metrics.FoldSummary
	stretch metrics.StretchSummary
	// flaws, stretches and trips run over the source's vertices. trips is nil without a reverse.
	flaws            []flaw
	stretches, trips []float32
	trip             metrics.TripSummary
	// dots are spread over the folds, most of which are too small to see.
	dots []int32
}

func newFoldsView(v *Viewer) quantity { return &foldsView{v: v} }

func (q *foldsView) unavailable() string {
	switch {
	case q.v.Step() == nil:
		return noMap
	case q.v.positions() == nil:
		return "only a finished match, or a map with places between vertices, shows folds"
	}
	return ""
}

// folding returns nil until the map on show has been measured.
func (q *foldsView) folding() *folding {
	v, key := q.v, identity(q.v.positions())
	if q.measured.key != key && !q.measuring {
		var f *folding
		subjects, result, options := v.Subjects, algo.Result{Map: v.Step().Map, Positions: v.positions()}, *v.options()
		if final := v.final(); final != nil {
			result = *final
		}
		q.measuring = true
		v.inBackground(func() { f = measureFolding(subjects, &result, options) },
			func() { q.measured, q.measuring = memo[*algo.SurfacePoint, *folding]{key, f, true}, false })
	}
	if q.measured.key != key {
		return nil
	}
	return q.measured.value
}

// measureFolding returns nil if the map does not fit the shapes.
func measureFolding(subjects [2]*Subject, result *algo.Result, options algo.Options) *folding {
	const mostDots = 400
	source, target, scale := subjects[session.Source], subjects[session.Target], result.Scale
	if scale == 0 {
		scale = session.ScaleOf(source.Surface, target.Surface, result.Map, options)
	}
	laying, err := metrics.Lay(source.Surface, target.Surface, result.Positions, scale)
	if err != nil {
		return nil
	}
	f := &folding{laying: laying, flaws: make([]flaw, source.size()), stretches: filled(source.size(), float32(math.NaN()))}
	f.folds, f.stretch = laying.Summary(nil)
	for t, corners := range source.Shape.Geometry.Triangles {
		for _, s := range corners {
			f.flaws[s] = max(f.flaws[s], flawOf(laying.Areas[t], laying.Stretches[t]))
			if stretch := min(laying.Stretches[t], metrics.MostStretch); stretch > f.stretches[s] || isNaN(f.stretches[s]) {
				f.stretches[s] = stretch
			}
		}
	}
	for _, s := range slices.Concat(result.Seams...) {
		f.flaws[s] = onSeam
	}
	var dots []int32
	isNearDot := make([]bool, source.size())
	for s, flaw := range f.flaws {
		if (flaw == crushed || flaw == faceDown) && !isNearDot[s] {
			dots = append(dots, int32(s))
			for _, w := range source.neighbours.of(int32(s)) {
				isNearDot[w] = true
			}
		}
	}
	for k := range min(len(dots), mostDots) {
		f.dots = append(f.dots, dots[k*len(dots)/min(len(dots), mostDots)])
	}
	if result.Reverse != nil {
		f.trips, _ = metrics.RoundTrips(source.Surface, target.Surface, result.Positions, result.Reverse.Positions) // if that fails there is no value
		f.trip = metrics.SummariseTrips(f.trips)
	}
	return f
}

func flawOf(area, stretch float32) flaw {
	switch {
	case area <= -metrics.CrushedArea:
		return faceDown
	case area < metrics.CrushedArea:
		return crushed
	case stretch >= muchStretch:
		return overstretched
	}
	return sound
}

func (q *foldsView) paint() *paint {
	f := q.folding()
	return q.paints.get(foldsKey{q.v.stepKey(), f}, func() *paint {
		p := q.v.blankPaint()
		if f == nil {
			return p
		}
		for s, flaw := range f.flaws {
			p.colours[session.Source][s] = flawSwatches[flaw].Color
		}
		q.v.push(p)
		p.legend.Swatches = slices.Clone(flawSwatches[:])
		if q.v.final() == nil { // only a match says where it tears
			p.legend.Swatches = p.legend.Swatches[:onSeam]
		}
		q.v.noteUnmatched(p)
		return p
	})
}

func (q *foldsView) decorate(frame *scene.Frame, scale float32) {
	const radius = 3.5
	f := q.folding()
	if f == nil {
		return
	}
	mark := func(side session.Side, vertex int32, colour color.NRGBA) {
		if spot, shown := frame.Panes[side].Above(vertex, 3*radius*scale); shown {
			frame.Marks = append(frame.Marks, scene.Mark{At: spot, Radius: radius * scale, Color: colour})
		}
	}
	for _, s := range f.dots {
		if t := q.v.Step().Map[s]; t != algo.None {
			mark(session.Source, s, flawSwatches[f.flaws[s]].Color)
			mark(session.Target, t, flawSwatches[f.flaws[s]].Color)
		}
	}
}

const tripLabel = "Round trip, %"

func (q *foldsView) vertexRows(s int32) []Figure {
	f := q.folding()
	if f == nil || q.v.Step().Map[s] == algo.None {
		return nil
	}
	rows := []Figure{{"Stretch factor", decimal(float64(f.stretches[s]))}}
	if f.flaws[s] >= crushed {
		rows = append(rows, Figure{"Fold", flawSwatches[f.flaws[s]].Label})
	}
	if f.trips != nil {
		rows = append(rows, Figure{tripLabel, decimal(100 * float64(f.trips[s]))})
	}
	return rows
}

func (q *foldsView) stepRows(mask []bool) (rows []Figure) {
	f := q.folding()
	if f == nil {
		return nil
	}
	folds, stretch, trip := f.folds, f.stretch, f.trip.Mean
	if mask != nil {
		triangles := q.v.Subjects[session.Source].Shape.Geometry.Triangles
		folds, stretch = f.laying.Summary(func(t int) bool { return mask[triangles[t][0]] && mask[triangles[t][1]] && mask[triangles[t][2]] })
		trip = meanOver(f.trips, q.v.Step().Map, mask)
	}
	if folds.Measured > 0 {
		rows = append(rows, Figure{"Folds", decimal(100*folds.Share) + "%"}, Figure{"Median stretch factor", decimal(stretch.Median)})
	}
	if f.trip.Measured > 0 {
		rows = append(rows, Figure{tripLabel, decimal(100 * trip)})
	}
	if final := q.v.final(); final != nil && len(final.Seams) > 0 && mask == nil {
		rows = append(rows, Figure{"Seams", Count(len(final.Seams))})
	}
	return rows
}
