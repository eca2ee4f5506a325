package view

import (
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// paint is the colouring of both shapes. It never changes once a quantity has returned it.
type paint struct {
	colours [2][]color.NRGBA
	checker [2][]mgl32.Vec3
	// unwrappings are set where a texture is shown.
	unwrappings [2]*scene.Unwrapping
	legend      Legend
}

// blank is Neutral with no checker on it.
var blank = color.NRGBA{R: Neutral.R, G: Neutral.G, B: Neutral.B}

// Colours returns a side's vertex colours as they are shown, without light or checker.
func (v *Viewer) Colours(side session.Side) []color.NRGBA {
	colours := slices.Clone(v.paint().colours[side])
	for i := range colours {
		colours[i].A = 0xff
	}
	return colours
}

// push carries the source's colours to the target, and blanks what is unmatched on the source.
func (v *Viewer) push(p *paint) {
	step := v.Step()
	if step == nil {
		return
	}
	source, target := p.colours[session.Source], p.colours[session.Target]
	for s, t := range step.Map {
		if t == algo.None {
			source[s] = blank
		}
	}
	for t, s := range v.inverse().sources {
		if s != algo.None {
			target[t] = source[s]
		}
	}
}

// blankPaint returns a paint in which nothing has a colour yet.
func (v *Viewer) blankPaint() *paint {
	p := &paint{}
	for side, subject := range v.Subjects {
		if subject != nil {
			p.colours[side] = filled(subject.size(), blank)
		}
	}
	return p
}

type paintKey struct {
	own    *paint
	step   stepKey
	region *region
	dark   bool
}

// paint returns that of the view on show, with what is left out and the region marked on it.
func (v *Viewer) paint() *paint {
	key := paintKey{v.quantities[v.Mode()].paint(), v.stepKey(), v.region, v.Look.Dark}
	if key.region == nil && key.step.asides == [2]*aside{} {
		return key.own
	}
	return v.paints.get(key, func() *paint {
		p := *key.own
		p.colours = [2][]color.NRGBA{slices.Clone(p.colours[0]), slices.Clone(p.colours[1])}
		p.legend.Swatches = slices.Clone(p.legend.Swatches)
		v.paintAside(&p)
		v.shadeOutsideRegion(&p)
		return &p
	})
}

// noteUnmatched explains grey, if any is to be seen.
func (v *Viewer) noteUnmatched(p *paint) {
	if v.Step() == nil {
		return
	}
	for side, colours := range p.colours {
		a := v.aside(session.Side(side))
		for i, c := range colours {
			// A vertex with no area, such as one that no triangle uses, cannot be seen.
			if c == blank && v.Subjects[side].areas[i] > 0 && (a == nil || !a.mask[i]) {
				p.legend.add(Neutral, v.unmatchedLabel())
				return
			}
		}
	}
}

func (v *Viewer) unmatchedLabel() string {
	if v.isPlacing() {
		return "not placed yet"
	}
	return "unmatched"
}

// paleOutside pales what is matched, but for the source vertices in a mask and where they land.
func (v *Viewer) paleOutside(p *paint, mask []bool, strength float32) {
	fade := func(c *color.NRGBA) {
		if *c != blank {
			*c = scene.Mix(*c, pale, strength)
			c.A = 0x40
		}
	}
	for s, inside := range mask {
		if !inside {
			fade(&p.colours[session.Source][s])
		}
	}
	for t, s := range v.inverse().sources {
		if s == algo.None || !mask[s] {
			fade(&p.colours[session.Target][t])
		}
	}
}
