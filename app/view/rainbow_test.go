package view

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/geom"
	"kedge/app/session"
)

// starfish returns a flat, open sheet: a square trunk with a limb on each side, two of them
// long. Each limb is bent at its root by an angle. limbs holds the vertices of their outer halves.
func starfish(bends [4]float64) (shape *geom.Shape, limbs [4][]int32) {
	const half = 3
	lengths := [4]int{30, 30, 22, 22}
	shape, numbers := &geom.Shape{}, map[[2]int]int32{}
	vertex := func(x, y int) int32 {
		if v, known := numbers[[2]int{x, y}]; known {
			return v
		}
		v, p := int32(len(shape.Points)), geom.Vec{X: float64(x), Y: float64(y)}
		for i, out := range [4]int{x, -x, y, -y} {
			if out <= half {
				continue
			}
			sin, cos := math.Sincos(bends[i])
			along := [4]geom.Vec{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}}[i]
			p = p.Add(along.Scale(float64(out-half) * (cos - 1))).Add(geom.Vec{Z: float64(out-half) * sin})
			if out > lengths[i]/2 {
				limbs[i] = append(limbs[i], v)
			}
		}
		numbers[[2]int{x, y}], shape.Points = v, append(shape.Points, p)
		return v
	}
	for x := -lengths[1]; x < lengths[0]; x++ {
		for y := -lengths[3]; y < lengths[2]; y++ {
			if x >= -half && x < half || y >= -half && y < half {
				a, b, c, d := vertex(x, y), vertex(x+1, y), vertex(x+1, y+1), vertex(x, y+1)
				shape.Triangles = append(shape.Triangles, [3]int32{a, b, c}, [3]int32{a, c, d})
			}
		}
	}
	return shape, limbs
}

func colourGap(a, b color.NRGBA) float64 {
	return floats.Distance([]float64{float64(a.R), float64(a.G), float64(a.B)}, []float64{float64(b.R), float64(b.G), float64(b.B)}, 2)
}

func subjectOf(t *testing.T, shape *geom.Shape) *Subject {
	t.Helper()
	subject, err := NewSubject(&session.Shape{Geometry: shape})
	if err != nil {
		t.Fatal(err)
	}
	return subject
}

// plainGap is a distance in sRGB that nobody mistakes.
const plainGap = 70

func TestAnyTwoLimbsDifferInAnyPose(t *testing.T) {
	const right = 1.5 // at a true right angle their edges would be welded
	for name, bends := range map[string][4]float64{
		"flat": {}, "side by side": {right, right, right, right}, "in pairs": {right, right, -right, -right}, "crossed": {1.8, 1.75, -1.8, 0.3},
	} {
		shape, limbs := starfish(bends)
		colours := subjectOf(t, shape).rainbow
		for i, one := range limbs {
			for j, other := range limbs[:i] {
				least := math.Inf(1)
				for _, v := range one {
					for _, w := range other {
						least = min(least, colourGap(colours[v], colours[w]))
					}
				}
				if least < plainGap {
					t.Errorf("%s: limbs %d and %d have colours only %.0f apart", name, i, j, least)
				}
			}
		}
	}
}

func TestTheSamplesFarEndsDifferInBothPosesAndNothingIsGrey(t *testing.T) {
	for _, shape := range []*geom.Shape{smallFigure().Source, smallFigure().Target, {Points: smallFigure().Target.Points}} {
		s := subjectOf(t, shape)
		// The ends are found here by plain farthest-point sampling.
		var ends []int32
		gaps := s.Surface.Distances(0)
		for range 5 {
			end := int32(floats.MaxIdx(gaps))
			for v, d := range s.Surface.Distances(end) {
				if ends == nil || d < gaps[v] {
					gaps[v] = d
				}
			}
			for _, other := range ends {
				if gap := colourGap(s.rainbow[end], s.rainbow[other]); gap < plainGap {
					t.Errorf("the ends %d and %d have colours only %.0f apart", end, other, gap)
				}
			}
			ends = append(ends, end)
		}
		if at := slices.IndexFunc(s.rainbow, func(c color.NRGBA) bool { return colourGap(c, Neutral) < 40 }); at >= 0 {
			t.Errorf("vertex %d is %v, which passes for unmatched", at, s.rainbow[at])
		}
	}
}
