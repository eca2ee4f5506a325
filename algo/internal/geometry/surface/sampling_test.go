package surface_test

import (
	"math"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/internal/testkit/trial"
)

func solid(t *testing.T, blocky bool, distance func(geom.Vec) float64) *surface.Surface {
	t.Helper()
	lattice, corner := shapetest.Cubic(0.06), geom.Vec{X: 1.3, Y: 1.3, Z: 1.3}
	lattice.Blocky = blocky
	return surface.FromMesh(t.Context(), lattice.Mesh(distance, corner.Scale(-1), corner), repair.FillHoles)
}

func ball(p geom.Vec) float64 { return p.Len() - 1 }

func TestABallOfVoxelsGetsTheAreaOfABall(t *testing.T) {
	blocky := solid(t, true, ball)
	for s, want := range map[*surface.Surface]float64{blocky: 6 * math.Pi, blocky.Smoothed(t.Context()): 4 * math.Pi} {
		if area := s.Area * s.Frame.Unit * s.Frame.Unit; math.Abs(area/want-1) > 0.03 {
			t.Errorf("the area is %.2f, and should be %.2f", area, want)
		}
	}
	if smooth := solid(t, false, ball); smooth.Smoothed(t.Context()) != smooth {
		t.Error("a smooth ball was smoothed")
	}
}

func TestACapIsFlatAndEndsInACrease(t *testing.T) {
	up := geom.Vec{X: 1, Y: 2, Z: 3}.Unit()
	for name, c := range map[string]struct {
		distance func(geom.Vec) float64
		caps     int
	}{
		"a ball":         {ball, 0},
		"a halved ball":  {func(p geom.Vec) float64 { return max(ball(p), p.Dot(up)-0.2) }, 1},
		"a shaved ball":  {func(p geom.Vec) float64 { return max(ball(p), p.Dot(up)-0.96) }, 0},
		"a rod":          {func(p geom.Vec) float64 { return max(p.Cross(up).Len()-0.4, math.Abs(p.Dot(up))-1) }, 2},
		"a box of faces": {func(p geom.Vec) float64 { return max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)) - 0.8 }, 0},
	} {
		if caps := solid(t, false, c.distance).Caps(t.Context()); len(caps) != c.caps {
			t.Errorf("%s has %d caps, and should have %d", name, len(caps), c.caps)
		}
	}
}

func TestSubdividingKeepsTheSurfaceClosedAndInPlace(t *testing.T) {
	for seed := range uint64(4) {
		block := trial.Machined(shapetest.Random(seed)).Source.Shape
		coarse := surface.FromMesh(t.Context(), block, repair.FillHoles)
		dense := coarse.Subdivided(t.Context())
		if !coarse.IsCoarse() || dense.IsCoarse() || math.Abs(dense.Area-coarse.Area) > 1e-9 || !slices.Equal(dense.Points[:dense.FromFile()], coarse.Points) {
			t.Fatalf("seed %d: %d vertices with area %g became %d with %g", seed, coarse.Len(), coarse.Area, dense.Len(), dense.Area)
		}
		if euler := dense.Len() - len(dense.Graph.Index)/2 + len(dense.Triangles); euler != 2 || slices.Contains(dense.Rim, true) {
			t.Errorf("seed %d: the Euler characteristic is %d, or there is a rim", seed, euler)
		}
		for k, own := range dense.FileTriangle {
			var p geom.Vec
			for n, weight := range dense.OnFileTriangle(block.Triangles[own], int32(k), [3]float64{0, 1, 0}) {
				p = p.AddScaled(weight, block.Points[block.Triangles[own][n]])
			}
			if want := dense.Frame.ToFile(dense.Corners(int32(k))[1]); p.Dist(want) > 1e-9 {
				t.Fatalf("seed %d: a corner at %v is put at %v", seed, want, p)
			}
		}
	}
}
