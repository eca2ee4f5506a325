package algo_test

import (
	"fmt"
	"math"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func morphed(tb testing.TB, shape *geom.Shape, to []geom.Vec, share float64) []geom.Vec {
	tb.Helper()
	m, err := algo.NewMorph(newSurface(tb, shape), shape.Points, to)
	if err != nil {
		tb.Fatal(err)
	}
	pose, points := m.At(share), make([]geom.Vec, len(to))
	for v := range points {
		points[v] = pose.Point(int32(v), shape.Points[v], to[v])
	}
	return points
}

func TestAMorphTurnsARigidShapeAsAWhole(t *testing.T) {
	random := shapetest.Random(1)
	for _, shape := range []*geom.Shape{dragon().Source, asCloud(dragon().Source)} {
		turn, shift := shapetest.Gaussian(random).Unit().Scale(3), shapetest.Gaussian(random)
		whole := linalg.Rotation(turn)
		to := moved(shape, func(p geom.Vec) geom.Vec { return whole.Apply(p).Scale(2).Add(shift) }).Points
		for _, share := range []float64{0, 0.3, 1} {
			points, part := morphed(t, shape, to, share), linalg.Rotation(turn.Scale(share))
			for v, p := range points {
				if want := part.Apply(shape.Points[v].Sub(shape.Points[0])).Scale(1 + share); p.Sub(points[0]).Dist(want) > 1e-4 {
					t.Fatalf("at %g, vertex %d is %v from the first and not %v", share, v, p.Sub(points[0]), want)
				}
			}
			if end := map[float64][]geom.Vec{0: shape.Points, 1: to}[share]; end != nil && points[0].Dist(end[0]) > 1e-5 {
				t.Errorf("at %g the shape is not at its end", share)
			}
		}
	}
}

func TestAMorphCurlsASheetEvenly(t *testing.T) {
	// One end lies flat, and the other curls by more than half a turn.
	curled := func(angle float64) []geom.Vec {
		return moved(shapetest.Grid(60), func(p geom.Vec) geom.Vec {
			along, radius := max(p.X-0.6, 0), 0.4/angle
			return geom.Vec{X: min(p.X, 0.6) + radius*math.Sin(along/radius), Y: p.Y, Z: radius * (1 - math.Cos(along/radius))}
		}).Points
	}
	got, want := morphed(t, shapetest.Grid(60), curled(4), 0.5), curled(2)
	for v := range got {
		if change := got[v].Dist(got[0]) - want[v].Dist(want[0]); math.Abs(change) > 0.01 {
			t.Fatalf("vertex %d is %g farther from the corner than on the half curl", v, change)
		}
	}
}

func TestAMorphRefusesPosesThatDoNotFit(t *testing.T) {
	square := shapetest.Grid(4)
	for _, to := range [][]geom.Vec{nil, moved(square, func(geom.Vec) geom.Vec { return geom.Vec{X: math.NaN()} }).Points} {
		if _, err := algo.NewMorph(newSurface(t, square), square.Points, to); err == nil {
			t.Errorf("%d positions are taken", len(to))
		}
	}
	for _, p := range morphed(t, square, make([]geom.Vec, len(square.Points)), 0.5) {
		if !p.IsFinite() {
			t.Fatal("a morph into one point is not finite")
		}
	}
}

// BenchmarkMorphFrame moves every vertex and its normal once.
func BenchmarkMorphFrame(b *testing.B) {
	for _, size := range []int{5_000, 52_565} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			pair := sample.FigureOfSize(size)
			from, to := pair.Source.Points, linalg.Gather(pair.Target.Points, pair.Truth)
			m, err := algo.NewMorph(newSurface(b, pair.Source), from, to)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				pose := m.At(0.5)
				for v := range int32(len(from)) {
					pose.Point(v, from[v], to[v])
					pose.Direction(v, from[v], to[v])
				}
			}
		})
	}
}
