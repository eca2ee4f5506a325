package atlas_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/sample"
)

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("builds a whole atlas")
	}
}

// turning returns a turn of a head at rest about its middle.
func turning(axis geom.Vec, angle float64) func(geom.Vec) geom.Vec {
	middle := geom.Vec{Y: 1.6}
	return func(p geom.Vec) geom.Vec {
		p = p.Sub(middle)
		along := axis.Scale(axis.Dot(p))
		return middle.Add(along).AddScaled(math.Cos(angle), p.Sub(along)).AddScaled(math.Sin(angle), axis.Cross(p))
	}
}

func TestAThirdOfTheMapsSpoiledAreFoundAndMended(t *testing.T) {
	skipIfShort(t)
	all := heads()
	isSpoiled := func(from, to int) bool { return (from+to)%3 == 0 }
	o := &oracle{all: all, spoil: func(from, to int) (there, back func(geom.Vec) geom.Vec) {
		if !isSpoiled(from, to) {
			return nil, nil
		}
		random := rand.New(rand.NewPCG(uint64(from), uint64(to)))
		if random.IntN(4) == 0 { // the commonest wrong map of all: left for right
			flip := func(p geom.Vec) geom.Vec { return geom.Vec{X: -p.X, Y: p.Y, Z: p.Z} }
			return flip, flip
		}
		axis, angle := geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Unit(), 0.8+2*random.Float64()
		return turning(axis, angle), turning(axis, -angle)
	}}
	a := o.build(t, atlas.Options{})
	checkWhole(t, a, all, 0.015)

	spoiled := 0
	for _, pair := range o.asked {
		if isSpoiled(pair[0], pair[1]) {
			spoiled++
		}
	}
	if 10*spoiled < 3*len(o.asked) || len(o.asked) > 5*len(all) {
		t.Errorf("%d of %d matches were spoiled, want a third of at most five for each shape", spoiled, len(o.asked))
	}
	for k, fit := range a.Fits {
		for _, way := range fit.Ways {
			via := slices.IndexFunc(all, func(s sample.Specimen) bool { return s.Name == way.Via })
			if way.IsRejected != isSpoiled(via, k) {
				t.Errorf("the way to %s by %s: rejected %v, spoiled %v", all[k].Name, way.Via, way.IsRejected, isSpoiled(via, k))
			}
		}
	}
}

func TestNeitherOrderNorCoresChangeTheAtlas(t *testing.T) {
	atlas.SmallCore(t, 3)
	all := heads()[:4]
	first := (&oracle{all: all}).build(t, atlas.Options{})
	checkWhole(t, first, all, 0.01)
	reversed := slices.Clone(all)
	slices.Reverse(reversed)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second := (&oracle{all: reversed}).build(t, atlas.Options{})
	for k := range all {
		if !slices.Equal(first.Fits[k].Points, second.Fits[len(all)-1-k].Points) {
			t.Errorf("the mesh lies otherwise on %s", all[k].Name)
		}
	}
}

func TestLandmarksHardlyDependOnTheTemplate(t *testing.T) {
	skipIfShort(t)
	all := heads()[:4]
	var landings [2][]atlas.Landing
	for template := range landings {
		a := build(t, all, atlas.Options{Template: &template})
		if a.Template != template || len(a.Mesh.Points) != len(all[template].Shape.Points) {
			t.Fatalf("the template is %d, want %d", a.Template, template)
		}
		checkWhole(t, a, all, 0.015)
		points := make([][]algo.SurfacePoint, len(all[0].Landmarks))
		for k, s := range all[:3] {
			for i, l := range s.Landmarks {
				points[i] = append(points[i], a.Locate(k, []geom.Vec{l.At})...)
			}
		}
		landings[template] = a.Carry(3, points)
	}
	// A head is 100 tall.
	for i, l := range all[3].Landmarks {
		if p, q := landings[0][i], landings[1][i]; p.At.Dist(q.At) > 1.5 || p.At.Dist(l.At) > 3 || p.Confidence < atlas.DoubtfulLandmark {
			t.Errorf("%s lands on %v and on %v, want both near %v", l.Name, p, q, l.At)
		}
	}
}

func TestOneWrongTemplateIsOutvotedAndShowsInTheSpread(t *testing.T) {
	all := heads()[:3]
	a := (&oracle{all: all}).build(t, atlas.Options{})
	at := func(k, landmark int) algo.SurfacePoint {
		return a.Locate(k, []geom.Vec{all[k].Landmarks[landmark].At})[0]
	}
	landings := a.Carry(2, [][]algo.SurfacePoint{{at(0, 0), at(1, 0), at(2, 0)}, {at(0, 0), at(1, 4), at(2, 0)}})
	agreed, disputed := landings[0], landings[1]
	if gap := disputed.At.Dist(all[2].Landmarks[0].At); gap > 2 {
		t.Errorf("the nape, taken for the snout once in three, draws it off by %.1f", gap)
	}
	if agreed.Spread > 2 || disputed.Spread < 30 || agreed.Confidence < atlas.DoubtfulLandmark || disputed.Confidence > 0.2 {
		t.Errorf("agreed %+v, disputed %+v", agreed, disputed)
	}
}

func TestFramesAreMatchedToTheOneBefore(t *testing.T) {
	skipIfShort(t)
	atlas.SmallCore(t, 3)
	o := &oracle{all: sample.Sequence(7)}
	a := o.build(t, atlas.Options{Sequence: true})
	checkWhole(t, a, o.all, 0.01)
	for k := 1; k < len(o.all); k++ {
		if !slices.Contains(a.Core, k) && !slices.Contains(o.asked, [2]int{k - 1, k}) {
			t.Errorf("frame %d was not matched from the one before: %v", k, o.asked)
		}
	}
}

func TestWrongCallsAreRefused(t *testing.T) {
	two := specimensOf(heads()[:2])
	unreadable := atlas.Specimen{Name: "torn", Load: func() (*geom.Shape, error) { return nil, errors.New("torn.off ends early") }}
	for want, call := range map[string]struct {
		specimens []atlas.Specimen
		options   atlas.Options
	}{
		"two shapes or more":          {specimens: two[:1]},
		"outside 0 to 1":              {two, atlas.Options{Template: new(2)}},
		"outside 1 to 2":              {two, atlas.Options{Shard: 3, Shards: 2}},
		"cannot mirror every match":   {two, atlas.Options{Match: algo.Options{Mirror: algo.MirrorAlways}}},
		"belong to one pair":          {two, atlas.Options{Match: algo.Options{Init: []int32{0}}}},
		"torn.off ends early":         {specimens: []atlas.Specimen{two[0], unreadable}},
		"the template cannot be used": {append([]atlas.Specimen{unreadable}, two...), atlas.Options{Template: new(0)}},
	} {
		if _, err := atlas.Build(t.Context(), call.specimens, call.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
