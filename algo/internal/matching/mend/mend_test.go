package mend

import (
	"context"
	"slices"
	"testing"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/limb"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/pairtest"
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
	if mended := (Mending{Alignment: bad}).Run(t.Context(), new(Searches), InSpace).Alignment; c.Miss(bad) < 1.5*c.Miss(good) || c.Miss(mended) > 1.2*c.Miss(good) {
		t.Errorf("the miss went from %g to %g; from the truth it is %g", c.Miss(bad), c.Miss(mended), c.Miss(good))
	}
}

func TestTwistedLimbsAreTurnedBack(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	good := align.FromPairs(t.Context(), c.Pair, c.Pairs(3))
	twisted := limb.Twisted(t.Context(), good, limb.Find(c.Source), 2)
	left := ToMiddle(t.Context(), twisted)
	mended := Mending{Alignment: left}.Run(t.Context(), new(Searches), Twists).Alignment
	if c.Miss(twisted) < 1.3*c.Miss(good) || c.Miss(mended) > min(0.95*c.Miss(left), 1.2*c.Miss(good)) {
		t.Errorf("the miss went from %g to %g, and left alone to %g; from the truth it is %g", c.Miss(twisted), c.Miss(mended), c.Miss(left), c.Miss(good))
	}
}

func TestTheLoopAsksAgainAfterAGainAndStopsWhenAllAreSpent(t *testing.T) {
	c := pairtest.Poses(t, figure.Beast)
	good, pairs := align.FromPairs(t.Context(), c.Pair, c.Pairs(3)), c.Pairs(3)
	for k := range pairs[:len(pairs)/4] {
		pairs[k][1] = pairs[len(pairs)-1][1]
	}
	var calls []string
	offering := func(name string, variants ...*align.Alignment) Generator {
		return Generator{Name: name, Offers: name, times: 5, variants: func(context.Context, *Searches, Mending, int) []*align.Alignment {
			calls = append(calls, name)
			return variants
		}}
	}
	generators, searches := []Generator{offering("none"), offering("left out", good), offering("good", good)}, &Searches{Without: []string{"left out"}}
	start := Mending{Alignment: align.FromPairs(t.Context(), c.Pair, pairs)}
	m := start.Run(t.Context(), searches, generators)
	m.Run(t.Context(), searches, generators)
	if want := []string{"none", "good", "none", "good"}; !slices.Equal(calls, want) {
		t.Errorf("the calls were %v, want %v", calls, want)
	}
	if first, last := m.Fusions[0], m.Fusions[len(m.Fusions)-1]; first.Before != start.Alignment || first.Offered != "good" || last.After != m.Alignment || m.Cost() >= start.Cost() {
		t.Errorf("%d fusions took the cost from %g to %g, or do not lead from the start to the end", len(m.Fusions), start.Cost(), m.Cost())
	}
}
