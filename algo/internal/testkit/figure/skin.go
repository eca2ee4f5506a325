package figure

import (
	"math"
	"math/rand/v2"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
)

// skinReach is the distance from a bone beyond which its skin changes nothing.
const skinReach = 0.15

// Skin is what covers the bones. The zero value is smooth.
type Skin struct {
	// Muscles are alike on both sides of the body, and Folds are not.
	Muscles, Folds Waves
	// Padding is the thickness of clothes.
	Padding float64
}

// Waves are a smooth function of space.
type Waves []wave

type wave struct {
	direction     geom.Vec
	phase, height float64
}

// NewWaves returns random waves of about a length, whose sum is typically of a height.
func NewWaves(random *rand.Rand, length, height float64) Waves {
	waves := make(Waves, 6)
	for k := range waves {
		frequency := 2 * math.Pi / length * math.Exp(0.3*random.NormFloat64())
		waves[k] = wave{shapetest.Gaussian(random).Unit().Scale(frequency), 2 * math.Pi * random.Float64(), height / math.Sqrt(3)}
	}
	return waves
}

// Varied returns the waves with each one's height changed by about a share.
func (w Waves) Varied(random *rand.Rand, share float64) (varied Waves) {
	for _, one := range w {
		one.height *= 1 + share*random.NormFloat64()
		varied = append(varied, one)
	}
	return varied
}

// At returns the sum of the waves.
func (w Waves) At(p geom.Vec) (sum float64) {
	for _, one := range w {
		sum += one.height * math.Sin(one.direction.Dot(p)+one.phase)
	}
	return sum
}

// height returns how far the skin stands off a bone of some radius. A thin bone has less of it.
func (s *Skin) height(p geom.Vec, radius float64) float64 {
	const stout = 0.12
	return min(1, radius/stout) * (s.Padding + s.Folds.At(p) + s.Muscles.At(geom.Vec{X: math.Abs(p.X), Y: p.Y, Z: p.Z}))
}
