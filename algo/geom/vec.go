package geom

import "math"

// Vec is a point or a direction in space. It converts to gonum's r3.Vec; it is
// a type of its own because r3.Norm's overflow guard is too slow for inner loops.
type Vec struct{ X, Y, Z float64 }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns s·a.
func (a Vec) Scale(s float64) Vec { return Vec{a.X * s, a.Y * s, a.Z * s} }

// AddScaled returns a + s·b.
func (a Vec) AddScaled(s float64, b Vec) Vec { return Vec{a.X + s*b.X, a.Y + s*b.Y, a.Z + s*b.Z} }

// Dot returns the scalar product.
func (a Vec) Dot(b Vec) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Cross returns the vector product a × b.
func (a Vec) Cross(b Vec) Vec {
	return Vec{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X}
}

// Len returns the length.
func (a Vec) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Dist2 returns the squared distance to b.
func (a Vec) Dist2(b Vec) float64 {
	x, y, z := a.X-b.X, a.Y-b.Y, a.Z-b.Z
	return x*x + y*y + z*z
}

// Dist returns the distance to b.
func (a Vec) Dist(b Vec) float64 { return math.Sqrt(a.Dist2(b)) }

// Unit returns a scaled to length 1, or the zero vector if a has no direction.
func (a Vec) Unit() Vec {
	if l := a.Len(); l > 0 {
		return a.Scale(1 / l)
	}
	return Vec{}
}

// IsFinite reports whether no coordinate is NaN or infinite.
func (a Vec) IsFinite() bool { return a.X*0+a.Y*0+a.Z*0 == 0 }
