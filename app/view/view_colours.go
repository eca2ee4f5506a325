package view

import (
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// coloursView colours one shape by limb, and carries those colours to the other, with or without a checker.
type coloursView struct {
	plain
	v           *Viewer
	withChecker bool
	paints      memo[coloursKey, *paint]
}

type coloursKey struct {
	step             stepKey
	fade, fromSource bool
}

func newColoursView(v *Viewer) quantity { return &coloursView{v: v} }
func newCheckerView(v *Viewer) quantity { return &coloursView{v: v, withChecker: true} }

func (*coloursView) unavailable() string { return "" }

func (q *coloursView) paint() *paint {
	v := q.v
	key := coloursKey{v.stepKey(), v.Session.View.Fade, v.isSteady(session.Source)}
	return q.paints.get(key, func() *paint {
		p := v.blankPaint()
		if key.fromSource {
			q.pushFromSource(p)
		} else {
			q.pullFromTarget(p)
		}
		v.noteUnmatched(p)
		if v.Step() != nil && v.final() == nil {
			q.markGrowth(p, key.fade)
		}
		return p
	})
}

// colour gives a side its own colours, and reports whether there is a map to carry them along.
func (q *coloursView) colour(p *paint, side session.Side) bool {
	subject := q.v.Subjects[side]
	if subject == nil {
		return false
	}
	copy(p.colours[side], subject.rainbow)
	if q.withChecker {
		p.checker[side] = subject.checker()
	}
	return q.v.Step() != nil
}

func (q *coloursView) pullFromTarget(p *paint) {
	v := q.v
	if !q.colour(p, session.Target) {
		return
	}
	if q.withChecker {
		p.checker[session.Source] = pull(p.checker[session.Target], v.Step().Map, v.positions())
	}
	v.pullColours(p.colours[session.Source], v.Subjects[session.Target].rainbow)
	// Between whole shapes a gap in a rough map is no sign of a missing part.
	if v.options().Partial || !v.isUnderWay() || v.isPlacing() {
		for t, s := range v.inverse().sources {
			if s == algo.None {
				p.colours[session.Target][t] = blank
			}
		}
	}
}

func (q *coloursView) pushFromSource(p *paint) {
	if !q.colour(p, session.Source) {
		return
	}
	q.v.push(p)
	switch reverse := q.v.reverse(); {
	case !q.withChecker:
	case reverse != nil:
		p.checker[session.Target] = pull(p.checker[session.Source], reverse.Map, reverse.Positions)
	default:
		p.checker[session.Target] = q.v.pushChecker(p.checker[session.Source], q.v.inverse().sources)
	}
}

// markGrowth shows what the step has fixed, or has taken over, by paling the rest.
func (q *coloursView) markGrowth(p *paint, fade bool) {
	v, step := q.v, q.v.Step()
	switch {
	case v.anchorDots() != nil:
		p.legend.add(p.dotColour(v.anchorDots()[0]), "dots: "+anchorsText(step))
	case step.AnchorKind == algo.AnchorsHeld && v.isPlacing():
		p.legend.add(p.dotColour(int32(slices.Index(step.Anchors, true))), "in colour: "+anchorsText(step))
	case fade && isGrowingAnchors(step):
		v.paleOutside(p, step.Anchors, 0.8)
		p.legend.add(pale, "pale: not yet an anchor"+testedNote(step))
		return
	}
	if fade && step.Fused != nil {
		v.paleOutside(p, step.Fused, 0.6)
		p.legend.add(pale, "pale: not taken over by this fusion")
	}
}

func (q *coloursView) decorate(frame *scene.Frame, scale float32) {
	q.v.addAnchorDots(frame, scale, q.paint())
}

func testedNote(step *algo.Step) string {
	if step.AnchorKind == algo.AnchorsTested {
		return ", which must pass the distortion test"
	}
	return ""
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

// pushChecker gives each target vertex the place in the checker of its source vertex.
func (v *Viewer) pushChecker(places []mgl32.Vec3, sources []int32) []mgl32.Vec3 {
	pushed := make([]mgl32.Vec3, len(sources))
	for t, s := range sources {
		if s != algo.None {
			pushed[t] = places[s]
		}
	}
	v.smoothGaps(pushed, sources)
	return pushed
}

// smoothGaps moves the places of the target vertices that nothing lands on between their
// neighbours'. As copies of one neighbour's they would tear the squares of a good map.
func (v *Viewer) smoothGaps(places []mgl32.Vec3, sources []int32) {
	const passes = 8
	hits, neighbours := v.inverse().hits, &v.Subjects[session.Target].neighbours
	for range passes {
		for t := range places {
			if hits[t] > 0 || sources[t] == algo.None {
				continue
			}
			sum, count := places[t], float32(1)
			for _, w := range neighbours.of(int32(t)) {
				if sources[w] != algo.None {
					sum, count = sum.Add(places[w]), count+1
				}
			}
			places[t] = sum.Mul(1 / count)
		}
	}
}
