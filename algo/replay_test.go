package algo_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// rewired is the dragon with the same vertices in both poses, but other triangles.
func rewired() sample.Pair {
	pair, random := dragon(), shapetest.Random(1)
	pair.Source, pair.Target = shapetest.Rewired(pair.Source, random), shapetest.Rewired(pair.Target, random)
	return pair
}

func names(steps []algo.Step) (names []string) {
	for _, step := range steps {
		names = append(names, step.Name)
	}
	return names
}

func matched(mapping []int32) int {
	return len(slices.DeleteFunc(slices.Clone(mapping), func(image int32) bool { return image == algo.None }))
}

func TestTheQAPMakesSharedVerticesExactWhateverTheTriangles(t *testing.T) {
	slow(t)
	pair := rewired()
	noisy, random := pair, shapetest.Random(2)
	noisy.Target = &geom.Shape{Points: shapetest.Rewired(pair.Target, random).Points, Triangles: pair.Target.Triangles}
	noisy.Source = &geom.Shape{Points: shapetest.Rewired(pair.Source, random).Points, Triangles: pair.Source.Triangles}
	solved, exact := score(t, noisy, match(t, noisy, algo.Options{SkipUntangle: true}).Map)
	unsolved, _ := score(t, noisy, match(t, noisy, algo.Options{SkipUntangle: true, ZeroSolverSteps: true}).Map)
	if exact < 0.9 || unsolved < 1.5*solved {
		t.Errorf("error %.3f with %.0f%% exact, and %.3f with the QAP unsolved", solved, 100*exact, unsolved)
	}
	if _, exact := score(t, pair, match(t, pair, algo.Options{Points: true}).Map); exact < 0.85 {
		t.Errorf("as clouds, %.0f%% are exact", 100*exact)
	}
	low, high := pair.Source.Bounds()
	upper, number := part(pair.Source, func(v int32) bool { return pair.Source.Points[v].Y > 0.6*low.Y+0.4*high.Y })
	cut := renumbered(pair, upper, number, pair.Target, nil)
	if _, exact := score(t, cut, match(t, cut, algo.Options{Partial: true}).Map); exact < 0.9 {
		t.Errorf("of a part, %.0f%% are exact", 100*exact)
	}
}

func TestEveryStepHasANameOfItsOwnAndOneSentence(t *testing.T) {
	slow(t)
	for name, c := range map[string]struct {
		pair    sample.Pair
		options algo.Options
	}{
		"same vertices": {dragon(), algo.Options{}},
		"rewired":       {rewired(), algo.Options{}},
		"unrelated":     {remeshed(), algo.Options{}},
		"the seed only": {remeshed(), algo.Options{SkipGrow: true, SkipComplete: true, SkipRefine: true}},
		"paper":         {dragon(), algo.Options{Preset: algo.Paper, Eigenfunctions: 20}},
	} {
		c.options.KeepSteps = true
		result := match(t, c.pair, c.options)
		all := names(result.Steps)
		if !slices.Contains(all, "Seed") || len(slices.Compact(slices.Sorted(slices.Values(all)))) != len(all) || !slices.Equal(result.Steps[len(all)-1].Map, result.Map) {
			t.Errorf("%s: the steps are %v, or the last does not hold the map", name, all)
		}
		for _, step := range result.Steps {
			if !strings.HasSuffix(step.Summary, ".") || strings.Contains(step.Summary, ". ") {
				t.Errorf("%s: %s says %q", name, step.Name, step.Summary)
			}
			if step.AnchorCount > 0 && step.AnchorKind == "" || len(step.Candidates) > 0 && step.AnchorKind != algo.AnchorsTested {
				t.Errorf("%s: %s has %d anchors of the kind %q, and %d weights", name, step.Name, step.AnchorCount, step.AnchorKind, len(step.Candidates))
			}
		}
	}
}

func TestUnrelatedMeshesShowKeysThenAlignmentsAndNoAnchors(t *testing.T) {
	slow(t)
	pair := posed(figure.Beast)
	result := match(t, pair, algo.Options{KeepSteps: true})
	seed := slices.Index(names(result.Steps), "Seed")
	if seed < 3 {
		t.Fatalf("the steps are %v", names(result.Steps))
	}
	for k, step := range result.Steps {
		isBeginning := k < seed
		if isBeginning != (step.Alignment == nil) || isBeginning != (step.AnchorKind == algo.AnchorsHeld) || len(step.Candidates) > 0 {
			t.Errorf("%s has anchors of the kind %q, %d weights, and the alignment %p", step.Name, step.AnchorKind, len(step.Candidates), step.Alignment)
		}
		if !isBeginning && (step.AnchorCount > 0 || matched(step.Map) != len(step.Map)) || k > 0 && isBeginning && step.AnchorCount < result.Steps[k-1].AnchorCount {
			t.Errorf("%s has %d anchors, and matches %d vertices", step.Name, step.AnchorCount, matched(step.Map))
		}
		if step.Fused != nil && !strings.Contains(step.Summary, "took over") {
			t.Errorf("%s marks regions, and says %q", step.Name, step.Summary)
		}
	}
	size, last := math.Sqrt(newSurface(t, pair.Target).Area()), result.Steps[len(result.Steps)-1]
	for v, p := range result.Deformed {
		if last.Alignment.At(v).Dist(p) > 1e-5*size {
			t.Fatalf("vertex %d ends at %v, but the last step has it at %v", v, p, last.Alignment.At(v))
		}
	}
}

func TestARegionGrowsWhicheverShapeIsThePart(t *testing.T) {
	slow(t)
	whole := posed(figure.Beast)
	view, _ := shapetest.DepthView(whole.Source, shapetest.Gaussian(shapetest.Random(4)).Unit(), 0.022)
	for name, pair := range map[string]sample.Pair{"source": {Source: view, Target: whole.Target}, "target": {Source: whole.Target, Target: view}} {
		result := match(t, pair, algo.Options{Partial: true, KeepSteps: true, SkipGrow: true, SkipComplete: true, SkipRefine: true})
		seed := slices.Index(names(result.Steps), "Seed")
		before := result.Steps[seed-1]
		pair.Truth = slices.Clone(result.Steps[seed].Map)
		for v, image := range before.Map {
			if image == algo.None {
				pair.Truth[v] = algo.None
			}
		}
		if gap, _ := score(t, pair, before.Map); gap > 8 || matched(result.Steps[0].Map) >= matched(before.Map) {
			t.Errorf("the part as %s: %s is %.1f from the seed, and matches %d vertices after %d", name, before.Name, gap, matched(before.Map), matched(result.Steps[0].Map))
		}
	}
}

func TestHypothesesSayWhereTheyLandAndWhyTheyLost(t *testing.T) {
	slow(t)
	pair := remeshed()
	result := match(t, pair, algo.Options{KeepSteps: true, SkipGrow: true, SkipComplete: true, SkipRefine: true})
	if len(result.Hypotheses) < 2 {
		t.Fatalf("%d hypotheses", len(result.Hypotheses))
	}
	for k, h := range result.Hypotheses {
		pair.Truth = h.Map
		if gap, _ := score(t, pair, h.Landing.Map); gap > 4 || h.Landing.Alignment == nil || h.Landing.Summary != h.Reason || strings.Contains(h.Reason, "because") != (k > 0) {
			t.Errorf("hypothesis %d lands %.1f from its rough map, and says %q", k, gap, h.Reason)
		}
	}
}

func TestAGeneratorThatIsLeftOutMakesNoStep(t *testing.T) {
	slow(t)
	isFusion := func(step algo.Step) bool { return strings.Contains(step.Summary, "took over") }
	for without, want := range map[string]bool{"": true, "siblings, regrow,swing,rivals,twist": false} {
		if steps := match(t, remeshed(), algo.Options{KeepSteps: true, Without: without}).Steps; slices.ContainsFunc(steps, isFusion) != want {
			t.Errorf("without %q, the steps are %v", without, names(steps))
		}
	}
}

func TestARunnerUpBetweenSharedVerticesStaysAnotherMap(t *testing.T) {
	slow(t)
	pair := sample.Figure()
	if _, exact := score(t, pair, match(t, pair, algo.Options{Hypothesis: 1, SkipRefine: true}).Map); exact > 0.8 {
		t.Errorf("%.0f%% of the runner-up is the best map", 100*exact)
	}
}
