package linalg

import "kedge/algo/geom"

// Motion is an affine map that takes From to To.
type Motion struct {
	Linear   Mat3
	From, To geom.Vec
}

// Apply moves a point.
func (m *Motion) Apply(p geom.Vec) geom.Vec { return m.Linear.Apply(p.Sub(m.From)).Add(m.To) }

// MotionFit accumulates weighted pairs for a least-squares motion. It needs at least one pair of points.
type MotionFit struct {
	weight   float64
	from, to geom.Vec
	moments  Mat3
}

// Add asks that the point from be moved to to.
func (f *MotionFit) Add(weight float64, from, to geom.Vec) {
	f.weight += weight
	f.from, f.to = f.from.AddScaled(weight, from), f.to.AddScaled(weight, to)
	f.AddDirection(weight, from, to)
}

// AddDirection asks that the vector from be turned to to.
func (f *MotionFit) AddDirection(weight float64, from, to geom.Vec) {
	f.moments.AddOuter(weight, to, from)
}

// Rigid returns the best rigid motion.
func (f *MotionFit) Rigid() Motion {
	moments := f.moments
	moments.AddOuter(-1/f.weight, f.to, f.from)
	return Motion{moments.NearestRotation(), f.from.Scale(1 / f.weight), f.to.Scale(1 / f.weight)}
}

// AffineFit is a [MotionFit] that can also stretch.
type AffineFit struct {
	MotionFit
	spread Mat3
}

// Add asks that the point from be moved to to.
func (f *AffineFit) Add(weight float64, from, to geom.Vec) {
	f.MotionFit.Add(weight, from, to)
	f.spread.AddOuter(weight, from, from)
}

// AddDirection asks that the vector from be turned to to.
func (f *AffineFit) AddDirection(weight float64, from, to geom.Vec) {
	f.MotionFit.AddDirection(weight, from, to)
	f.spread.AddOuter(weight, from, from)
}

// Affine returns the best affine map, and the best rotation. The map is held towards that rotation
// as by points at a squared distance of rigidity, which must be positive, along every axis.
func (f *AffineFit) Affine(rigidity float64) (m Motion, rotation Mat3) {
	m = f.Rigid()
	moments, spread, rotation := f.moments, f.spread, m.Linear
	moments.AddOuter(-1/f.weight, f.to, f.from)
	spread.AddOuter(-1/f.weight, f.from, f.from)
	moments.AddScaled(rigidity*f.weight, &rotation)
	spread.AddScaled(rigidity*f.weight, &Identity)
	inverse := spread.SymmetricInverse()
	m.Linear = Mat3{inverse.Apply(moments.X), inverse.Apply(moments.Y), inverse.Apply(moments.Z)}
	return m, rotation
}
