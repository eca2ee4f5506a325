package sample

import (
	"fmt"
	"math"
	"math/rand/v2"

	"kedge/algo/geom"
)

// Specimen is one shape of a [Collection] or a [Sequence], with all that is known of it.
type Specimen struct {
	// Name can serve as a file's.
	Name string
	// Group is empty in a sequence.
	Group string
	Shape *geom.Shape
	// Landmarks have the same names, in the same order, on every specimen. A sequence has none.
	Landmarks []Landmark
	// Rest holds each vertex's place on the shape that all were made from, which is the true correspondence.
	Rest   []geom.Vec
	Traits Traits
}

// Landmark is a named place on a surface.
type Landmark struct {
	Name string
	At   geom.Vec
}

// CollectionSize and SequenceLength are the counts that the demo uses.
const (
	CollectionSize = 10
	SequenceLength = 8
)

// The groups of a [Collection]. Highland dragons have long horns and short snouts.
const (
	Highland = "highland"
	Lowland  = "lowland"
)

// Collection returns the first count of an endless series of dragons' heads, of the two groups by turns. Each
// is meshed on its own with 3,000 to 4,000 vertices, and is about 100 units tall. All but the first lie at random.
func Collection(count int) []Specimen {
	specimens := make([]Specimen, max(count, 0))
	for k := range specimens {
		specimens[k] = Head(k)
	}
	return specimens
}

// Head returns one specimen of a [Collection] by its index, for a caller that cannot hold them all.
func Head(index int) Specimen {
	random := rand.New(rand.NewPCG(uint64(index), 3))
	s := Specimen{Name: fmt.Sprintf("head-%02d", index+1), Group: Highland, Landmarks: restLandmarks()}
	// Multiples of irrational steps spread evenly, so that even a few heads show each trait's whole range.
	spread := func(step float64) float64 { return 2*math.Mod(0.5+float64(index)*step, 1) - 1 }
	lean := 1.0
	if index%2 == 1 {
		s.Group, lean = Lowland, -1
	}
	s.Traits = Traits{
		Snout: -0.6*lean + 0.4*spread(0.857), Horns: 0.6*lean + 0.4*spread(0.734),
		Ears: spread(0.382), Cheeks: spread(0.215),
	}
	size, turned, shift := 100*(1+0.08*spread(0.29)), randomTurn(random), randomVec(random).Scale(60)
	if index == 0 {
		turned = turn{}
	}
	place := func(rest geom.Vec) geom.Vec {
		return rotate(s.Traits.apply(rest).Sub(vec(0, 1.6, 0)), geom.Vec{}, turned, 1).Scale(size).Add(shift)
	}
	s.Shape, s.Rest = meshedAnew(bustDistance, bustLow, bustHigh, random, place)
	for k, l := range s.Landmarks {
		s.Landmarks[k].At = place(l.At)
	}
	return s
}

// meshedAnew meshes a surface in a way of its own and moves it. It also returns where each vertex was.
func meshedAnew(surface field, low, high geom.Vec, random *rand.Rand, move func(geom.Vec) geom.Vec) (*geom.Shape, []geom.Vec) {
	margin := vec(random.Float64(), random.Float64(), random.Float64()).Scale(cellSize)
	rest := meshed(surface, low.Sub(margin), high, 3200+random.IntN(600))
	rest, _ = shuffled(rest.Points, rest.Triangles, random)
	shape := &geom.Shape{Points: make([]geom.Vec, len(rest.Points)), Triangles: rest.Triangles}
	for v, p := range rest.Points {
		shape.Points[v] = move(p)
	}
	return shape, rest.Points
}

func randomVec(random *rand.Rand) geom.Vec {
	return vec(random.NormFloat64(), random.NormFloat64(), random.NormFloat64())
}

// randomTurn draws evenly from all rotations, by way of a unit quaternion.
func randomTurn(random *rand.Rand) turn {
	axis := randomVec(random)
	return axis.Unit().Scale(2 * math.Atan2(axis.Len(), random.NormFloat64()) * 180 / math.Pi)
}
