package atlas_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/algo/sample"
	"kedge/algo/transfer"
)

var heads = sync.OnceValue(func() []sample.Specimen { return sample.Collection(15) })

func specimensOf(all []sample.Specimen) (specimens []atlas.Specimen) {
	for _, s := range all {
		specimens = append(specimens, atlas.Specimen{Name: s.Name, Key: s.Name, Load: func() (*geom.Shape, error) { return s.Shape, nil }})
	}
	return specimens
}

// oracle stands in for the matcher with the true maps, which take no time.
type oracle struct {
	all []sample.Specimen
	// spoil may be nil. It returns how the map between two specimens moves the shape at rest and moves it back, or nil for the truth.
	spoil func(from, to int) (there, back func(geom.Vec) geom.Vec)

	mutex sync.Mutex
	asked [][2]int
}

func (o *oracle) match(_ context.Context, source, target *algo.Surface, _ algo.Options) (*algo.Result, error) {
	find := func(surface *algo.Surface) int {
		return slices.IndexFunc(o.all, func(s sample.Specimen) bool { return s.Shape.Points[0] == surface.Shape().Points[0] })
	}
	from, to := find(source), find(target)
	o.mutex.Lock()
	o.asked = append(o.asked, [2]int{from, to})
	o.mutex.Unlock()
	var there, back func(geom.Vec) geom.Vec
	if o.spoil != nil {
		there, back = o.spoil(from, to)
	}
	scale := math.Sqrt(target.Area() / source.Area())
	result := trueMap(o.all[from], o.all[to], there, scale)
	result.Reverse = trueMap(o.all[to], o.all[from], back, 1/scale)
	return result, nil
}

func trueMap(from, to sample.Specimen, move func(geom.Vec) geom.Vec, scale float64) *algo.Result {
	locator := transfer.NewLocator(&geom.Shape{Points: to.Rest, Triangles: to.Shape.Triangles})
	r := &algo.Result{Scale: scale, OverallConfidence: 1}
	for _, p := range from.Rest {
		if move != nil {
			p = move(p)
		}
		point, _ := locator.Closest(p)
		r.Positions, r.Map, r.Confidence = append(r.Positions, point), append(r.Map, transfer.NearestVertex(point)), append(r.Confidence, 1)
	}
	r.Deformed = metrics.Blend(r.Positions, to.Shape.Points)
	return r
}

func (o *oracle) build(t *testing.T, options atlas.Options) *atlas.Atlas {
	t.Helper()
	options.Matcher = o.match
	return build(t, o.all, options)
}

func build(t *testing.T, all []sample.Specimen, options atlas.Options) *atlas.Atlas {
	t.Helper()
	a, err := atlas.Build(t.Context(), specimensOf(all), options)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// errorOn returns the mean distance, over the root of the area, between the mesh on a specimen and where it belongs.
func errorOn(a *atlas.Atlas, all []sample.Specimen, k int) float64 {
	truth, sum, count := trueMap(all[a.Template], all[k], nil, 1).Deformed, 0.0, 0.0
	for v, p := range a.Fits[k].Points {
		if p.IsFinite() {
			sum, count = sum+p.Dist(truth[v]), count+1
		}
	}
	return sum / count / a.Fits[k].Size
}

func checkWhole(t *testing.T, a *atlas.Atlas, all []sample.Specimen, mostError float64) {
	t.Helper()
	for k, s := range all {
		if fit := a.Fits[k]; fit.Status != atlas.Whole {
			t.Errorf("%s is %s: %s", s.Name, fit.Status, fit.Reason)
		} else if e := errorOn(a, all, k); !(e < mostError) {
			t.Errorf("%s has an error of %.4f, want under %g", s.Name, e, mostError)
		}
	}
}

// memory is a store.
type memory struct {
	mutex   sync.Mutex
	records map[string][]byte
}

func newMemory() *memory { return &memory{records: map[string][]byte{}} }

func (m *memory) Load(key string) []byte {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.records[key]
}

func (m *memory) Save(key string, record []byte) error {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.records[key] = record
	return nil
}
