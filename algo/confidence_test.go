package algo_test

import (
	"testing"

	"kedge/algo"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/internal/testkit/trial"
	"kedge/algo/sample"
)

func TestLegsStayOnTheirSidesInOppositePoses(t *testing.T) {
	slow(t)
	pair := tried(trial.Opposite(shapetest.Random(7015)))
	wantGood(t, "opposite poses", pair, match(t, pair, algo.Options{}), 3.5)
	if crossed, _ := score(t, pair, match(t, pair, algo.Options{Without: "uncross"}).Map); crossed < 10 {
		t.Errorf("the pair does not test the uncrossing: without it the error is %.1f", crossed)
	}
}

func TestAWrongGivenMapEarnsNoConfidence(t *testing.T) {
	slow(t)
	pair := posed(figure.Beast)
	if right := match(t, pair, algo.Options{Init: pair.Truth}); right.Doubtful {
		t.Errorf("from the truth the confidence is %.2f", right.OverallConfidence)
	}
	wrong := match(t, pair, algo.Options{Init: match(t, pair, algo.Options{Hypothesis: 1}).Map})
	if meanError, _ := score(t, pair, wrong.Map); meanError > 10 && !wrong.Doubtful {
		t.Errorf("the error is %.1f at a confidence of %.2f", meanError, wrong.OverallConfidence)
	}
	source, target := shapetest.Sphere(4), shapetest.Resampled(shapetest.Sphere(4))
	balls := sample.Pair{Source: source, Target: target}
	wantCause(t, "one of many right maps", match(t, balls, algo.Options{Init: match(t, balls, algo.Options{}).Map}), algo.CauseSymmetry)
}

func TestSwappedLegsShowAsLegs(t *testing.T) {
	slow(t)
	p := trial.Opposite(shapetest.Random(7015))
	pair := tried(p)
	result, target := match(t, pair, algo.Options{Without: "uncross"}), newSurface(t, pair.Target)
	var sums, counts [2]float64
	for v, miss := range target.PairDistances(result.Map, pair.Truth) {
		wrong := int(min(1, miss/0.15))
		sums[wrong], counts[wrong] = sums[wrong]+float64(result.Confidence[v]), counts[wrong]+1
	}
	if right, wrong := sums[0]/counts[0], sums[1]/counts[1]; !(wrong < right-0.1) {
		t.Errorf("the confidence is %.2f where the map is right, and %.2f where it is wrong", right, wrong)
	}
}

func TestStrangersAreDoubted(t *testing.T) {
	slow(t)
	pair := sample.Pair{Source: figure.Hand.Posed(1, 0.2, 0).Shape, Target: figure.Beast.Posed(2, 0.2, 0).Shape}
	if result := match(t, pair, algo.Options{}); !result.Doubtful {
		t.Errorf("a hand matches a beast at a confidence of %.2f", result.OverallConfidence)
	}
}
