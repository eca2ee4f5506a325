package advice

import (
	"slices"
	"testing"

	"kedge/algo"
)

func TestEachDoubtNamesTheFlagsThatHelp(t *testing.T) {
	const byHand = "--landmarks, or --ignore-source and --ignore-target"
	for _, c := range []struct {
		cause      algo.Cause
		options    algo.Options
		hypotheses int
		want       string
	}{
		{algo.CauseMirror, algo.Options{}, 1, "--mirror auto"},
		{algo.CauseMirror, algo.Options{Mirror: algo.MirrorAuto}, 1, byHand},
		{algo.CauseUnits, algo.Options{Partial: true, Scale: 2}, 1, "--scale auto"},
		{algo.CausePartial, algo.Options{}, 1, "--partial --scale auto"},
		{algo.CauseSymmetry, algo.Options{}, 2, "--hypothesis 1"},
		{algo.CauseSymmetry, algo.Options{Hypothesis: 1}, 2, "--hypothesis 0"},
		{algo.CauseSymmetry, algo.Options{}, 1, "--landmarks"},
		{algo.CauseGlue, algo.Options{}, 2, byHand},
	} {
		result := &algo.Result{Doubtful: true, Cause: c.cause, Hypotheses: make([]algo.Hypothesis, c.hypotheses), Warnings: []string{c.cause.Warning(), "Other."}}
		want := []string{"Other.", c.cause.Warning() + " Try " + c.want + "."}
		if got := Warnings(result, c.options); !slices.Equal(got, want) || DoubtOf(result, c.options).Remedy != c.want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if doubt := DoubtOf(&algo.Result{}, algo.Options{}); doubt != nil {
		t.Errorf("a good map has the doubt %v", doubt)
	}
}
