package algo_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/sample"
)

func TestAccuracy(t *testing.T) {
	slow(t)
	same, other := dragon(), remeshed()
	tenfold := shapetest.Subdivided(other.Target)
	onto := sample.Pair{Source: tenfold, Target: other.Source, Truth: slices.Repeat([]int32{algo.None}, len(tenfold.Points))}
	for v, image := range other.Truth {
		onto.Truth[image] = int32(v)
	}
	for name, c := range map[string]struct {
		pair             sample.Pair
		options          algo.Options
		error, leastHits float64
	}{
		"same vertices":           {same, algo.Options{}, 0.05, 0.98},
		"same vertices, paper":    {same, algo.Options{Preset: algo.Paper}, 3, 0.5},
		"paper, random start":     {same, algo.Options{Preset: algo.Paper, RandomStart: true}, 3, 0.5},
		"paper, as printed":       {same, algo.Options{Preset: algo.Paper, Departures: "none"}, 6, 0.4},
		"same points":             {same, algo.Options{Points: true}, 0.5, 0.85},
		"same points, paper":      {same, algo.Options{Points: true, Preset: algo.Paper}, 6, 0.4},
		"without a global seed":   {same, algo.Options{SkipGlobalSeed: true}, 0.05, 0.98},
		"unrelated meshes":        {other, algo.Options{}, 2.5, 0},
		"cloud to mesh":           {renumbered(other, asCloud(other.Source), nil, other.Target, nil), algo.Options{}, 3, 0},
		"mesh to cloud":           {renumbered(other, other.Source, nil, asCloud(other.Target), nil), algo.Options{}, 3, 0},
		"eight times the points":  {renumbered(other, other.Source, nil, tenfold, nil), algo.Options{}, 2.5, 0},
		"an eighth of the points": {onto, algo.Options{}, 3, 0},
		"patch with holes":        {sample.Patch(), algo.Options{}, 0.1, 0.95},
		"a remeshed beast":        {posed(figure.Beast), algo.Options{}, 3, 0},
		"a remeshed hand":         {posed(figure.Hand), algo.Options{}, 3, 0},
		"a remeshed bird":         {posed(figure.Bird), algo.Options{}, 3, 0},
	} {
		t.Run(name, func(t *testing.T) {
			result := match(t, c.pair, c.options)
			if meanError, exact := score(t, c.pair, result.Map); meanError > c.error || exact < c.leastHits || result.Doubtful {
				t.Errorf("error %.2f, %.1f%% exact, confidence %.2f", meanError, 100*exact, result.OverallConfidence)
			}
		})
	}
}

func TestPartsLeaveWhatHasNoCounterpartUnmatched(t *testing.T) {
	slow(t)
	for name, pair := range map[string]sample.Pair{"same vertices": dragon(), "unrelated meshes": remeshed()} {
		pair.Partial = true
		low, high := pair.Target.Bounds()
		upper, upperNumber := part(pair.Target, func(v int32) bool { return pair.Target.Points[v].Y > 0.65*low.Y+0.35*high.Y })
		low, high = pair.Source.Bounds()
		lower, lowerNumber := part(pair.Source, func(v int32) bool { return pair.Source.Points[v].Y < 0.2*low.Y+0.8*high.Y })
		for kind, cut := range map[string]sample.Pair{
			"whole onto part": renumbered(pair, pair.Source, nil, upper, upperNumber),
			"overlap":         renumbered(pair, lower, lowerNumber, upper, upperNumber),
		} {
			t.Run(name+", "+kind, func(t *testing.T) {
				result, misjudged := match(t, cut, algo.Options{}), 0
				for v, image := range result.Map {
					if (image == algo.None) != (cut.Truth[v] == algo.None) {
						misjudged++
					}
				}
				if meanError, _ := score(t, cut, result.Map); meanError > 4 || misjudged > len(result.Map)/12 {
					t.Errorf("error %.2f; %d of %d vertices are on the wrong side of the overlap", meanError, misjudged, len(result.Map))
				}
			})
		}
	}
}

func TestTheMapIgnoresPoseUnitsOrderAndWinding(t *testing.T) {
	slow(t)
	pair, random := remeshed(), shapetest.Random(1)
	want := match(t, pair, algo.Options{}).Map
	source, from := shapetest.Disguised(pair.Source, 1e-6, random)
	target, to := shapetest.Disguised(pair.Target, 300, random)
	for k := range source.Triangles {
		slices.Reverse(source.Triangles[k][:])
	}
	for v, p := range target.Points {
		target.Points[v] = p.Add(geom.Vec{X: 1e7})
	}
	got, differing := match(t, sample.Pair{Source: source, Target: target}, algo.Options{}).Map, 0
	for v := range want {
		if got[from[v]] != to[want[v]] {
			differing++
		}
	}
	if differing > len(want)/100 {
		t.Errorf("%d of %d vertices go elsewhere", differing, len(want))
	}
}

func TestTheMapIgnoresCoresStepsAndReuse(t *testing.T) {
	slow(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, c := range map[string]struct {
		pair    sample.Pair
		options algo.Options
	}{
		"same points": {dragon(), algo.Options{Points: true}},
		"unrelated":   {remeshed(), algo.Options{}},
		"paper":       {dragon(), algo.Options{Preset: algo.Paper, Eigenfunctions: 20}},
	} {
		source, target := newSurface(t, c.pair.Source), newSurface(t, c.pair.Target)
		runtime.GOMAXPROCS(1)
		want := match(t, c.pair, c.options).Map
		for _, cores := range []int{7, 2} {
			runtime.GOMAXPROCS(cores)
			c.options.KeepSteps = cores == 2
			if got, err := algo.MatchSurfaces(t.Context(), source, target, c.options); err != nil || !slices.Equal(got.Map, want) {
				t.Errorf("%s: the map differs on %d cores (error %v)", name, cores, err)
			}
		}
	}
}

func TestADirtySourceKeepsItsNumbersAndItsAccuracy(t *testing.T) {
	slow(t)
	pair, random := dragon(), shapetest.Random(2)
	dirty := sample.Pair{Source: &geom.Shape{Points: []geom.Vec{{X: 50}}}, Target: pair.Target, Truth: []int32{algo.None}}
	for _, corners := range pair.Source.Triangles {
		if random.IntN(2) == 0 {
			slices.Reverse(corners[:])
		}
		for k, v := range corners { // a soup
			corners[k] = int32(len(dirty.Truth))
			dirty.Source.Points, dirty.Truth = append(dirty.Source.Points, pair.Source.Points[v]), append(dirty.Truth, pair.Truth[v])
		}
		for range [...]int{0, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}[random.IntN(20)] { // some missing, some twice
			dirty.Source.Triangles = append(dirty.Source.Triangles, corners)
		}
	}
	result := match(t, dirty, algo.Options{})
	if meanError, exact := score(t, dirty, result.Map); meanError > 0.1 || exact < 0.97 {
		t.Errorf("error %.2f, %.1f%% exact after this: %s", meanError, 100*exact, newSurface(t, dirty.Source).Repairs())
	}
}

func TestFloatingPiecesMatchTheirCounterparts(t *testing.T) {
	slow(t)
	pair := dragon()
	withSpeck := func(shape *geom.Shape, corners [3]int32) *geom.Shape {
		a, b, c, n := shape.Points[corners[0]], shape.Points[corners[1]], shape.Points[corners[2]], int32(len(shape.Points))
		lift := b.Sub(a).Cross(c.Sub(a)).Unit().Scale(a.Dist(b) / 2)
		return &geom.Shape{
			Points:    append(slices.Clone(shape.Points), a.Add(lift), b.Add(lift), c.Add(lift)),
			Triangles: append(slices.Clone(shape.Triangles), [3]int32{n, n + 1, n + 2}),
		}
	}
	c, n := pair.Source.Triangles[0], int32(len(pair.Target.Points))
	pair.Source, pair.Target = withSpeck(pair.Source, c), withSpeck(pair.Target, [3]int32{pair.Truth[c[0]], pair.Truth[c[1]], pair.Truth[c[2]]})
	if got := match(t, pair, algo.Options{}).Map[len(pair.Truth):]; !slices.Equal(got, []int32{n, n + 1, n + 2}) {
		t.Errorf("the speck went to %v, want %d to %d", got, n, n+2)
	}
}

func TestDifferentThingsAreDoubtful(t *testing.T) {
	slow(t)
	star := shapetest.Sphere(4)
	for v, p := range star.Points {
		star.Points[v] = p.Scale(1 + 0.5*math.Sin(5*p.X)*math.Sin(4*p.Y+1))
	}
	result := match(t, sample.Pair{Source: dragon().Source, Target: star}, algo.Options{})
	if !result.Doubtful || len(result.Warnings) != 1 {
		t.Errorf("confidence %.2f, warnings %q", result.OverallConfidence, result.Warnings)
	}
}
