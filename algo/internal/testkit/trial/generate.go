package trial

import (
	"math/rand/v2"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
)

// species is a figure with the ranges of its poses and builds, and the relief that all its bodies share.
type species struct {
	plan figure.Figure
	// bend and spread are the largest that [figure.Figure.Turns] and [figure.Figure.Built] are given.
	bend, spread float64
	muscles      figure.Waves
}

var (
	person, beast = species{plan: figure.Person, bend: 0.6, spread: 0.16}, species{plan: figure.Beast, bend: 0.45, spread: 0.33}
	// solids have no thin limb, which a coarse lattice would lose.
	solids = []species{{plan: figure.Bust, bend: 0.2, spread: 0.1}, {plan: figure.Femur, spread: 0.1}, {plan: figure.Teddy, bend: 0.4, spread: 0.2}}
	all    = append([]species{
		person, person, beast, beast, beast, {plan: figure.Hand, bend: 0.3, spread: 0.12}, {plan: figure.Bird, bend: 0.35, spread: 0.2},
		{plan: figure.Aeroplane, spread: 0.25}, {plan: figure.Ant, bend: 0.3, spread: 0.15},
	}, solids...)
)

// draw picks a species, and how much its bodies are to differ.
func draw(random *rand.Rand, among ...species) species {
	s := among[random.IntN(len(among))]
	s.bend, s.spread = s.bend*between(random, 0.4, 1), s.spread*between(random, 0.2, 1)
	s.muscles = figure.NewWaves(random, 0.4, between(random, 0.004, 0.014))
	return s
}

// body returns one of the species in a pose. One in four wears clothes.
func (s species) body(random *rand.Rand, whole linalg.Mat3, turns []geom.Vec) *figure.Pose {
	skin := figure.Skin{Muscles: s.muscles.Varied(random, 3*s.spread)}
	if random.IntN(4) == 0 {
		skin = figure.Skin{Muscles: s.muscles.Varied(random, 0.5)[:2], Folds: figure.NewWaves(random, 0.2, 0.004), Padding: between(random, 0, 0.02)}
	}
	return s.plan.Laid(s.plan.Built(random, s.spread), skin, whole, turns)
}

func meshed(pose *figure.Pose, on shapetest.Lattice) *figure.Pose {
	copied := *pose
	low, high := pose.Bounds()
	copied.Shape = on.Mesh(pose.Distance, low, high)
	return &copied
}

func bodies(source, target *figure.Pose) (_, _ Body) {
	return Body{source.Shape, linalg.Iota(len(source.Shape.Points))}, Body{target.Shape, source.Onto(target)}
}

// apart returns two bodies of unit area whose meshes share nothing.
func (s species) apart(random *rand.Rand, sourceTurns, targetTurns []geom.Vec) (source, target Body) {
	source, target = bodies(
		meshed(s.body(random, shapetest.Rotation(random), sourceTurns), shapetest.Cubic(between(random, 0.026, 0.029))),
		meshed(s.body(random, shapetest.Rotation(random), targetTurns), shapetest.Cubic(between(random, 0.032, 0.035))),
	)
	return source.Unit(), target.Unit()
}

// Generated returns a pair of a kind, between two random bodies of one species.
func Generated(random *rand.Rand, kind Kind) Pair {
	s := draw(random, all...)
	source, target := s.apart(random, s.plan.Turns(random, s.bend), s.plan.Turns(random, s.bend))
	return kind(random, source, target)
}

// Opposite returns two people, of whom one raises the left knee and the other the right, and so on.
func Opposite(random *rand.Rand) Pair {
	const hip, knee = 10, 11
	s := draw(random, person)
	turns := s.plan.Turns(random, s.bend/2)
	turns[hip].X, turns[knee].X = -between(random, 0.5, 1.6), between(random, 0.6, 1.8)
	source, target := s.apart(random, turns, s.plan.Opposite(turns))
	return Whole(random, source.Smoothed(5), target.Smoothed(5))
}

// twoScans returns one body twice, or two of a species, as a scanner has them: turned a little, or any way.
func twoScans(random *rand.Rand, turn float64) (first, second *figure.Pose) {
	s := draw(random, solids...)
	s.spread /= 2
	turns, whole, seed := s.plan.Turns(random, s.bend), shapetest.Rotation(random), random.Uint64()
	change := linalg.Rotation(shapetest.Gaussian(random).Unit().Scale(turn * between(random, 0.2, 1)))
	return s.body(shapetest.Random(seed), whole, turns), s.body(shapetest.Random(seed+random.Uint64N(2)), change.Times(&whole), turns)
}

// OneLattice returns two surfaces that were extracted on one lattice.
func OneLattice(random *rand.Rand, blocky bool) Pair {
	lattice := shapetest.Cubic(between(random, 0.03, 0.045))
	lattice.Blocky = blocky
	first, second := twoScans(random, []float64{0.3, 3}[random.IntN(2)])
	source, target := bodies(meshed(first, lattice), meshed(second, lattice))
	return Whole(random, source, target)
}

// Slices returns a smooth surface, and one that is made of thick slices.
func Slices(random *rand.Rand) Pair {
	first, second := twoScans(random, 3)
	thick := shapetest.Lattice{Cell: geom.Vec{X: 0.035, Y: 0.035, Z: between(random, 0.05, 0.09)}, Blocky: true}
	source, target := bodies(meshed(first, shapetest.Cubic(0.03)), meshed(second, thick))
	return Whole(random, source, target)
}

// Frames returns two depth images on one grid of pixels, between which the body has turned.
func Frames(random *rand.Rand) Pair {
	first, second := twoScans(random, 0.5)
	source, target := bodies(meshed(first, shapetest.Cubic(0.02)), meshed(second, shapetest.Cubic(0.02)))
	direction, pixel, noise := source.broadSide(random), between(random, 0.015, 0.022), between(random, 0, 0.05)
	return partial(source.seen(random, shapetest.DepthMesh, direction, pixel, noise), target.seen(random, shapetest.DepthMesh, direction, pixel, noise))
}

// Sawn returns two thigh bones that are sawn at different lengths, and closed by flat caps.
func Sawn(random *rand.Rand) Pair {
	s := draw(random, species{plan: figure.Femur, spread: 0.04})
	var poses [2]*figure.Pose
	var heights [2]func(geom.Vec) float64
	for k := range poses {
		whole, level := shapetest.Rotation(random), between(random, -0.6, 0.1)
		normal := whole.Apply(geom.Vec{Y: 1}.AddScaled(0.15, shapetest.Gaussian(random)).Unit())
		pose := s.body(random, whole, s.plan.Turns(random, 0))
		heights[k] = func(p geom.Vec) float64 { return p.Dot(normal) - level }
		low, high := pose.Bounds()
		pose.Shape = shapetest.Cubic(between(random, 0.018, 0.026)).Mesh(func(p geom.Vec) float64 { return max(pose.Distance(p), -heights[k](p)) }, low, high)
		poses[k] = pose
	}
	const margin = 0.015 // from a cap, and from what is sawn off
	source, target := bodies(poses[0], poses[1])
	for v, image := range target.Samples {
		if heights[0](source.Points[v]) < margin || heights[1](target.Points[image]) < margin {
			target.Samples[v] = -1
		}
	}
	return partial(source, target)
}

// Strangers returns bodies of two species, between which no map is right.
func Strangers(random *rand.Rand) Pair {
	one, other := draw(random, all...), draw(random, all...)
	for &other.plan[0] == &one.plan[0] {
		other = draw(random, all...)
	}
	body := func(s species) Body {
		shape := meshed(s.body(random, shapetest.Rotation(random), s.plan.Turns(random, s.bend)), shapetest.Cubic(0.03)).Shape
		return Body{Shape: shape}
	}
	source, target := body(one), body(other)
	source.Samples, target.Samples = linalg.Iota(len(source.Points)), linalg.Filled(len(source.Points), int32(-1))
	return Whole(random, source, target)
}
