package seed

import (
	"cmp"
	"slices"
	"testing"

	"kedge/algo/internal/matching/identical"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/pairtest"
	"kedge/algo/sample"
)

func cluesOf(t *testing.T, c pairtest.Case) Clues {
	t.Helper()
	source, target := &c.Source.Surface.Sheet, &c.Target.Surface.Sheet
	patches := slices.Concat(identical.Firm(identical.ByFit(t.Context(), source, target, 0.04, 1)), identical.ByHash(t.Context(), source, target))
	return Clues{Pair: c.Pair, Searches: new(mend.Searches), Patches: identical.Consistent(c.Pair, patches), SHOTRadius: 0.08}
}

func wantBestIsTrue(t *testing.T, name string, c pairtest.Case, hypotheses []rank.Hypothesis) {
	t.Helper()
	if len(hypotheses) == 0 {
		t.Fatalf("%s proposes nothing", name)
	}
	best := slices.MinFunc(hypotheses, func(a, b rank.Hypothesis) int { return cmp.Compare(a.Cost, b.Cost) })
	if best.Pair.Source != c.Source || c.Miss(best.Alignment) > 0.04 {
		t.Errorf("%s: the cheapest of %d hypotheses misses by %g", name, len(hypotheses), c.Miss(best.Alignment))
	}
}

func TestEachProposerFindsTheTruthFromItsOwnClue(t *testing.T) {
	dragon := sample.FigureOfSize(2000)
	shared := pairtest.New(t, dragon.Source, dragon.Target, dragon.Truth)
	wantBestIsTrue(t, "shared sampling", shared, sharedSampling(t.Context(), cluesOf(t, shared)))
	wantBestIsTrue(t, "nearest descriptors", shared, nearestDescriptors(t.Context(), cluesOf(t, shared)))

	unrelated := pairtest.Poses(t, figure.Beast)
	clues := cluesOf(t, unrelated)
	wantBestIsTrue(t, "the geodesic search", unrelated, geodesicSearch(t.Context(), clues))
	wantBestIsTrue(t, "local growth", unrelated, localGrowth(t.Context(), clues))
	clues.Pair.Hints = unrelated.Pairs(5)
	wantBestIsTrue(t, "a given map", unrelated, givenMap(t.Context(), clues))
	for _, v := range unrelated.Source.Coarse.Vertices[:8] {
		unrelated.Landmarks = append(unrelated.Landmarks, [2]int32{v, unrelated.Truth[v]})
	}
	wantBestIsTrue(t, "landmarks", unrelated, landmarks(t.Context(), cluesOf(t, unrelated)))
}

func TestAProposerWithoutItsClueIsSilent(t *testing.T) {
	clues := cluesOf(t, pairtest.Poses(t, figure.Bird))
	if got := Propose(t.Context(), clues, Given); len(got) > 0 {
		t.Errorf("%d hypotheses follow a map that was not given", len(got))
	}
	for _, h := range Propose(t.Context(), clues, Quick) {
		if len(h.Origin.Drawn) == 0 {
			t.Errorf("a hypothesis comes from %s", h.Origin.From)
		}
	}
}
