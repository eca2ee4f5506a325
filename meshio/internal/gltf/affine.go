package gltf

import (
	"math"

	"kedge/algo/geom"
)

// Affine is a transform: the images of the three axes, and of the origin.
type Affine [4]geom.Vec

var identity = Affine{{X: 1}, {Y: 1}, {Z: 1}, {}}

func vec(v []float64) geom.Vec { return geom.Vec{X: v[0], Y: v[1], Z: v[2]} }

// affineOf takes the 16 numbers of a matrix, column after column.
func affineOf(m []float64) Affine { return Affine{vec(m[0:]), vec(m[4:]), vec(m[8:]), vec(m[12:])} }

// Linear transforms a direction.
func (a Affine) Linear(p geom.Vec) geom.Vec {
	return a[0].Scale(p.X).AddScaled(p.Y, a[1]).AddScaled(p.Z, a[2])
}

// Apply transforms a point.
func (a Affine) Apply(p geom.Vec) geom.Vec {
	if a == identity { // which keeps the finite coordinates of a point that has others
		return p
	}
	return a.Linear(p).Add(a[3])
}

// Normal transforms a normal, up to its length.
func (a Affine) Normal(n geom.Vec) geom.Vec {
	return a.cofactors().Linear(n).Scale(math.Copysign(1, a.determinant()))
}

func (a Affine) cofactors() Affine {
	return Affine{a[1].Cross(a[2]), a[2].Cross(a[0]), a[0].Cross(a[1])}
}

// determinant is negative for a transform that mirrors.
func (a Affine) determinant() float64 { return a[0].Cross(a[1]).Dot(a[2]) }

// Inverse is not finite for a transform that flattens.
func (a Affine) Inverse() Affine {
	c := a.cofactors()
	transposed := Affine{{X: c[0].X, Y: c[1].X, Z: c[2].X}, {X: c[0].Y, Y: c[1].Y, Z: c[2].Y}, {X: c[0].Z, Y: c[1].Z, Z: c[2].Z}}
	inverse := Affine{}.AddScaled(1/a.determinant(), transposed)
	inverse[3] = inverse.Linear(a[3]).Scale(-1)
	return inverse
}

// After returns the transform that applies b, and then a.
func (a Affine) After(b Affine) Affine {
	return Affine{a.Linear(b[0]), a.Linear(b[1]), a.Linear(b[2]), a.Apply(b[3])}
}

// AddScaled returns a + weight × b.
func (a Affine) AddScaled(weight float64, b Affine) Affine {
	for i := range a {
		a[i] = a[i].AddScaled(weight, b[i])
	}
	return a
}
