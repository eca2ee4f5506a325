package algo_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// person returns the figure upright, with the given bones turned.
func person(turned map[int]geom.Vec) *figure.Pose {
	turns := make([]geom.Vec, len(figure.Person))
	for bone, turn := range turned {
		turns[bone] = turn
	}
	return figure.Person.Turned(linalg.Identity, turns, slices.Repeat([]float64{1}, len(turns)))
}

func pairOf(source, target *figure.Pose) sample.Pair {
	return sample.Pair{Source: source.Shape, Target: target.Shape, Truth: source.Onto(target)}
}

func TestTheMapTearsWhereLimbsAreFused(t *testing.T) {
	slow(t)
	// One arm lies along the trunk and the thigh, and the other's hand is on the hip.
	glued := person(map[int]geom.Vec{4: {Z: -1.55}, 7: {Z: 0.85}, 8: {Z: 1.6}})
	clean := figure.Person.Posed(3, 0.1, 0)
	for name, pair := range map[string]sample.Pair{"glued source": pairOf(glued, clean), "glued target": pairOf(clean, glued)} {
		if meanError, _ := score(t, pair, match(t, pair, algo.Options{}).Map); meanError > 3.5 {
			t.Errorf("%s: error %.2f", name, meanError)
		}
	}
}

func TestADepthViewFindsItsPlace(t *testing.T) {
	slow(t)
	whole, direction := posed(figure.Beast), shapetest.Gaussian(shapetest.Random(4)).Unit()
	view, seen := shapetest.DepthView(whole.Source, direction, 0.022)
	pair := sample.Pair{Source: view, Target: whole.Target, Truth: linalg.Gather(whole.Truth, seen), Partial: true}
	if meanError, _ := score(t, pair, match(t, pair, algo.Options{}).Map); meanError > 4 {
		t.Errorf("error %.2f", meanError)
	}
}

func TestPartsOfOtherBuildsOverlapWhereTheyShould(t *testing.T) {
	slow(t)
	upright := func(seed uint64) *figure.Pose {
		random, turns, girths := shapetest.Random(seed), []geom.Vec{}, []float64{}
		for range figure.Beast {
			turns, girths = append(turns, shapetest.Gaussian(random).Scale(0.1)), append(girths, math.Exp(0.1*random.NormFloat64()))
		}
		return figure.Beast.Turned(linalg.Identity, turns, girths)
	}
	// A beast's forelegs are much like its hind legs, so some pairs are ties. Those must be doubted.
	right := 0
	for seed := range uint64(4) {
		meanError, iou, isDoubtful := overlapOfParts(t, pairOf(upright(2*seed+1), upright(2*seed+2)))
		if meanError < 6 && iou > 0.8 {
			right++
		} else if !isDoubtful {
			t.Errorf("seed %d: error %.2f and an intersection over union of %.2f, with no doubt", seed, meanError, iou)
		}
	}
	if right < 2 {
		t.Errorf("%d of 4 pairs are right", right)
	}
}

// overlapOfParts matches the front of one beast to the underside of another.
func overlapOfParts(t *testing.T, pair sample.Pair) (meanError, iou float64, isDoubtful bool) {
	t.Helper()
	pair.Partial = true
	front, frontNumber := part(pair.Source, func(v int32) bool { return pair.Source.Points[v].Z > 0 })
	under, underNumber := part(pair.Target, func(v int32) bool { return pair.Target.Points[v].Y < 0.05 })
	cut := renumbered(pair, front, frontNumber, under, underNumber)
	result := match(t, cut, algo.Options{})
	mapping, both, either := result.Map, 0.0, 0.0
	for v, image := range mapping {
		if image != algo.None && cut.Truth[v] != algo.None {
			both++
		}
		if image != algo.None || cut.Truth[v] != algo.None {
			either++
		}
	}
	meanError, _ = score(t, cut, mapping)
	return meanError, both / either, result.Doubtful
}

func TestAGoodInitialMapStaysGoodAndADamagedOneIsMended(t *testing.T) {
	slow(t)
	pair, random := posed(figure.Hand), shapetest.Random(1)
	unaided, _ := score(t, pair, match(t, pair, algo.Options{}).Map)
	if kept, exact := score(t, pair, match(t, pair, algo.Options{Init: pair.Truth}).Map); kept > unaided/4 || exact < 0.9 {
		t.Errorf("from the truth the error is %.2f, with %.0f%% exact; unaided it is %.2f", kept, 100*exact, unaided)
	}
	damaged := slices.Clone(pair.Truth)
	for v := range damaged {
		if random.IntN(4) == 0 {
			damaged[v] = random.Int32N(int32(len(pair.Target.Points)))
		}
	}
	if mended, _ := score(t, pair, match(t, pair, algo.Options{Init: damaged}).Map); mended > unaided {
		t.Errorf("from a damaged map the error is %.2f; unaided it is %.2f", mended, unaided)
	}
}

func TestFeaturesDecideWhatGeometryCannot(t *testing.T) {
	slow(t)
	source, target := shapetest.Sphere(4), shapetest.Resampled(shapetest.Sphere(4))
	for seed := range uint64(2) {
		random := shapetest.Random(seed)
		turn, mixing := shapetest.Rotation(random), make([]geom.Vec, 40)
		for k := range mixing {
			mixing[k] = shapetest.Gaussian(random)
		}
		describe := func(p geom.Vec) (row []float32) { // noisy, and in any units
			for _, direction := range mixing {
				row = append(row, float32(500+30*(math.Sin(direction.Dot(p))+0.2*random.NormFloat64())))
			}
			return row
		}
		var options algo.Options
		for _, p := range source.Points {
			options.SourceFeatures = append(options.SourceFeatures, describe(turn.Apply(p)))
		}
		for _, p := range target.Points {
			options.TargetFeatures = append(options.TargetFeatures, describe(p))
		}
		miss := 0.0
		for v, image := range match(t, sample.Pair{Source: source, Target: target}, options).Map {
			miss += target.Points[image].Dist(turn.Apply(source.Points[v])) / float64(len(source.Points))
		}
		if miss > 0.06 {
			t.Errorf("seed %d: the map misses by %.3f radii", seed, miss)
		}
	}
}

func TestBadFeaturesAreRefusedWithTheirCause(t *testing.T) {
	ball := shapetest.Sphere(2)
	good := slices.Repeat([][]float32{{1, 2}}, len(ball.Points))
	for want, target := range map[string][][]float32{
		"needed for both shapes":               nil,
		"have 3 rows, but it has 66 vertices":  good[:3],
		"of target vertex 0 have 1 columns":    slices.Repeat([][]float32{{1}}, len(good)),
		"a feature of target vertex 65 is NaN": append(good[1:len(good):len(good)], []float32{0, float32(math.NaN())}),
	} {
		_, err := algo.Match(t.Context(), ball, ball, algo.Options{SourceFeatures: good, TargetFeatures: target})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	// Features that say nothing do no harm.
	if result := match(t, sample.Pair{Source: ball, Target: ball}, algo.Options{SourceFeatures: good, TargetFeatures: good}); slices.Min(result.Map) < 0 {
		t.Error("constant features left vertices unmatched")
	}
}

func TestAVertexWithNoPositionIsSetAsideWithItsTriangles(t *testing.T) {
	slow(t)
	pair := dragon()
	source := *pair.Source
	source.Points = slices.Clone(source.Points)
	source.Points[7].Y = math.NaN()
	pair.Source = &source
	result := match(t, pair, algo.Options{KeepSteps: true})
	if _, exact := score(t, pair, result.Map); result.Map[7] != algo.None || exact < 0.97 || newSurface(t, &source).Repairs().UnusedVertices != 1 {
		t.Errorf("it went to %d, and %.0f%% are exact after this: %s", result.Map[7], 100*exact, newSurface(t, &source).Repairs())
	}
}
