package view

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// ghostTransparency leaves a ghost's form readable, and what lies behind it too.
const ghostTransparency = 0.72

// overlayView lays the source over the ghost of the target, as it lay at the step on show, and colours it by its stretch.
type overlayView struct {
	scalar
	stretches memo[*scene.Body, *stretching]
	// inlays are the source's in each pane, and ghosts the colours of the shapes round them.
	inlays memo[inlayKey, [2]*scene.Inlay]
	ghosts memo[[2]*Subject, *paint]
	// before is the source as it lay a step ago, and between on its way from there.
	before  memo[*scene.Body, *scene.Body]
	between memo[transitionKey, *scene.Inlay]
}

type inlayKey struct {
	paint        *paint
	source, laid *scene.Body
}

type transitionKey struct {
	goal  *scene.Inlay
	share float32
}

func newOverlayView(v *Viewer) quantity {
	return &overlayView{scalar: scalar{v: v, mode: session.Overlay}}
}

func (q *overlayView) unavailable() string {
	if q.v.Step() == nil {
		return noMap
	}
	return ""
}

func (q *overlayView) stretching() *stretching {
	laid := q.v.goal()
	return q.stretches.get(laid, func() *stretching { return q.v.measureStretch(laid) })
}

func (q *overlayView) values() []float32 { return q.stretching().percents }

func (q *overlayView) paint() *paint {
	return q.painted(q.values(), "Stretch, %", q.v.unmatchedLabel())
}

func (q *overlayView) vertexRows(s int32) []Figure {
	if q.v.Mode() != q.mode {
		return nil
	}
	return q.valueRow("Stretch, %", q.values(), s)
}

func (q *overlayView) stepRows(mask []bool) []Figure {
	if q.v.Mode() != q.mode {
		return nil
	}
	return []Figure{{"Mean stretch, %", q.average(q.stretching().mean, q.values(), mask)}}
}

func (q *overlayView) decorate(frame *scene.Frame, scale float32) {
	v := q.v
	key := inlayKey{v.paint(), v.body(session.Source), v.goal()}
	inlays := q.inlays.get(key, func() [2]*scene.Inlay {
		colours, step := key.paint.colours[session.Source], v.Step()
		isMatched := func(s int) bool { return step.Map[s] != algo.None }
		isLaid := isMatched
		if alignment := alignmentOf(step, v.final()); alignment != nil { // a limb that has yet to swing into place may be unmatched
			isLaid = func(s int) bool { return isMatched(s) || alignment.At(s).IsFinite() }
		}
		return [2]*scene.Inlay{
			{Body: partOf(key.source, key.source, 1, isMatched), Colors: colours},
			{Body: partOf(v.posed(session.Source), key.laid, q.stretching().growth, isLaid), Colors: colours},
		}
	})
	inlays[session.Target] = q.onItsWay(inlays[session.Target])
	ghosts := q.ghosts.get(v.Subjects, v.blankPaint)
	for side := range frame.Panes {
		pane := &frame.Panes[side]
		pane.Inlay, pane.Colors, pane.Transparency = inlays[side], ghosts.colours[side], max(pane.Transparency, ghostTransparency)
	}
	if v.showsKeys() {
		v.addAnchorDots(frame, scale, v.quantities[session.Colours].paint())
	}
}

// CanEase reports whether the source would move from where it lay a step ago, if Transition were run down from 1.
func (v *Viewer) CanEase() bool {
	if v.Mode() != session.Overlay {
		return false
	}
	step, before := v.Step(), v.previousStep()
	return before != nil && before.Alignment != nil && (v.final() != nil || step.Alignment != nil && step.Alignment != before.Alignment)
}

// onItsWay returns the source between the last step's alignment and this one's, while a transition lasts.
func (q *overlayView) onItsWay(goal *scene.Inlay) *scene.Inlay {
	v := q.v
	if v.Transition == 0 || !v.CanEase() {
		return goal
	}
	before := q.before.get(v.goal(), func() *scene.Body { return v.laid(v.previousStep(), nil) })
	return q.between.get(transitionKey{goal, v.Transition}, func() *scene.Inlay {
		body := *goal.Body
		body.Positions, body.Normals = blend(body.Positions, before.Positions, v.Transition), blend(body.Normals, before.Normals, v.Transition)
		return &scene.Inlay{Body: &body, Colors: goal.Colors}
	})
}

// partOf returns some of the source's vertices at other places, where it is larger by a factor. It
// leaves out the triangles that those places tear, which would be spikes across the picture.
func partOf(source, places *scene.Body, growth float32, isShown func(s int) bool) *scene.Body {
	const longestStep, mostStretch = 0.1, 3
	part := &scene.Body{Positions: slices.Clone(places.Positions), Normals: places.Normals, Hollows: source.Hollows, Radii: make([]float32, len(source.Radii))}
	nan := float32(math.NaN())
	for s, radius := range source.Radii {
		part.Radii[s] = growth * radius
		if !isShown(s) {
			part.Positions[s] = mgl32.Vec3{nan, nan, nan}
		}
	}
	holds := func(a, b int32) bool {
		before := growth * source.Positions[a].Sub(source.Positions[b]).Len()
		return part.Positions[a].Sub(part.Positions[b]).Len() <= longestStep+mostStretch*before
	}
	whole := func(triangles [][3]int32) [][3]int32 {
		return slices.DeleteFunc(slices.Clone(triangles), func(t [3]int32) bool { return !holds(t[0], t[1]) || !holds(t[1], t[2]) || !holds(t[2], t[0]) })
	}
	part.Triangles = whole(source.Triangles)
	if c := source.Coarse; c != nil {
		part.Coarse = &scene.Coarse{Vertices: c.Vertices, Triangles: whole(c.Triangles), Spacing: growth * c.Spacing}
	}
	return part
}
