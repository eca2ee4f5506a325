package view

import (
	"cmp"
	"context"
	"image/color"
	"path/filepath"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/session"
	"kedge/render/scene"
)

// coat is a shape's own colouring, made ready for showing.
type coat struct {
	// shape holds the texture and the vertex colours.
	shape *geom.Shape
	// colours has an entry for each vertex, taken from the texture where there is one.
	colours []color.NRGBA
	// unwrapping is nil without a texture.
	unwrapping *scene.Unwrapping
}

// newCoat returns nil for a shape without colours.
func newCoat(shape *geom.Shape) *coat {
	if shape.Texture == nil && len(shape.Colors) == 0 {
		return nil
	}
	c := &coat{shape: shape, colours: filled(len(shape.Points), blank)}
	copy(c.colours, shape.Colors)
	if shape.Texture == nil {
		return c
	}
	c.unwrapping = scene.Unwrap(shape, shape.Texture)
	for t, corners := range shape.Triangles {
		for k, v := range corners {
			var weights [3]float32
			weights[k] = 1
			if colour, painted := shape.Texture.ColorAt(int32(t), weights); painted {
				colour.A = 0xff
				c.colours[v] = colour
			}
		}
	}
	return c
}

type coatKey struct {
	subject    *Subject
	projection *session.Projection
}

// coat returns a side's own colouring, or nil.
func (v *Viewer) coat(side session.Side) *coat {
	subject, p := v.Subjects[side], v.Session.Projection
	switch {
	case subject == nil:
		return nil
	case side == session.Target || p == nil:
		return subject.coat
	}
	return v.projected.get(coatKey{subject, p}, func() *coat {
		return newCoat(transfer.Project(subject.Shape.Geometry, p.Picture, p.Right, p.Up))
	})
}

// Painted returns the source with its texture or colours, or with the projected picture. It is nil if there is none of these.
func (v *Viewer) Painted() *geom.Shape {
	if c := v.coat(session.Source); c != nil {
		return c.shape
	}
	return nil
}

// Project casts a picture on the source from its camera, and shows it.
func (v *Viewer) Project(path string, picture *geom.Picture) {
	if v.Subjects[session.Source] == nil {
		return
	}
	toEye := v.Cameras()[session.Source].View().Mat3().Mul3(v.rotation(session.Source))
	direction := func(row int) geom.Vec {
		d := toEye.Row(row)
		return geom.Vec{X: float64(d[0]), Y: float64(d[1]), Z: float64(d[2])}
	}
	v.Session.Projection = &session.Projection{Name: filepath.Base(path), Picture: picture, Right: direction(0), Up: direction(1)}
	v.Session.View.Mode, v.Cargo = session.OwnColours, nil
}

// Along returns the map of the step on show, ready for carrying. It needs a step.
func (v *Viewer) Along() (*transfer.Map, error) { return v.along()() }

// along returns the work of Along, which any goroutine may do.
func (v *Viewer) along() func() (*transfer.Map, error) {
	result, shapes := &algo.Result{Map: v.Step().Map}, v.Session.Shapes
	if final := v.final(); final != nil {
		result.Positions, result.Covered, result.Confidence = final.Positions, final.Covered, final.Confidence
	}
	return func() (*transfer.Map, error) {
		return transfer.New(shapes[session.Source].Geometry, shapes[session.Target].Geometry, result)
	}
}

type carryKey struct {
	step stepKey
	coat *coat
}

// carriedCoat returns the source's texture on the target, or nil until that has been worked out.
func (v *Viewer) carriedCoat() *coat {
	key := carryKey{v.stepKey(), v.coat(session.Source)}
	if v.Mode() != session.OwnColours || v.hasTable() || v.Step() == nil || key.coat == nil || key.coat.unwrapping == nil {
		return nil
	}
	if !v.onTarget.known || v.onTarget.key != key {
		v.startCarrying(key)
	}
	if v.onTarget.key != key {
		return nil
	}
	return v.onTarget.value
}

// startCarrying works on one step at a time, so that scrubbing piles nothing up.
func (v *Viewer) startCarrying(key carryKey) {
	if v.carrying || v.Sparing {
		return
	}
	var carried *coat
	along, target := v.along(), v.Session.Shapes[session.Target].Geometry
	work := func() { carried = carryCoat(along, key.coat.shape, target) }
	done := func() { v.onTarget, v.carrying = memo[carryKey, *coat]{key, carried, true}, false }
	if v.Background == nil {
		work()
		done()
		return
	}
	v.carrying = true
	v.Background(work, done)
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
			p.swatches = []Swatch{{Neutral, "no colours: swap the shapes to carry the target's"}}
		}
		return
	}
	v.push(p)
	wear(session.Target, carried)
	v.noteUnmatched(p)
}

type skinKey struct {
	paint *paint
	body  *scene.Body
}

// skin returns a side's body with the texture on show, or nil. The texture fades where a vertex's alpha says so.
func (v *Viewer) skin(side session.Side) *scene.Skin {
	key := skinKey{v.paint(), v.body(side)}
	unwrapping := key.paint.unwrappings[side]
	if unwrapping == nil || key.body.IsCloud() {
		return nil
	}
	return v.skins[side].get(key, func() *scene.Skin {
		colours := slices.Clone(key.paint.colours[side])
		hasOwn := side == session.Source && len(v.Painted().Colors) > 0
		for i, c := range colours {
			if c.A == 0xff && !hasOwn { // under a bare triangle there is nothing
				colours[i] = color.NRGBA{R: Neutral.R, G: Neutral.G, B: Neutral.B, A: c.A}
			}
		}
		return unwrapping.On(key.body, colours)
	})
}
