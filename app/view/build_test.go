package view

import (
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
)

// kept returns the triangles of a shape whose corners all pass a test.
func kept(shape *geom.Shape, passes func(geom.Vec) bool) *geom.Shape {
	return &geom.Shape{Points: shape.Points, Triangles: slices.DeleteFunc(slices.Clone(shape.Triangles), func(t [3]int32) bool {
		return !passes(shape.Points[t[0]]) || !passes(shape.Points[t[1]]) || !passes(shape.Points[t[2]])
	})}
}

// crown returns a lopsided cup with a groove, which is closed towards -z.
func crown() *geom.Shape {
	const rings, sides = 30, 60
	shape := &geom.Shape{}
	for ring := range int32(rings) {
		for side := range int32(sides) {
			down, round := 2*(float64(ring)+0.01)/rings, 2*math.Pi*float64(side)/sides
			radius := 1 + 0.25*math.Sin(down)*math.Sin(2*round) - 0.3*math.Exp(-60*(down-1)*(down-1))
			shape.Points = append(shape.Points, geom.Vec{X: math.Sin(down) * math.Cos(round), Y: math.Sin(down) * math.Sin(round), Z: -math.Cos(down)}.Scale(radius))
			if a, b := ring*sides+side, ring*sides+(side+1)%sides; ring > 0 {
				shape.Triangles = append(shape.Triangles, [3]int32{a, a - sides, b}, [3]int32{b, a - sides, b - sides})
			}
		}
	}
	return shape
}

func TestACrownStandsOnItsRimAndAPartOnItsLegs(t *testing.T) {
	tooth := subjectOf(t, crown())
	if got := guessUp([2]*Subject{tooth, tooth}); got[0] != "-z" || tooth.HasLimbs() {
		t.Errorf("the crown stands on %s, with %+v", got, tooth.build)
	}
	low, high := smallFigure().Source.Bounds()
	lower := kept(smallFigure().Source, func(p geom.Vec) bool { return p.Y < 0.6*low.Y+0.4*high.Y })
	legs := subjectOf(t, moved(lower, func(p geom.Vec) geom.Vec { return geom.Vec{X: p.X, Y: -p.Y, Z: -p.Z} }))
	if !legs.IsOpen() || legs.build.score(mgl32.Vec3{0, -1, 0}) < legs.build.score(mgl32.Vec3{0, 1, 0}) {
		t.Errorf("the legs would rather point up: %+v", legs.build)
	}
}

func TestAGrooveIsDarkerThanWhatLiesRoundIt(t *testing.T) {
	hollows := subjectOf(t, crown()).body.Hollows
	if groove, open := hollows[15*60], hollows[5*60]; groove < 0.05 || open > 0.01 {
		t.Errorf("the groove is darker by %g, and the open surface by %g", groove, open)
	}
}
