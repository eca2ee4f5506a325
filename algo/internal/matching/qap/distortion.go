package qap

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// reachPerRing2, times the square of the ring, is a meter's usual Reach: about four times the ring's vertices.
const reachPerRing2 = 16

// mostKept bounds the vertices, times the square of the ring, whose distances a meter keeps: about 40 MB.
const mostKept = 1 << 20

// measure sets the distortion of each of the vertices to the paper's local distortion: the
// mass-weighted mean, over the vertices within ring edges, of the change in geodesic distance,
// divided by that neighbourhood's radius. It is NaN where v or all its neighbours are unmatched.
func (m *DistortionMeter) measure(ctx context.Context, mapping, vertices []int32) {
	source, target, ring, reach, out := m.source, m.target, m.ring, m.Reach, m.distortion
	work.EachWith(ctx, len(vertices), 256, func() func(int) {
		rings := geodesic.NewRings(&source.Graph.Pattern)
		here, there := newRuler(source, reach), newRuler(target, reach)
		var images []int32
		return func(i int) {
			v := vertices[i]
			out[v], images = float32(math.NaN()), images[:0]
			if mapping[v] < 0 {
				return
			}
			near := rings.Around(ring, v)[1:]
			for _, w := range near {
				if mapping[w] >= 0 {
					images = append(images, mapping[w])
				}
			}
			before, after := m.sourceDistances(here, v, near), there.measure(mapping[v], images)
			var sum, mass, radius float64
			for k, w := range near {
				if mapping[w] >= 0 {
					sum += source.Mass[w] * math.Abs(before[k]-after[0])
					mass, radius, after = mass+source.Mass[w], max(radius, before[k]), after[1:]
				}
			}
			if radius > 0 {
				out[v] = float32(sum / mass / radius)
			}
		}
	})
}

// sourceDistances returns those from a vertex to its ring, which no map changes.
func (m *DistortionMeter) sourceDistances(r *ruler, v int32, ring []int32) []float64 {
	if m.kept == nil {
		return r.measure(v, ring)
	}
	if m.kept[v] == nil {
		m.kept[v] = slices.Clone(r.measure(v, ring))
	}
	return m.kept[v]
}

// DistortionMeter measures a series of maps, each only where it differs from the one before.
type DistortionMeter struct {
	// Reach is the number of vertices after which a search gives up, and takes the chord for those farther off.
	Reach int

	source, target *surface.Sheet
	ring           int
	rings          *geodesic.Rings
	mapping        []int32
	distortion     []float32
	// kept has the source's distances round each vertex that has been measured, or is nil if they would be too many.
	kept [][]float64
}

// NewDistortionMeter returns a meter of the local distortion over the given ring.
func NewDistortionMeter(source, target *surface.Sheet, ring int) *DistortionMeter {
	n := source.Len()
	m := &DistortionMeter{
		Reach: reachPerRing2 * ring * ring, source: source, target: target, ring: ring, rings: geodesic.NewRings(&source.Graph.Pattern),
		mapping: linalg.Filled(n, int32(-1)), distortion: linalg.Filled(n, float32(math.NaN())),
	}
	if n*ring*ring <= mostKept {
		m.kept = make([][]float64, n)
	}
	return m
}

// Measure returns the distortion of every vertex, valid until the next call.
func (m *DistortionMeter) Measure(ctx context.Context, mapping []int32) []float32 {
	var changed []int32
	for v, image := range mapping {
		if image != m.mapping[v] {
			changed, m.mapping[v] = append(changed, int32(v)), image
		}
	}
	m.measure(ctx, mapping, m.rings.Around(m.ring, changed...))
	return m.distortion
}

// ruler measures from one vertex to a few that are expected to be near.
type ruler struct {
	sheet     *surface.Sheet
	search    *geodesic.Search
	reach     int
	wanted    []bool
	distances []float64
}

func newRuler(sheet *surface.Sheet, reach int) *ruler {
	return &ruler{sheet: sheet, search: geodesic.NewSearch(sheet.Graph), reach: reach, wanted: make([]bool, sheet.Len())}
}

func (r *ruler) measure(from int32, to []int32) []float64 {
	missing := 0
	for _, v := range to {
		if !r.wanted[v] {
			r.wanted[v], missing = true, missing+1
		}
	}
	r.search.Start(from)
	var front float32
	for visited := 0; missing > 0 && visited < r.reach; visited++ {
		v := r.search.Next()
		if v < 0 {
			break
		}
		front = r.search.Distance[v]
		if r.wanted[v] {
			r.wanted[v], missing = false, missing-1
		}
	}
	r.distances = r.distances[:0]
	for _, v := range to {
		d := float64(r.search.Distance[v])
		if d > float64(front) {
			d = max(float64(front), r.sheet.Points[from].Dist(r.sheet.Points[v]))
		}
		r.wanted[v], r.distances = false, append(r.distances, d)
	}
	return r.distances
}

// KeepsOrientation reports whether a map takes the neighbours of v round its image in the
// same sense. Distances cannot tell a mirrored map from a true one.
func KeepsOrientation(source, target *surface.Sheet, mapping []int32, v int32) bool {
	var moments linalg.Mat3
	image := mapping[v]
	for _, w := range source.Graph.Row(v) {
		if mapping[w] >= 0 {
			moments.AddOuter(1, target.Points[mapping[w]].Sub(target.Points[image]).Unit(), source.Points[w].Sub(source.Points[v]).Unit())
		}
	}
	x, y := linalg.Tangents(source.Normals[v])
	return moments.Apply(x).Cross(moments.Apply(y)).Dot(target.Normals[image]) > 0
}
