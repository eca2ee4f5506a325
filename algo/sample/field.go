package sample

import (
	"math"

	"kedge/algo/geom"
)

func vec(x, y, z float64) geom.Vec { return geom.Vec{X: x, Y: y, Z: z} }

// A blob is a ball swept along a segment while its radius changes.
type blob struct {
	from, along    geom.Vec
	radius, growth float64
	// squeeze divides the ball's extent along each axis; no entry is below 1.
	squeeze geom.Vec
	// blend is the width of the fillet between the blob and those before it.
	blend float64

	// centre and reach give a sphere round the blob.
	centre geom.Vec
	reach  float64
}

func rod(from geom.Vec, fromRadius float64, to geom.Vec, toRadius, blend float64) blob {
	along := to.Sub(from)
	return blob{
		from: from, along: along, radius: fromRadius, growth: toRadius - fromRadius,
		squeeze: vec(1, 1, 1), blend: blend,
		centre: from.AddScaled(0.5, along), reach: along.Len()/2 + max(fromRadius, toRadius),
	}
}

func ball(centre geom.Vec, radius, blend float64) blob {
	return rod(centre, radius, centre, radius, blend)
}

func (b blob) squeezed(x, y, z float64) blob {
	b.squeeze = vec(x, y, z)
	return b
}

// distance is negative inside, and close to the true distance near the surface.
func (b *blob) distance(p geom.Vec) float64 {
	offset, t := p.Sub(b.from), 0.0
	if ahead := offset.Dot(b.along); ahead > 0 {
		t = min(ahead/b.along.Dot(b.along), 1)
	}
	offset = offset.AddScaled(-t, b.along)
	return vec(offset.X*b.squeeze.X, offset.Y*b.squeeze.Y, offset.Z*b.squeeze.Z).Len() - b.radius - t*b.growth
}

// A solid is blobs blended in order, together with their mirror images in x = 0.
type solid []blob

// curl returns a tapering rod along a quadratic Bézier curve.
func curl(from, control, to geom.Vec, fromRadius, toRadius, blend float64) solid {
	const pieces = 4
	at := func(piece int) (geom.Vec, float64) {
		t := float64(piece) / pieces
		return from.Scale((1-t)*(1-t)).AddScaled(2*t*(1-t), control).AddScaled(t*t, to), fromRadius + t*(toRadius-fromRadius)
	}
	var s solid
	for piece := range pieces {
		start, startRadius := at(piece)
		end, endRadius := at(piece + 1)
		s = append(s, rod(start, startRadius, end, endRadius, blend))
		blend = 0 // a fillet between the pieces would show as a ring
	}
	return s
}

func (s solid) distance(p geom.Vec) float64 {
	d := math.Inf(1)
	p.X = math.Abs(p.X)
	for i := range s {
		b := &s[i]
		if far := d + b.blend + b.reach; p.Dist2(b.centre) < far*far {
			d = smoothMin(d, b.distance(p), b.blend)
		}
	}
	return d
}

// smoothMin is the minimum with its crease rounded off over the given width.
func smoothMin(a, b, width float64) float64 {
	if a > b {
		a, b = b, a
	}
	if overlap := width - (b - a); overlap > 0 {
		return a - overlap*overlap/(4*width)
	}
	return a
}

// ramp rises smoothly from 0 at x = from to 1 at x = to, which may be the lower.
func ramp(from, to, x float64) float64 {
	t := (x - from) / (to - from)
	switch {
	case t <= 0:
		return 0
	case t >= 1:
		return 1
	}
	return t * t * (3 - 2*t)
}

// A field is negative inside a surface, and close to the true distance near it.
type field func(geom.Vec) float64

// project takes a Newton step of at most the given length towards the
// surface, and returns the new point and the outward normal.
func (distance field) project(p geom.Vec, most float64) (point, normal geom.Vec) {
	const h = 1e-4
	d := distance(p)
	gradient := vec(
		distance(p.Add(vec(h, 0, 0)))-d,
		distance(p.Add(vec(0, h, 0)))-d,
		distance(p.Add(vec(0, 0, h)))-d,
	).Scale(1 / h)
	step := d / max(gradient.Len(), 0.5)
	normal = gradient.Unit()
	return p.AddScaled(-max(-most, min(step, most)), normal), normal
}
