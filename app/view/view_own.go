package view

import (
	"cmp"
	"context"

	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/render/scene"
)

// ownView carries the source's own colouring, or a file's values or labels, to the target.
type ownView struct {
	plain
	v      *Viewer
	paints memo[ownKey, *paint]
	// onTarget is the source's texture on the target, and carrying is set while the next one is worked out.
	onTarget memo[carryKey, *coat]
	carrying bool
}

type ownKey struct {
	step         stepKey
	own, carried *coat
	cargo        *cargo.Cargo
}

func newOwnView(v *Viewer) quantity { return &ownView{v: v} }

func (q *ownView) unavailable() string {
	if v := q.v; v.coat(session.Source) == nil && !v.hasTable() && !v.Subjects[session.Target].HasTexture() {
		return "the source's file has no vertex colours and no texture"
	}
	return ""
}

func (q *ownView) paint() *paint {
	v := q.v
	key := ownKey{v.stepKey(), v.coat(session.Source), q.carriedCoat(), v.Session.Cargo}
	return q.paints.get(key, func() *paint {
		p := v.blankPaint()
		if v.hasTable() {
			v.paintCargo(p)
		} else {
			v.paintOwn(p, key.carried)
		}
		return p
	})
}

type carryKey struct {
	step stepKey
	coat *coat
}

// carriedCoat returns the source's texture on the target, or nil until that has been worked out.
func (q *ownView) carriedCoat() *coat {
	v := q.v
	key := carryKey{v.stepKey(), v.coat(session.Source)}
	if v.hasTable() || v.Step() == nil || key.coat == nil || key.coat.unwrapping == nil {
		return nil
	}
	if !q.onTarget.known || q.onTarget.key != key {
		q.startCarrying(key)
	}
	if q.onTarget.key != key {
		return nil
	}
	return q.onTarget.value
}

// startCarrying works on one step at a time, so that scrubbing piles nothing up.
func (q *ownView) startCarrying(key carryKey) {
	v := q.v
	if q.carrying || v.Sparing {
		return
	}
	var carried *coat
	along, target := v.along(), v.Session.Shapes[session.Target].Geometry
	work := func() { carried = carryCoat(along, key.coat.shape, target) }
	done := func() { q.onTarget, q.carrying = memo[carryKey, *coat]{key, carried, true}, false }
	q.carrying = true
	v.inBackground(work, done)
}

// carryCoat returns nil if the map does not fit, and the vertices' colours are then shown.
func carryCoat(along func() (*transfer.Map, error), painted, target *geom.Shape) *coat {
	m, err := along()
	if err != nil {
		return nil
	}
	c := &coat{colours: m.Colors(painted.Texture, painted.Colors)}
	for t, colour := range c.colours {
		c.colours[t] = cmp.Or(colour, blank)
	}
	if texture, err := m.Texture(context.Background(), painted.Texture); err == nil { // a cloud takes none
		c.unwrapping = scene.Unwrap(target, texture)
	}
	return c
}

// paintOwn shows the source's colours on both shapes. Until there are any to carry, the target keeps its own.
func (v *Viewer) paintOwn(p *paint, carried *coat) {
	wear := func(side session.Side, c *coat) {
		if c != nil {
			copy(p.colours[side], c.colours)
			p.unwrappings[side] = c.unwrapping
		}
	}
	source := v.coat(session.Source)
	wear(session.Source, source)
	if source == nil || v.Step() == nil {
		wear(session.Target, v.coat(session.Target))
		if v.Step() != nil {
			p.legend.add(Neutral, "no colours: swap the shapes to carry the target's")
		}
		return
	}
	v.push(p)
	wear(session.Target, carried)
	v.noteUnmatched(p)
}
