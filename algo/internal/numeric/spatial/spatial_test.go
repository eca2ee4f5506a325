package spatial

import (
	"math"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
)

func TestQueriesMatchALoop(t *testing.T) {
	random := shapetest.Random(1)
	for _, n := range []int{1, 12, 13, 25, 700} {
		points := make([]geom.Vec, n)
		for i := range points {
			points[i] = shapetest.Gaussian(random)
			points[i].X = math.Round(points[i].X) // many ties
		}
		tree := NewTree(t.Context(), points)
		for range 30 {
			p, within := shapetest.Gaussian(random), 0
			var want []float64
			for _, q := range points {
				want = append(want, p.Dist2(q))
				if p.Dist(q) < 0.8 {
					within++
				}
			}
			slices.Sort(want)
			hits := tree.Nearest(p, 9, nil)
			if len(hits) != min(9, n) || len(tree.Within(p, 0.8, nil)) != within || tree.Closest(p) != hits[0] {
				t.Fatalf("n = %d: %d nearest and %d within, want %d within", n, len(hits), len(tree.Within(p, 0.8, nil)), within)
			}
			for k, hit := range hits {
				if math.Abs(p.Dist2(points[hit.Index])-want[k]) > 1e-12 {
					t.Fatalf("n = %d: hit %d is at %g, want %g", n, k, hit.Dist2, want[k])
				}
			}
		}
	}
}

func TestOnTriangleBeatsEveryOtherPoint(t *testing.T) {
	random := shapetest.Random(2)
	for trial := range 200 {
		c := [3]geom.Vec{shapetest.Gaussian(random), shapetest.Gaussian(random), shapetest.Gaussian(random)}
		if trial%10 == 0 {
			c[2] = c[1]
		}
		at := func(w [3]float64) geom.Vec { return c[0].Scale(w[0]).AddScaled(w[1], c[1]).AddScaled(w[2], c[2]) }
		p := shapetest.Gaussian(random)
		weights, dist2 := OnTriangle(p, c)
		if slices.Min(weights[:]) < -1e-12 || math.Abs(at(weights).Dist2(p)-dist2) > 1e-9 {
			t.Fatalf("weights %v do not give the distance %g", weights, dist2)
		}
		for range 100 {
			a, b := random.Float64(), random.Float64()
			if other := [3]float64{a, (1 - a) * b, (1 - a) * (1 - b)}; at(other).Dist2(p) < dist2-1e-9 {
				t.Fatalf("%v is nearer than %v", other, weights)
			}
		}
	}
}
