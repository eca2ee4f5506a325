package mend

import (
	"testing"

	"kedge/algo/internal/align"
	"kedge/algo/internal/figure"
	"kedge/algo/internal/limb"
	"kedge/algo/internal/pairtest"
)

func TestLimbsAreTheTipsOfAFigure(t *testing.T) {
	for name, c := range map[string]struct {
		figure      figure.Figure
		least, most int
	}{"beast": {figure.Beast, 6, 8}, "hand": {figure.Hand, 5, 8}} {
		if got := len(limb.Find(pairtest.Poses(t, c.figure).Source)); got < c.least || got > c.most {
			t.Errorf("%s: %d limbs", name, got)
		}
	}
}

func TestALimbThatLiesOnAnotherIsSwungBack(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	good := align.FromPairs(t.Context(), c.Pair, c.Pairs(3))
	const tip, otherTip = 2, 3 // early nodes are the tips of limbs
	pairs := c.Pairs(3)
	for k, p := range pairs {
		if c.Source.Table.Distance(tip, c.Source.Coarse.Cell[p[0]]) < 0.3 {
			pairs[k][1] = c.Truth[c.Source.Coarse.Vertices[otherTip]]
		}
	}
	bad := align.FromPairs(t.Context(), c.Pair, pairs)
	if mended := new(Kit).Parts(t.Context(), bad); c.Miss(bad) < 1.5*c.Miss(good) || c.Miss(mended) > 1.2*c.Miss(good) {
		t.Errorf("the miss went from %g to %g; from the truth it is %g", c.Miss(bad), c.Miss(mended), c.Miss(good))
	}
}

func TestTwistedLimbsAreTurnedBack(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	good := align.FromPairs(t.Context(), c.Pair, c.Pairs(3))
	twisted := limb.Twisted(t.Context(), good, limb.Find(c.Source), 2)
	left, mended := twisted.Advanced(t.Context(), align.CoarseLong).Advanced(t.Context(), align.MidShort), new(Kit).Twists(t.Context(), twisted)
	if c.Miss(twisted) < 1.3*c.Miss(good) || c.Miss(mended) > min(0.95*c.Miss(left), 1.2*c.Miss(good)) {
		t.Errorf("the miss went from %g to %g, and left alone to %g; from the truth it is %g", c.Miss(twisted), c.Miss(mended), c.Miss(left), c.Miss(good))
	}
}
