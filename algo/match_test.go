package algo_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func TestStepsTellHowTheAnchorsGrew(t *testing.T) {
	pair := dragon()
	var streamed []string
	var stages []algo.Stage
	result := match(t, pair, algo.Options{
		OnStep: func(step algo.Step) { streamed = append(streamed, step.Name) },
		OnProgress: func(stage algo.Stage, done float64) {
			stages = append(stages, stage)
			if done < 0 || done > 1 {
				t.Errorf("%s is %g done", stage, done)
			}
		},
	})
	if want := []algo.Stage{algo.StagePrepare, algo.StageSeed, algo.StageGrow, algo.StageComplete, algo.StageRefine}; !slices.Equal(slices.Compact(stages), want) || len(result.Timings) != len(want) {
		t.Errorf("timings %v, want the stages %v", result.Timings, want)
	}
	last := result.Steps[len(result.Steps)-1]
	if len(streamed) != len(result.Steps) || len(streamed) < 7 || !slices.Equal(last.Map, result.Map) || last.AnchorCount < len(last.Map)*9/10 {
		t.Fatalf("steps %v; the last has %d anchors", streamed, last.AnchorCount)
	}
	source, target := newSurface(t, pair.Source), newSurface(t, pair.Target)
	for _, step := range result.Steps {
		want, err := algo.Distortion(source, target, step.Map, algo.Options{})
		same := func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }
		if err != nil || !slices.EqualFunc(step.Distortion, want, same) {
			t.Errorf("%s: the distortion is not that of its map (error %v)", step.Name, err)
		}
		if step.Stage != algo.StageGrow || len(step.Candidates) == 0 {
			continue
		}
		var sum float32
		for _, c := range step.CandidatesOf(step.Candidates[len(step.Candidates)/2].Source) {
			sum += c.Weight
		}
		if sum <= 0 || sum > 1.001 {
			t.Errorf("%s: a vertex's candidates weigh %g", step.Name, sum)
		}
	}
}

func TestPositionsAndDeformationLieByTheMap(t *testing.T) {
	pair := remeshed()
	result, spacing := match(t, pair, algo.Options{}), newSurface(t, pair.Target).Spacing()
	between, far := 0, 0
	for v, at := range result.Positions {
		var p geom.Vec
		for k, corner := range at.Vertices {
			p = p.AddScaled(float64(at.Weights[k]), pair.Target.Points[corner])
		}
		if at.Vertices != pair.Target.Triangles[at.Triangle] || !slices.Contains(at.Vertices[:], result.Map[v]) || math.Abs(float64(at.Weights[0]+at.Weights[1]+at.Weights[2])-1) > 1e-5 {
			t.Fatalf("vertex %d goes to %d, but lies at %+v", v, result.Map[v], at)
		}
		if slices.Max(at.Weights[:]) < 0.99 {
			between++
		}
		if p.Dist(result.Deformed[v]) > spacing[result.Map[v]] {
			far++
		}
	}
	if n := len(result.Map); between < n/2 || far > n/50 {
		t.Errorf("of %d vertices, %d lie between the target's and %d are deformed to somewhere else", n, between, far)
	}
}

// spindle looks the same when turned half round its long axis, and nearly so end for end.
func spindle(levels int) *geom.Shape {
	shape := shapetest.Sphere(levels)
	for v, p := range shape.Points {
		shape.Points[v] = geom.Vec{X: 3 * p.X, Y: p.Y * (1 + 0.2*p.X), Z: 0.5 * p.Z}
	}
	return shape
}

func TestALandmarkSettlesASymmetry(t *testing.T) {
	slow(t)
	shape := spindle(4)
	const side, otherSide, top, bottom = 1, 3, 4, 5 // the octahedron's corners
	for _, c := range []struct{ pinned, want int32 }{{side, top}, {otherSide, bottom}} {
		result := match(t, sample.Pair{Source: shape, Target: shape}, algo.Options{Landmarks: []algo.Landmark{{Source: side, Target: c.pinned}}, KeepSteps: true})
		if got := shape.Points[result.Map[top]]; got.Dist(shape.Points[c.want]) > 0.3 {
			t.Errorf("with the side pinned to %d, the top went to %v", c.pinned, got)
		}
		for _, step := range result.Steps {
			if step.Map[side] != c.pinned || !step.Anchors[side] {
				t.Errorf("%s does not hold the landmark", step.Name)
			}
		}
	}
}

func TestARunnerUpIsFollowed(t *testing.T) {
	slow(t)
	pair := dragon()
	hypotheses := match(t, pair, algo.Options{SkipGrow: true, SkipComplete: true, SkipRefine: true}).Hypotheses
	if len(hypotheses) < 2 || hypotheses[0].Cost != 1 || hypotheses[1].Cost <= 1 {
		t.Fatalf("%d hypotheses", len(hypotheses))
	}
	pair.Truth = hypotheses[1].Map
	apart, _ := score(t, pair, hypotheses[0].Map)
	if gap, _ := score(t, pair, match(t, pair, algo.Options{Hypothesis: 1}).Map); gap > apart/2 {
		t.Errorf("the map is %.1f from the runner-up, and the best seed %.1f", gap, apart)
	}
}

func TestAnInitialMapChoosesTheSymmetry(t *testing.T) {
	slow(t)
	shape := spindle(4)
	for _, sign := range []float64{1, -1} {
		pair := sample.Pair{Source: shape, Target: shape}
		sparse := slices.Repeat([]int32{algo.None}, len(shape.Points))
		for v, p := range shape.Points {
			turned := geom.Vec{X: p.X, Y: sign * p.Y, Z: sign * p.Z}
			pair.Truth = append(pair.Truth, int32(slices.IndexFunc(shape.Points, func(q geom.Vec) bool { return q.Dist(turned) < 1e-9 })))
			if v%20 == 0 {
				sparse[v] = pair.Truth[v]
			}
		}
		if meanError, _ := score(t, pair, match(t, pair, algo.Options{Init: sparse}).Map); meanError > 2 {
			t.Errorf("turned by %g: error %.1f", sign, meanError)
		}
	}
}

func TestCancellingInAnyStageLeavesTheSurfacesUsable(t *testing.T) {
	slow(t)
	pair := dragon()
	source, target := newSurface(t, pair.Source), newSurface(t, pair.Target)
	for _, preset := range []algo.Preset{algo.Auto, algo.Paper} {
		for _, stage := range []algo.Stage{algo.StagePrepare, algo.StageSeed, algo.StageGrow, algo.StageComplete} {
			ctx, cancel := context.WithCancel(t.Context())
			_, err := algo.MatchSurfaces(ctx, source, target, algo.Options{Preset: preset, OnProgress: func(now algo.Stage, _ float64) {
				if now == stage {
					cancel()
				}
			}})
			cancel()
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s, %s: got %v", preset, stage, err)
			}
		}
	}
	if got, err := algo.MatchSurfaces(t.Context(), source, target, algo.Options{}); err != nil || !slices.Equal(got.Map, match(t, pair, algo.Options{}).Map) {
		t.Errorf("the map differs afterwards (error %v)", err)
	}
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	ball, line := shapetest.Sphere(2), &geom.Shape{}
	for k := range 40 {
		line.Points = append(line.Points, geom.Vec{X: float64(k)})
	}
	speck, _ := shapetest.Disguised(ball, 1e-3, shapetest.Random(1))
	for want, c := range map[string]struct {
		source  *geom.Shape
		options algo.Options
	}{
		"source: the shape has no vertices":   {nil, algo.Options{}},
		"source: too few points":              {shapetest.Sphere(0), algo.Options{}},
		"lie on a line":                       {line, algo.Options{}},
		"uses vertex 99":                      {&geom.Shape{Points: ball.Points, Triangles: [][3]int32{{0, 1, 99}}}, algo.Options{}},
		"no point of the shape has finite":    {&geom.Shape{Points: []geom.Vec{{X: math.NaN()}}}, algo.Options{}},
		"needs both in the same units":        {speck, algo.Options{Partial: true}},
		"unknown preset":                      {ball, algo.Options{Preset: "best"}},
		"the test ring is -1":                 {ball, algo.Options{TestRing: -1}},
		"landmark 1: target vertex 66 is out": {ball, algo.Options{Landmarks: []algo.Landmark{{Source: 0, Target: 66}}}},
		"already pinned":                      {ball, algo.Options{Landmarks: []algo.Landmark{{Source: 0, Target: 1}, {Source: 0, Target: 2}}}},
		"the initial map has 1 entries":       {ball, algo.Options{Init: []int32{0}}},
		"the initial map matches no vertex":   {ball, algo.Options{Init: slices.Repeat([]int32{algo.None}, 66)}},
		"there is no hypothesis 50":           {ball, algo.Options{Hypothesis: 50}},
	} {
		if _, err := algo.Match(t.Context(), c.source, ball, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// oddShape returns a small shape that is valid but need be no surface.
func oddShape(seed uint64) *geom.Shape {
	random := shapetest.Random(seed)
	shape := []*geom.Shape{shapetest.Sphere(2), shapetest.Grid(7), shapetest.Spiral(60)}[random.IntN(3)]
	n := int32(len(shape.Points))
	for range random.IntN(60) {
		switch v := random.Int32N(n); random.IntN(5) {
		case 0:
			shape.Points[v] = shape.Points[random.Int32N(n)]
		case 1:
			shape.Points[v] = shapetest.Gaussian(random).Scale(math.Pow(10, float64(random.IntN(4)-2)))
		case 2:
			shape.Triangles = append(shape.Triangles, [3]int32{v, random.Int32N(n), random.Int32N(n)})
		case 3:
			shape.Triangles = shape.Triangles[min(len(shape.Triangles), 3):]
		}
	}
	if shape.IsCloud() {
		shape.Points[0].X = math.NaN()
	}
	return shape
}

func TestOddShapesGiveAValidMapOrARefusal(t *testing.T) {
	seeds, refused := 150, 0
	if testing.Short() { // the race detector is ten times slower
		seeds = 20
	}
	for seed := range uint64(seeds) {
		source, target := oddShape(2*seed), oddShape(2*seed+1)
		options := algo.Options{Partial: seed%2 == 0, Points: seed%5 == 0, KeepSteps: true, SkipGlobalSeed: seed%7 == 0, SkipComplete: seed%11 == 0}
		if seed%3 == 0 {
			options.Preset = algo.Paper
		}
		result, err := algo.Match(t.Context(), source, target, options)
		if _, ok := errors.AsType[*algo.ShapeError](err); ok {
			refused++
			continue
		}
		if err != nil || len(result.Map) != len(source.Points) || slices.Min(result.Map) < algo.None || int(slices.Max(result.Map)) >= len(target.Points) {
			t.Fatalf("seed %d: error %v", seed, err)
		}
		for v, confidence := range result.Confidence {
			if !(confidence >= 0 && confidence <= 1 && result.OverallConfidence >= 0) || result.Deformed[v].IsFinite() != source.Points[v].IsFinite() {
				t.Fatalf("seed %d, vertex %d: confidence %g of %g, deformed to %v", seed, v, confidence, result.OverallConfidence, result.Deformed[v])
			}
		}
	}
	if refused > seeds/5 {
		t.Errorf("%d of %d pairs were refused", refused, seeds)
	}
}

func TestAPanicComesBackAsAnError(t *testing.T) {
	ball := shapetest.Sphere(2)
	_, err := algo.Match(t.Context(), ball, ball, algo.Options{OnStep: func(algo.Step) { panic("out of order") }})
	if err == nil || !strings.Contains(err.Error(), "out of order") {
		t.Errorf("got %v", err)
	}
}

func TestMatchingAgainWithALandmarkGivesWhatAFirstMatchWould(t *testing.T) {
	slow(t)
	pair := remeshed()
	source, target := newSurface(t, pair.Source), newSurface(t, pair.Target)
	if _, err := algo.MatchSurfaces(t.Context(), source, target, algo.Options{KeepSteps: true}); err != nil {
		t.Fatal(err)
	}
	far := extremity(pair.Target)
	for name, l := range map[string]algo.Landmark{"one that it meets": {Source: 7, Target: pair.Truth[7]}, "one that it misses": {Source: 0, Target: far}} {
		options := algo.Options{KeepSteps: true, Landmarks: []algo.Landmark{l}}
		again, err := algo.MatchSurfaces(t.Context(), source, target, options)
		if err != nil {
			t.Fatal(err)
		}
		first := match(t, pair, options)
		sameStep := func(a, b algo.Step) bool {
			return a.Name == b.Name && slices.Equal(a.Map, b.Map) && a.Map[l.Source] == l.Target
		}
		if !slices.Equal(again.Map, first.Map) || !slices.EqualFunc(again.Steps, first.Steps, sameStep) {
			t.Errorf("%s: the map or the steps differ", name)
		}
	}
}
