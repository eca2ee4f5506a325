package figure

import (
	"math"
	"math/rand/v2"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
)

// twin returns the bone that is the mirror image of bone k, or k itself.
func (f Figure) twin(k int) int {
	isMirrored := func(a, b geom.Vec) bool { return a == geom.Vec{X: -b.X, Y: b.Y, Z: b.Z} }
	if j := slices.IndexFunc(f, func(b Bone) bool { return isMirrored(b.From, f[k].From) && isMirrored(b.To, f[k].To) }); j >= 0 {
		return j
	}
	return k
}

// Built returns the figure with other proportions, alike on both its sides. The logarithms of its
// girths and lengths change by about spread: 0.1 is another person, and 0.3 another species.
func (f Figure) Built(random *rand.Rand, spread float64) Figure {
	const thinnest = 0.035 // a thinner limb falls between the cells of a lattice
	built, girths := slices.Clone(f), make([]float64, len(f))
	lengths := slices.Clone(girths)
	stout, leggy := spread*random.NormFloat64(), spread*random.NormFloat64()
	for k, bone := range f {
		girths[k], lengths[k] = math.Exp(0.7*stout+0.5*spread*random.NormFloat64()), math.Exp(0.5*spread*random.NormFloat64())
		if !bone.Stiff {
			lengths[k] *= math.Exp(0.7 * leggy)
		}
		girths[k], lengths[k] = girths[min(k, f.twin(k))], lengths[min(k, f.twin(k))]
		b := &built[k]
		b.Radii = [2]float64{max(thinnest, girths[k]*bone.Radii[0]), max(thinnest, girths[k]*bone.Radii[1])}
		if bone.Parent >= 0 {
			parent := &f[bone.Parent]
			root, _ := parent.placeOf(bone.From.Sub(parent.From))
			b.From = built[bone.Parent].at(root)
			if bone.From == parent.To {
				b.Radii[0] = built[bone.Parent].Radii[1]
			}
		}
		b.To = b.From.AddScaled(lengths[k], bone.To.Sub(bone.From))
	}
	return built
}

// Turns returns a rotation vector for each bone, of about bend radians.
func (f Figure) Turns(random *rand.Rand, bend float64) []geom.Vec {
	turns := make([]geom.Vec, len(f))
	for k, bone := range f {
		turn, axis := shapetest.Gaussian(random).Scale(bend/math.Sqrt(2)), bone.To.Sub(bone.From).Unit()
		turns[k] = turn.AddScaled(-0.6*turn.Dot(axis), axis) // joints bend more than they twist
	}
	return turns
}

// Opposite returns the turns of the mirror image of a pose.
func (f Figure) Opposite(turns []geom.Vec) []geom.Vec {
	out := make([]geom.Vec, len(f))
	for k, turn := range turns {
		out[f.twin(k)] = geom.Vec{X: turn.X, Y: -turn.Y, Z: -turn.Z}
	}
	return out
}
