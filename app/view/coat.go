package view

import (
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
	v.Session.PutOnSource(nil, &session.Projection{Name: filepath.Base(path), Picture: picture, Right: direction(0), Up: direction(1)})
	v.Session.View.Mode = session.OwnColours
}

// Along returns the map of the step on show, ready for carrying. It needs a step.
func (v *Viewer) Along() (*transfer.Map, error) { return v.along()() }

// along returns the work of Along, which any goroutine may do.
func (v *Viewer) along() func() (*transfer.Map, error) {
	result, shapes := &algo.Result{Map: v.Step().Map, Positions: v.positions()}, v.Session.Shapes
	if final := v.final(); final != nil {
		result.Reverse, result.Covered, result.Confidence = final.Reverse, final.Covered, final.Confidence
	}
	return func() (*transfer.Map, error) {
		return transfer.New(shapes[session.Source].Geometry, shapes[session.Target].Geometry, result)
	}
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
