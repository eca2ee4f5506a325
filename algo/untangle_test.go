package algo_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/metrics"
	"kedge/algo/sample"
)

func foldsOf(t *testing.T, pair sample.Pair, result *algo.Result) float64 {
	t.Helper()
	laying, err := metrics.Lay(newSurface(t, pair.Source), newSurface(t, pair.Target), result.Positions, result.Scale)
	if err != nil {
		t.Fatal(err)
	}
	folds, _ := laying.Summary(nil)
	return folds.Share
}

func tripOf(t *testing.T, pair sample.Pair, result *algo.Result) float64 {
	t.Helper()
	trips, err := metrics.RoundTrips(newSurface(t, pair.Source), newSurface(t, pair.Target), result.Positions, result.Reverse.Positions)
	if err != nil {
		t.Fatal(err)
	}
	return metrics.SummariseTrips(trips).Mean
}

func upperHalf(shape *geom.Shape) *geom.Shape {
	low, high := shape.Bounds()
	half, _ := part(shape, func(v int32) bool { return shape.Points[v].Y > 0.6*low.Y+0.4*high.Y })
	return half
}

func TestTheFinishedMapIsOneMapWithFewFolds(t *testing.T) {
	slow(t)
	pair := posed(figure.Beast)
	landmark := algo.Landmark{Source: 100, Target: pair.Truth[100]}
	options := algo.Options{Landmarks: []algo.Landmark{landmark}, SkipUntangle: true}
	rough := match(t, pair, options)
	options.SkipUntangle = false
	result := match(t, pair, options)
	if before, after := foldsOf(t, pair, rough), foldsOf(t, pair, result); after > before/5 {
		t.Errorf("the share of folds goes from %g to %g", before, after)
	}
	if before, after := tripOf(t, pair, rough), tripOf(t, pair, result); after > 0.8*before {
		t.Errorf("the round trip goes from %g to %g", before, after)
	}
	for v, p := range metrics.Blend(result.Positions, pair.Target.Points) {
		if p.Dist(result.Deformed[v]) > 1e-6 || !slices.Contains(result.Positions[v].Vertices[:], result.Map[v]) {
			t.Fatalf("vertex %d is at %v, laid at %v and matched to %d", v, result.Positions[v], result.Deformed[v], result.Map[v])
		}
	}
	if result.Deformed[landmark.Source].Dist(pair.Target.Points[landmark.Target]) > 1e-9 || result.Reverse.Map[landmark.Target] != landmark.Source {
		t.Error("the landmark has moved")
	}
}

func TestSwappingTheShapesGivesTheReverse(t *testing.T) {
	slow(t)
	for name, c := range map[string]struct {
		pair    sample.Pair
		options algo.Options
	}{
		"remeshed": {remeshed(), algo.Options{Landmarks: []algo.Landmark{{Source: 5, Target: remeshed().Truth[5]}}}},
		"the same": {dragon(), algo.Options{}},
		"mirrored": {withMirroredTarget(remeshed()), algo.Options{Mirror: algo.MirrorAlways}},
		"a part":   {sample.Pair{Source: upperHalf(remeshed().Source), Target: asCloud(remeshed().Target)}, algo.Options{Partial: true}},
	} {
		c.options.KeepSteps = true
		there, back := match(t, c.pair, c.options), match(t, sample.Pair{Source: c.pair.Target, Target: c.pair.Source}, c.options.Swapped())
		for _, r := range []*algo.Result{there, back} {
			last := r.Steps[len(r.Steps)-1]
			if last.Name != "Untangle" || !slices.Equal(last.Map, r.Map) || len(r.Hypotheses[0].Map) != len(r.Map) {
				t.Errorf("%s: the last step, %s, or the hypothesis is not of this map", name, last.Name)
			}
			r.Steps, r.Hypotheses, r.Timings = nil, nil, nil
		}
		got := there.Swapped()
		if math.Abs(got.Scale/back.Scale-1) < 1e-12 {
			got.Scale, got.Reverse.Scale = back.Scale, back.Reverse.Scale
		}
		if !reflect.DeepEqual(got, back) {
			t.Errorf("%s: the match of the swapped shapes is another", name)
		}
	}
}

func TestWhatHasNoCounterpartFollowsItsNeighbours(t *testing.T) {
	slow(t)
	whole := remeshed()
	result := match(t, sample.Pair{Source: whole.Source, Target: upperHalf(whole.Target)}, algo.Options{Partial: true})
	unmatched := 0
	for _, c := range whole.Source.Triangles {
		if result.Map[c[0]] != algo.None {
			continue
		}
		unmatched++
		if before, after := whole.Source.Points[c[0]].Dist(whole.Source.Points[c[1]]), result.Deformed[c[0]].Dist(result.Deformed[c[1]]); !(after < 3*before) {
			t.Fatalf("an edge of %g becomes %g", before, after)
		}
	}
	if unmatched < len(whole.Source.Triangles)/10 {
		t.Errorf("only %d triangles have no counterpart", unmatched)
	}
}

func TestALoosePieceLandsBetweenTheVerticesOfItsCounterpart(t *testing.T) {
	slow(t)
	eye := func(shape *geom.Shape, sphere *geom.Shape) *geom.Shape {
		return joined(shape, moved(sphere, func(p geom.Vec) geom.Vec { return shape.Points[0].AddScaled(0.01*shape.Diagonal(), p) }))
	}
	body := dragon().Source
	pair := sample.Pair{Source: eye(body, shapetest.Sphere(1)), Target: eye(body, shapetest.Resampled(shapetest.Sphere(1)))}
	result := match(t, pair, algo.Options{})
	places := metrics.Blend(result.Positions, pair.Target.Points)
	for v := len(body.Points); v < len(places); v++ {
		if p := pair.Source.Points[v]; int(result.Map[v]) < len(body.Points) || !(places[v].Dist(p) < pair.Target.Points[result.Map[v]].Dist(p)) {
			t.Fatalf("the eye's %v goes to %v, by vertex %d", p, places[v], result.Map[v])
		}
	}
}

func TestAGivenMapIsUntangled(t *testing.T) {
	pair := remeshed()
	source, target := newSurface(t, pair.Source), newSurface(t, pair.Target)
	rough := &algo.Result{Map: slices.Clone(pair.Truth)}
	rough.Map[3] = algo.None
	rough.Positions = metrics.AtVertices(rough.Map)
	back := make([]int32, len(pair.Target.Points))
	for triangle := range back {
		back[triangle] = int32(slices.Index(dragon().Truth, dragon().Target.Triangles[triangle][0]))
	}
	for _, backward := range [][]algo.SurfacePoint{nil, metrics.AtVertices(back)} {
		result, err := algo.Untangle(t.Context(), source, target, rough.Positions, backward, algo.Options{})
		if err != nil {
			t.Fatal(err)
		}
		meanError, _ := score(t, pair, result.Map)
		if folds := foldsOf(t, pair, result); folds > foldsOf(t, pair, rough)/5 || meanError > 2 || result.Map[3] != algo.None || !result.Deformed[3].IsFinite() {
			t.Errorf("folds %g of %g, error %g; the vertex with no counterpart is at %v", folds, foldsOf(t, pair, rough), meanError, result.Deformed[3])
		}
		if (result.Reverse == nil) != (backward == nil) || backward != nil && tripOf(t, pair, result) > 0.005 {
			t.Error("the reverse is missing, or is not the inverse")
		}
	}
	stray := metrics.AtVertices(slices.Repeat([]int32{math.MaxInt32}, len(pair.Truth)))
	for _, bad := range [][]algo.SurfacePoint{nil, stray} {
		if _, err := algo.Untangle(t.Context(), source, target, bad, nil, algo.Options{}); err == nil {
			t.Error("a map that does not fit the shapes is taken")
		}
	}
}

func TestATemplateLaidOnANoisyScanIsSmoother(t *testing.T) {
	slow(t)
	pair, random := posed(figure.Femur), shapetest.Random(1)
	clean := newSurface(t, pair.Target)
	noise := 0.2 * math.Sqrt(clean.Area()/float64(len(pair.Target.Points)))
	for name, scan := range map[string]*geom.Shape{"mesh": {Triangles: pair.Target.Triangles}, "cloud": {}} {
		for v, normal := range clean.Normals() {
			scan.Points = append(scan.Points, pair.Target.Points[v].AddScaled(noise*random.NormFloat64(), normal))
		}
		result := match(t, sample.Pair{Source: pair.Source, Target: scan}, algo.Options{})
		onClean, onScan, normals := metrics.Blend(result.Positions, pair.Target.Points), metrics.Blend(result.Positions, scan.Points), metrics.Blend(result.Positions, clean.Normals())
		laid, raw := 0.0, 0.0
		for v, p := range result.Deformed {
			laid, raw = laid+math.Abs(p.Sub(onClean[v]).Dot(normals[v])), raw+onScan[v].Dist(onClean[v])
		}
		if laid > 0.8*raw {
			t.Errorf("%s: the template keeps %.2f of the noise", name, laid/raw)
		}
	}
}
