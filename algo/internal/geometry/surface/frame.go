package surface

import (
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// Frame relates a surface's coordinates to its file's. Only that of [Surface.Mirrored] mirrors.
type Frame struct {
	Centre geom.Vec
	Axes   linalg.Mat3
	// Unit is the length in the file of a length of 1.
	Unit float64
}

// FromFile converts a point of the file.
func (f *Frame) FromFile(p geom.Vec) geom.Vec { return f.Axes.Apply(p.Sub(f.Centre)).Scale(1 / f.Unit) }

// ToFile undoes FromFile.
func (f *Frame) ToFile(p geom.Vec) geom.Vec {
	return f.Centre.AddScaled(f.Unit, f.Axes.ApplyTransposed(p))
}

// principalFrame puts the axes along the principal directions. The two along which the
// shape is most lopsided point to its long side, and the third makes them right-handed.
func principalFrame(points []geom.Vec, weights []float64, unit float64) Frame {
	var sum geom.Vec
	total := 0.0
	for i, p := range points {
		sum, total = sum.AddScaled(weights[i], p.Sub(points[0])), total+weights[i]
	}
	f := Frame{points[0].AddScaled(1/total, sum), linalg.Identity, unit}
	var spread linalg.Mat3
	for i, p := range points {
		spread.AddOuter(weights[i]/total, f.FromFile(p), f.FromFile(p))
	}
	_, f.Axes = spread.SymmetricEigen()
	var skew [3]float64
	for i, p := range points {
		p = f.FromFile(p)
		for k, x := range [3]float64{p.X, p.Y, p.Z} {
			skew[k] += weights[i] * x * x * x
		}
	}
	axes, evenest := [3]*geom.Vec{&f.Axes.X, &f.Axes.Y, &f.Axes.Z}, 0
	for k, axis := range axes {
		if skew[k] < 0 {
			*axis, skew[k] = axis.Scale(-1), -skew[k]
		}
		if skew[k] < skew[evenest] {
			evenest = k
		}
	}
	*axes[evenest] = axes[(evenest+1)%3].Cross(*axes[(evenest+2)%3])
	return f
}
