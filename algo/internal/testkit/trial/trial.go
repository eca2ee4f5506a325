// Package trial makes pairs of shapes with a known map, in all the ways in which users' pairs
// differ. The tests and the fit of the cost and the confidence draw on it.
package trial

import (
	"math"
	"math/rand/v2"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
)

// Pair is a match to be made.
type Pair struct {
	Source, Target Body
	// Partial says that either may lack parts of the other, and that they are in the same units.
	Partial bool
	// Painted says that both have colours, which are to count.
	Painted bool
}

// Kind makes a pair from two whole meshes of unit area.
type Kind func(random *rand.Rand, source, target Body) Pair

func partial(source, target Body) Pair { return Pair{Source: source, Target: target, Partial: true} }

func between(random *rand.Rand, least, most float64) float64 {
	return least + (most-least)*random.Float64()
}

// Whole leaves both as they are.
func Whole(_ *rand.Rand, source, target Body) Pair { return Pair{Source: source, Target: target} }

// Clouds takes the triangles from both.
func Clouds(_ *rand.Rand, source, target Body) Pair {
	source.Shape, target.Shape = &geom.Shape{Points: source.Points}, &geom.Shape{Points: target.Points}
	return Pair{Source: source, Target: target}
}

// Cut keeps a patch of the source.
func Cut(random *rand.Rand, source, target Body) Pair {
	if random.IntN(3) == 0 {
		return partial(source.Sliced(random, between(random, 0.25, 0.6)), target)
	}
	return partial(source.Ball(random, between(random, 0.25, 0.6)), target)
}

// View keeps the noisy points that a depth camera sees of the source.
func View(random *rand.Rand, source, target Body) Pair {
	return partial(source.seen(random, shapetest.DepthView, source.broadSide(random), 1.0/120, 0.2), target)
}

// Parts slices both, so that from an eighth to nine tenths of the source overlaps.
func Parts(random *rand.Rand, source, target Body) Pair {
	for {
		p := partial(source.Sliced(random, between(random, 0.33, 0.7)), target.Sliced(random, between(random, 0.33, 0.7)))
		if overlap := p.overlap(); overlap > 0.125 && overlap < 0.9 {
			return p
		}
	}
}

// overlap returns the share of the source's samples that the target has too.
func (p Pair) overlap() float64 {
	var present, shared float64
	for k, v := range p.Source.Samples {
		if v >= 0 {
			present++
			if p.Target.Samples[k] >= 0 {
				shared++
			}
		}
	}
	return shared / present
}

// Noisy shakes each vertex of the source by up to half an edge.
func Noisy(random *rand.Rand, source, target Body) Pair {
	noise := between(random, 0.1, 0.45) / math.Sqrt(float64(len(source.Points)))
	return Pair{Source: source.moved(func(_ int, p geom.Vec) geom.Vec { return p.AddScaled(noise, shapetest.Gaussian(random)) }), Target: target}
}
