package region

import (
	"math"
	"testing"

	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/pairtest"
	"kedge/algo/internal/testkit/shapetest"
)

// rightShare returns the share of the coarse nodes that a region puts near their true places.
func rightShare(c pairtest.Case, r *Region) (share float64) {
	for _, i := range r.Order {
		if r.Placed[i].Motion.To.Dist(c.Target.Surface.Points[c.Truth[c.Source.Coarse.Vertices[i]]]) < 0.06 {
			share += 1 / float64(len(r.Placed))
		}
	}
	return share
}

func TestOnASphereTheNormalTurnsByDistanceOverRadius(t *testing.T) {
	ball := shapetest.Sphere(5)
	c := pairtest.New(t, ball, ball, make([]int32, len(ball.Points)))
	for _, f := range fields(t.Context(), c.Source.Mid, 20) {
		for ring := range rings {
			want, got := float64(ring+1)*describing.ringGap*math.Sqrt(4*math.Pi), 0.0
			for ray := range rays {
				got += math.Atan2(f[ray][ring].X, f[ray][ring].Z) / rays
			}
			if math.Abs(got-want) > 0.03 {
				t.Fatalf("on ring %d the normal has turned by %g, want %g", ring, got, want)
			}
		}
	}
}

func TestTheBestRegionIsMostlyTrue(t *testing.T) {
	for name, f := range map[string]figure.Figure{"beast": figure.Beast, "hand": figure.Hand} {
		c := pairtest.Poses(t, f)
		g := NewGrower(c.Source, c.Target)
		if share := rightShare(c, g.Search(t.Context(), g.Starts(t.Context()), 32, 1)[0]); share < 0.7 {
			t.Errorf("%s: %.0f%% of the nodes are right", name, 100*share)
		}
	}
}
