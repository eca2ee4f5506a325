package algo_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

// bones are two specimens of one side, which tests must not change.
var bones = sync.OnceValue(func() sample.Pair {
	source, target := figure.Femur.Posed(1, 0, 0.05), figure.Femur.Posed(2, 0, 0.05)
	return sample.Pair{Source: source.Shape, Target: target.Shape, Truth: source.Onto(target)}
})

func moved(shape *geom.Shape, move func(geom.Vec) geom.Vec) *geom.Shape {
	out := &geom.Shape{Triangles: slices.Clone(shape.Triangles)}
	for _, p := range shape.Points {
		out.Points = append(out.Points, move(p))
	}
	return out
}

func withMirroredTarget(pair sample.Pair) sample.Pair {
	pair.Target = moved(pair.Target, func(p geom.Vec) geom.Vec { return geom.Vec{X: -p.X, Y: p.Y, Z: p.Z} })
	return pair
}

func wantGood(t *testing.T, name string, pair sample.Pair, result *algo.Result, mostError float64) {
	t.Helper()
	if got, _ := score(t, pair, result.Map); got > mostError || result.Doubtful {
		t.Errorf("%s: error %.2f, want at most %g; confidence %.2f, cause %q", name, got, mostError, result.OverallConfidence, result.Cause)
	}
}

func wantCause(t *testing.T, name string, result *algo.Result, cause algo.Cause) {
	t.Helper()
	if !result.Doubtful || result.Cause != cause || !slices.Contains(result.Warnings, cause.Warning()) {
		t.Errorf("%s: confidence %.2f, cause %q, warnings %q; want a doubt for %q", name, result.OverallConfidence, result.Cause, result.Warnings, cause)
	}
}

func TestAMirroredSpecimenIsNamedAndItsRemedyWorks(t *testing.T) {
	slow(t)
	pair := withMirroredTarget(bones())
	first := match(t, pair, algo.Options{})
	wantCause(t, "as it is", first, algo.CauseMirror)
	remedy, _ := algo.CauseMirror.Remedy(algo.Options{})
	second := match(t, pair, remedy)
	wantGood(t, "mirrored", pair, second, 2)
	if first.Mirrored || !second.Mirrored {
		t.Errorf("mirrored %t at first, and then %t", first.Mirrored, second.Mirrored)
	}
	for v, image := range second.Map {
		if gap := second.Deformed[v].Dist(pair.Target.Points[image]); gap > 0.05*pair.Target.Diagonal() {
			t.Fatalf("vertex %d is laid %g from its image", v, gap)
		}
	}
}

func TestLandmarksThatFitOnlyTheMirrorImageSaySo(t *testing.T) {
	slow(t)
	pair := withMirroredTarget(bones())
	var landmarks []algo.Landmark
	for v := 0; v < len(pair.Truth); v += len(pair.Truth) / 6 {
		landmarks = append(landmarks, algo.Landmark{Source: int32(v), Target: pair.Truth[v]})
	}
	wantCause(t, "with landmarks", match(t, pair, algo.Options{Landmarks: landmarks}), algo.CauseMirror)
}

func TestAutoLeavesAloneWhatIsAlikeOrSymmetric(t *testing.T) {
	slow(t)
	// The beast's reflection is in the very pose of the source's mirror image.
	beast := figure.Beast.Posed(2, 0.3, 0).Shape
	reflected := withMirroredTarget(sample.Pair{Source: beast, Target: shapetest.Resampled(beast)})
	for name, pair := range map[string]sample.Pair{"bones of one side": bones(), "a beast": reflected} {
		if result := match(t, pair, algo.Options{Mirror: algo.MirrorAuto}); result.Mirrored || result.Doubtful {
			t.Errorf("%s: mirrored %t, cause %q", name, result.Mirrored, result.Cause)
		}
	}
	if !match(t, bones(), algo.Options{Mirror: algo.MirrorAlways}).Mirrored {
		t.Error("always did not mirror")
	}
}

// upperBone is the upper part of the source bone, larger by a factor, and the whole target.
func upperBone(t *testing.T, factor float64) sample.Pair {
	t.Helper()
	pair := bones()
	tip := newSurface(t, pair.Source).Distances(extremity(pair.Source))
	upper, number := part(pair.Source, func(v int32) bool { return tip[v] < 1.1 })
	pair.Partial = true
	return renumbered(pair, moved(upper, func(p geom.Vec) geom.Vec { return p.Scale(factor) }), number, pair.Target, nil)
}

// extremity returns the vertex that is farthest from the first.
func extremity(shape *geom.Shape) (farthest int32) {
	for v, p := range shape.Points {
		if p.Dist2(shape.Points[0]) > shape.Points[farthest].Dist2(shape.Points[0]) {
			farthest = int32(v)
		}
	}
	return farthest
}

func TestAPartOfAnotherSizeIsNamedAndItsScaleFound(t *testing.T) {
	slow(t)
	huge, larger := upperBone(t, 1000), upperBone(t, 1.3)
	if _, err := algo.Match(t.Context(), huge.Source, huge.Target, algo.Options{Partial: true}); !errors.Is(err, algo.ErrUnits) {
		t.Errorf("got %v for a part in other units", err)
	}
	wantCause(t, "a larger part", match(t, larger, algo.Options{}), algo.CauseUnits)
	wantGood(t, "a given scale", larger, match(t, larger, algo.Options{Scale: 1 / 1.3}), 2)
	found := match(t, huge, algo.Options{AutoScale: true})
	wantGood(t, "a found scale", huge, found, 2)
	if math.Abs(math.Log(1000*found.Scale)) > 0.08 {
		t.Errorf("the scale is %g, want 0.001", found.Scale)
	}
}

func TestAPartMatchedAsAWholeIsNamed(t *testing.T) {
	slow(t)
	pair := upperBone(t, 1)
	pair.Partial = false
	wantCause(t, "a part", match(t, pair, algo.Options{}), algo.CausePartial)
}

func TestSpheresHaveNoOneAnswer(t *testing.T) {
	slow(t)
	wantCause(t, "spheres", match(t, sample.Pair{Source: shapetest.Sphere(4), Target: shapetest.Resampled(shapetest.Sphere(4))}, algo.Options{}), algo.CauseSymmetry)
	wantCause(t, "a sphere and a bone", match(t, sample.Pair{Source: shapetest.Sphere(4), Target: bones().Target}, algo.Options{}), algo.CauseDifferent)
}

func TestIgnoredVerticesAreLeftOutAndTheRestIsRight(t *testing.T) {
	slow(t)
	pair := bones()
	ignored := newSurface(t, pair.Target).Ball(extremity(pair.Target), 0.6)
	result := match(t, pair, algo.Options{IgnoreTarget: ignored})
	pair.Truth = slices.Clone(pair.Truth)
	lacking, answered := 0, 0
	for v, image := range result.Map {
		if _, isIgnored := slices.BinarySearch(ignored, image); isIgnored {
			t.Fatalf("vertex %d is sent to the ignored %d", v, image)
		}
		if _, isIgnored := slices.BinarySearch(ignored, pair.Truth[v]); isIgnored {
			pair.Truth[v], lacking, answered = algo.None, lacking+1, answered+int(min(image+1, 1))
		}
	}
	wantGood(t, "the rest", pair, result, 2.5)
	if answered > lacking/5 || result.Covered[ignored[0]] {
		t.Errorf("%d of the %d vertices with no counterpart have one", answered, lacking)
	}
}

func TestBadReadingsAreRefusedWithTheirCause(t *testing.T) {
	shape := shapetest.Sphere(2)
	all := newSurface(t, shape).Ball(0, 10)
	for want, options := range map[string]algo.Options{
		`unknown mirror "left"`:                   {Mirror: "left"},
		"the scale is -1":                         {Scale: -1},
		"the scale is NaN":                        {Scale: math.NaN()},
		"ignored target vertex 66 is outside":     {IgnoreTarget: []int32{66}},
		"source: all its vertices are left out":   {IgnoreSource: all},
		"source: too few points":                  {IgnoreSource: all[2:]},
		"landmark 1: source vertex 3 is left out": {IgnoreSource: []int32{3}, Landmarks: []algo.Landmark{{Source: 3}}},
	} {
		if _, err := algo.Match(t.Context(), shape, shape, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
