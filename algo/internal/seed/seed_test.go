package seed

import (
	"cmp"
	"slices"
	"testing"

	"kedge/algo/internal/figure"
	"kedge/algo/internal/identical"
	"kedge/algo/internal/mend"
	"kedge/algo/internal/pairtest"
	"kedge/algo/internal/rank"
	"kedge/algo/sample"
)

func cluesOf(t *testing.T, c pairtest.Case) Clues {
	t.Helper()
	source, target := &c.Source.Surface.Sheet, &c.Target.Surface.Sheet
	patches := slices.Concat(identical.Firm(identical.ByFit(t.Context(), source, target, 0.04, 1)), identical.ByHash(t.Context(), source, target))
	return Clues{Pair: c.Pair, Kit: new(mend.Kit), Patches: identical.Consistent(c.Pair, patches), SHOTRadius: 0.08}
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
	wantBestIsTrue(t, "shared sampling", shared, SharedSampling(t.Context(), cluesOf(t, shared)))
	wantBestIsTrue(t, "nearest descriptors", shared, NearestDescriptors(t.Context(), cluesOf(t, shared)))

	unrelated := pairtest.Poses(t, figure.Beast)
	clues := cluesOf(t, unrelated)
	wantBestIsTrue(t, "the geodesic search", unrelated, GeodesicSearch(t.Context(), clues))
	wantBestIsTrue(t, "local growth", unrelated, LocalGrowth(t.Context(), clues))
	clues.Pair.Hints = unrelated.Pairs(5)
	wantBestIsTrue(t, "a given map", unrelated, GivenMap(t.Context(), clues))
	for _, v := range unrelated.Source.Coarse.Vertices[:8] {
		unrelated.Landmarks = append(unrelated.Landmarks, [2]int32{v, unrelated.Truth[v]})
	}
	wantBestIsTrue(t, "landmarks", unrelated, Landmarks(t.Context(), cluesOf(t, unrelated)))
}

func TestAProposerWithoutItsClueIsSilent(t *testing.T) {
	clues := cluesOf(t, pairtest.Poses(t, figure.Bird))
	clues.Earlier = make([]rank.Hypothesis, 1)
	for name, propose := range map[string]Proposer{"given": GivenMap, "shared": SharedSampling, "landmarks": Landmarks, "features": GivenFeatures, "descriptors": NearestDescriptors} {
		if got := propose(t.Context(), clues); len(got) > 0 {
			t.Errorf("%s proposes %d hypotheses", name, len(got))
		}
	}
}
