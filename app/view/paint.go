package view

import (
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/render/scene"
)

// paint is the colouring of both shapes.
type paint struct {
	colours  [2][]color.NRGBA
	checker  [2][]mgl32.Vec3
	swatches []Swatch
	// unwrappings are set where a texture is shown.
	unwrappings [2]*scene.Unwrapping
	// legend is that of carried values.
	legend Legend
}

type paintKey struct {
	step           stepKey
	at             session.StepRef
	mode           session.Mode
	values         *float32
	span           session.Range
	colormap       string
	reversed, fade bool
	region         *region
	// own and carried are the source's coat, on it and on the target.
	own, carried *coat
	cargo        *cargo.Cargo
	asides       [2]*aside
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

func (v *Viewer) paint() *paint {
	mode, settings := v.Mode(), &v.Session.View
	values := v.values(mode)
	// While a step's values are measured the last step's stay, which flickers less than grey.
	if last := &v.paints; IsScalar(mode) && values == nil && last.key.mode == mode && last.key.step.subjects == v.Subjects && last.key.at.Run == settings.At.Run {
		return last.value
	}
	key := paintKey{
		v.stepKey(), settings.At, mode, identity(values), v.Range(),
		settings.Colormap, settings.Reversed, settings.Fade, v.region, v.coat(session.Source), v.carriedCoat(), v.Cargo,
		[2]*aside{v.aside(session.Source), v.aside(session.Target)},
	}
	return v.paints.get(key, func() *paint {
		p := &paint{}
		for side, subject := range v.Subjects {
			if subject != nil {
				p.colours[side] = filled(subject.size(), blank)
			}
		}
		switch mode {
		case session.Colours, session.Checker, session.Overlay:
			v.paintTransfer(p, mode == session.Checker)
		case session.OwnColours:
			if v.hasTable() {
				v.paintCargo(p)
			} else {
				v.paintOwn(p, key.carried)
			}
		case session.Anchors:
			v.paintAnchors(p)
		case session.Coverage:
			v.paintCoverage(p)
		default:
			v.paintValues(p, values)
		}
		v.paintAside(p)
		v.shadeOutsideRegion(p)
		return p
	})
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

func (v *Viewer) noteUnmatched(p *paint) {
	for side, colours := range p.colours {
		for i, c := range colours {
			// A vertex with no area, such as one that no triangle uses, cannot be seen.
			if c == blank && v.Step() != nil && v.Subjects[side].areas[i] > 0 && !v.IsAside(Vertex{session.Side(side), int32(i)}) {
				p.swatches = append(p.swatches, Swatch{Neutral, "unmatched"})
				return
			}
		}
	}
}

// checkerSquares is the number of squares along the square root of the target's area.
const checkerSquares = 22

// checker returns each vertex's place in the checkerboard.
func (s *Subject) checker() []mgl32.Vec3 {
	places := make([]mgl32.Vec3, s.size())
	density := checkerSquares / float32(max(s.unit()*s.scale, 0.5))
	for v, at := range s.body.Positions {
		// The offset keeps a flat shape off the boundary between two layers of cubes.
		places[v] = at.Mul(density).Add(mgl32.Vec3{0.1, 0.1, 0.1})
	}
	return places
}

// paintTransfer colours the target by limb, and gives each source vertex the colour where it lands.
func (v *Viewer) paintTransfer(p *paint, withChecker bool) {
	target, step := v.Subjects[session.Target], v.Step()
	if target == nil {
		return
	}
	copy(p.colours[session.Target], target.rainbow)
	if withChecker {
		p.checker[session.Target] = target.checker()
	}
	if step == nil {
		return
	}
	if withChecker {
		p.checker[session.Source] = v.pull(p.checker[session.Target])
	}
	v.pullColours(p.colours[session.Source], target.rainbow)

	// Between whole shapes a gap in a rough map is no sign of a missing part.
	if v.Session.Options.Partial || v.final() != nil || v.Session.Run().Origin != nil {
		for t, s := range v.inverse().sources {
			if s == algo.None {
				p.colours[session.Target][t] = blank
			}
		}
	}
	v.noteUnmatched(p)
	if v.Session.View.Fade && v.isGrowing() {
		v.fadeLoose(p)
	}
}

// isGrowing reports whether the step on show has anchors, and more may follow.
func (v *Viewer) isGrowing() bool {
	step := v.Step()
	return (step.Stage == algo.StageSeed || step.Stage == algo.StageGrow) && step.AnchorCount > 0 && v.final() == nil
}

func (v *Viewer) pullColours(pulled, colours []color.NRGBA) {
	between := v.positions()
	for s, t := range v.Step().Map {
		switch {
		case t == algo.None:
		case between == nil || !isOnTriangle(&between[s]):
			pulled[s] = colours[t]
		default:
			r, g, b := float32(0.5), float32(0.5), float32(0.5)
			for k, corner := range between[s].Vertices {
				c, weight := colours[corner], between[s].Weights[k]
				r, g, b = r+weight*float32(c.R), g+weight*float32(c.G), b+weight*float32(c.B)
			}
			pulled[s] = color.NRGBA{R: uint8(min(r, 255)), G: uint8(min(g, 255)), B: uint8(min(b, 255)), A: 0xff}
		}
	}
}

// fadeLoose pales what is matched but not an anchor.
func (v *Viewer) fadeLoose(p *paint) {
	anchors := v.Step().Anchors
	fade := func(c *color.NRGBA) {
		if *c != blank {
			*c = scene.Mix(*c, pale, 0.8)
			c.A = 0x40
		}
	}
	for s, anchor := range anchors {
		if !anchor {
			fade(&p.colours[session.Source][s])
		}
	}
	for t, s := range v.inverse().sources {
		if s == algo.None || !anchors[s] {
			fade(&p.colours[session.Target][t])
		}
	}
	p.swatches = append(p.swatches, Swatch{pale, "pale: not yet an anchor"})
}

var (
	keptColour    = scene.Hex(0x3f8cf2)
	newColour     = scene.Hex(0xffc531)
	droppedColour = scene.Hex(0xe5383b)
)

func (v *Viewer) paintAnchors(p *paint) {
	step, at := v.Step(), v.Session.View.At
	var before []bool
	if previous := v.Session.Step(session.StepRef{Run: at.Run, Step: at.Step - 1}); previous != nil {
		before = previous.Anchors
	}
	// Indexed by 1 for an anchor now, plus 2 for one a step ago.
	colours := [4]color.NRGBA{pale, newColour, droppedColour, keptColour}
	var counts [4]int
	for s, anchor := range step.Anchors {
		state := 0
		if anchor {
			state++
		}
		if before != nil && before[s] {
			state += 2
		}
		p.colours[session.Source][s] = colours[state]
		counts[state]++
	}
	v.push(p)
	p.swatches = []Swatch{
		{newColour, Count(counts[1]) + " new"}, {keptColour, Count(counts[3]) + " kept"},
		{droppedColour, Count(counts[2]) + " dropped"}, {pale, "not an anchor"},
	}
	v.noteUnmatched(p)
}

var coverageSwatches = []Swatch{
	{scene.Hex(0xbfe6dc), "between hits"}, {scene.Hex(0x2fb39a), "hit once"},
	{newColour, "2 or 3 times"}, {droppedColour, "4 or more"},
}

func (v *Viewer) paintCoverage(p *paint) {
	inv, target := v.inverse(), p.colours[session.Target]
	for t, hits := range inv.hits {
		if inv.sources[t] != algo.None {
			target[t] = coverageSwatches[[5]int{0, 1, 2, 2, 3}[min(hits, 4)]].Color
		}
	}
	for s, t := range v.Step().Map {
		if t != algo.None {
			p.colours[session.Source][s] = target[t]
		}
	}
	p.swatches = append(slices.Clone(coverageSwatches), Swatch{Neutral, "unmatched"})
}

func (v *Viewer) paintValues(p *paint, values []float32) {
	if s := v.sparseTruth(); s != nil && values != nil {
		values = spread(s, values)
	}
	var table [256]color.NRGBA
	colormap, span := v.colormap(), v.Range()
	for i := range table {
		table[i] = colormap.At(float32(i) / 255)
	}
	scale := 255 / (span.High - span.Low)
	for s, x := range values {
		if index := (float64(x)-span.Low)*scale + 0.5; !isNaN(float32(index)) {
			p.colours[session.Source][s] = table[int(min(max(index, 0), 255))]
		}
	}
	v.push(p)
}
