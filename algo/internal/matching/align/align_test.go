package align_test

import (
	"math"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/pairtest"
	"kedge/algo/internal/testkit/shapetest"
)

// nodeMaps returns the true maps between the coarse nodes, with a share of each sent anywhere.
func nodeMaps(c pairtest.Case, wrong float64) (forward, backward []int32) {
	from, to, random := c.Source.Coarse, c.Target.Coarse, shapetest.Random(1)
	forward, backward = make([]int32, from.Len()), make([]int32, to.Len())
	for _, pair := range c.Pairs(1) {
		forward[from.Cell[pair[0]]], backward[to.Cell[pair[1]]] = to.Cell[pair[1]], from.Cell[pair[0]]
	}
	for k, mapping := range [2][]int32{forward, backward} {
		for i := range mapping {
			if random.Float64() < wrong {
				mapping[i] = random.Int32N(int32([2]int{len(backward), len(forward)}[k]))
			}
		}
	}
	return forward, backward
}

func aligned(t *testing.T, c pairtest.Case, wrong float64) *align.Alignment {
	t.Helper()
	forward, backward := nodeMaps(c, wrong)
	return align.Coarsely(t.Context(), c.Pair, forward, backward)
}

func TestARigidMotionIsRecoveredWithNoStretchOrBend(t *testing.T) {
	shape := figure.Beast.Posed(1, 0.3, 0).Shape
	c := pairtest.New(t, shape, shape, linalg.Iota(len(shape.Points)))
	turned := *c.Target.Surface
	rotation := shapetest.Rotation(shapetest.Random(1))
	move := func(vectors []geom.Vec) (moved []geom.Vec) {
		for _, v := range vectors {
			moved = append(moved, rotation.Apply(v))
		}
		return moved
	}
	turned.Points, turned.Normals = move(turned.Points), move(turned.Normals)
	c.Target = proxy.New(t.Context(), &turned, 1)
	a := aligned(t, c, 0.02).Advanced(t.Context(), align.CoarseLong).Advanced(t.Context(), align.MidLong)
	evidence, agreement := a.Evidence(), 0.0
	for i := range a.Forward.Rotation {
		agreement += rotation.Dot(&a.Forward.Rotation[i]) / float64(len(a.Forward.Rotation))
	}
	if c.Miss(a) > 0.002 || agreement < 2.99 || evidence.Mean(align.Stretch) > 0.02 || evidence.Mean(align.Bend) > 0.02 {
		t.Errorf("miss %g, mean trace %g, evidence %v", c.Miss(a), agreement, evidence)
	}
}

func TestNoisyMapsAreMendedAndEachLevelGains(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	coarse := aligned(t, c, 0.05)
	fine := coarse.Advanced(t.Context(), align.MidLong).Advanced(t.Context(), align.FineLong)
	if c.Miss(coarse) > 0.03 || c.Miss(fine) > min(0.015, c.Miss(coarse)) {
		t.Errorf("the coarse level misses by %g, and the finest by %g", c.Miss(coarse), c.Miss(fine))
	}
	for i := range fine.Forward.Rotation {
		r := &fine.Forward.Rotation[i]
		if math.Abs(r.X.Cross(r.Y).Dot(r.Z)-1) > 1e-6 || math.Abs(r.Dot(r)-3) > 1e-6 {
			t.Fatalf("node %d has the rotation %v", i, r)
		}
	}
}

func TestSwappingTheShapesSwapsTheAlignment(t *testing.T) {
	c := pairtest.Poses(t, figure.Bird)
	forward, backward := nodeMaps(c, 0)
	a, b := align.Coarsely(t.Context(), c.Pair, forward, backward), align.Coarsely(t.Context(), c.Swapped(), backward, forward)
	for i, p := range a.Forward.Placed {
		if p.Dist(b.Backward.Placed[i]) > 1e-3 {
			t.Fatalf("node %d is at %v, and swapped at %v", i, p, b.Backward.Placed[i])
		}
	}
}

func TestALandmarkHoldsAgainstTheFit(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	v := c.Source.Coarse.Vertices[40]
	elsewhere := c.Target.Coarse.Vertices[c.Target.Coarse.Graph.Row(c.Target.Coarse.Cell[c.Truth[v]])[0]]
	c.Landmarks = [][2]int32{{v, elsewhere}}
	if gap := aligned(t, c, 0).Forward.Placed[40].Dist(c.Target.Surface.Points[elsewhere]); gap > 0.15*c.Target.Coarse.Step {
		t.Errorf("the landmark is %g off", gap)
	}
}

func TestFusionTakesTheLimbThatFitsBetter(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	good := aligned(t, c, 0)
	// The first two nodes are the tips of limbs; each map sends all round one of them to the other.
	forward, backward := nodeMaps(c, 0)
	const tip, otherTip = 0, 1
	for i := range forward {
		if c.Source.Table.Distance(tip, int32(i)) < 0.4 {
			backward[forward[i]], forward[i] = otherTip, forward[otherTip]
		}
	}
	bad := align.Coarsely(t.Context(), c.Pair, forward, backward)
	if c.Miss(bad) < 1.5*c.Miss(good) {
		t.Fatalf("the spoilt map misses by only %g", c.Miss(bad))
	}
	for _, fused := range []*align.Alignment{bad.Fuse(t.Context(), []*align.Alignment{good}).After, good.Fuse(t.Context(), []*align.Alignment{bad}).After} {
		if c.Miss(fused) > 1.2*c.Miss(good) {
			t.Errorf("fused, the miss is %g; apart, %g and %g", c.Miss(fused), c.Miss(good), c.Miss(bad))
		}
	}
}
