package view

import (
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// coverageView shows how many source vertices land on each target vertex.
type coverageView struct {
	plain
	v       *Viewer
	paints  memo[stepKey, *paint]
	covered memo[stepKey, float64]
}

func newCoverageView(v *Viewer) quantity { return &coverageView{v: v} }

func (q *coverageView) unavailable() string {
	if q.v.Step() == nil {
		return noMap
	}
	return ""
}

var coverageSwatches = []Swatch{
	{scene.Hex(0xbfe6dc), "between hits"}, {scene.Hex(0x2fb39a), "hit once"},
	{newColour, "2 or 3 times"}, {droppedColour, "4 or more"},
}

func (q *coverageView) paint() *paint {
	return q.paints.get(q.v.stepKey(), func() *paint {
		p, inv := q.v.blankPaint(), q.v.inverse()
		target := p.colours[session.Target]
		for t, hits := range inv.hits {
			if inv.sources[t] != algo.None {
				target[t] = coverageSwatches[[5]int{0, 1, 2, 2, 3}[min(hits, 4)]].Color
			}
		}
		for s, t := range q.v.Step().Map {
			if t != algo.None {
				p.colours[session.Source][s] = target[t]
			}
		}
		p.legend.Swatches = append(slices.Clone(coverageSwatches), Swatch{Neutral, q.v.unmatchedLabel()})
		return p
	})
}

func (q *coverageView) stepRows(mask []bool) []Figure {
	v, mapping := q.v, q.v.Step().Map
	if mask != nil {
		return []Figure{{"Matched", percent(share(len(mapping), func(s int) bool { return mask[s] }, func(s int) bool { return mapping[s] != algo.None }))}}
	}
	covered := q.covered.get(v.stepKey(), func() (area float64) {
		target := v.Subjects[session.Target]
		for t, s := range v.inverse().sources {
			if s != algo.None {
				area += target.areas[t]
			}
		}
		return area / target.Surface.Area()
	})
	return []Figure{{"Matched", percent(v.matchedShare())}, {"Target covered", percent(covered)}}
}
