package qap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/work"
)

// probing tunes [Probe].
var probing = struct {
	// A window has the vertices within rings edges of its centre, and is tried on those within shifts edges of its image.
	rings, shifts int
	// broken is the misfit of an edge that maps to none.
	broken float64
	// A window locks if its least misfit is below the share lead of the next.
	lead float64
}{rings: 3, shifts: 2, broken: 0.5, lead: 0.72}

// lock is where a window fits best.
type lock struct {
	// pairs are the centre and its neighbours, with their images.
	pairs [][2]int32
	// misfit is that of this place, and next that of the second best.
	misfit, next float64
}

// Probe takes an alignment, as a map and the source's places in the target's space, and returns the
// patches round some centres that it lays vertex on vertex, best first. The alignment may be a row or
// two off, so each patch is tried at every vertex nearby, and one place must fit clearly best.
// None does between separately meshed shapes, nor on a regular lattice.
func Probe(ctx context.Context, source, target *surface.Sheet, centres, mapping []int32, placed []geom.Vec) (patches [][][2]int32) {
	locks := make([]lock, len(centres))
	work.EachWith(ctx, len(centres), 8, func() func(int) {
		here, there := geodesic.NewRings(&source.Graph.Pattern), geodesic.NewRings(&target.Graph.Pattern)
		return func(k int) {
			if mapping[centres[k]] < 0 {
				return
			}
			w, best := newWindow(source, here.Around(probing.rings, centres[k])), lock{misfit: math.Inf(1), next: math.Inf(1)}
			for _, image := range there.Around(probing.shifts, mapping[centres[k]]) {
				misfit := w.lay(target, placed, image, min(best.next, best.misfit/probing.lead))
				if misfit >= best.misfit {
					best.next = min(best.next, misfit)
					continue
				}
				best = lock{misfit: misfit, next: best.misfit}
				for n := range 1 + len(source.Graph.Row(centres[k])) {
					best.pairs = append(best.pairs, [2]int32{w.vertices[n], w.images[n]})
				}
			}
			locks[k] = best
		}
	})
	locks = slices.DeleteFunc(locks, func(l lock) bool { return l.misfit >= probing.lead*l.next })
	slices.SortStableFunc(locks, func(a, b lock) int { return cmp.Compare(a.misfit, b.misfit) })
	for _, l := range locks {
		patches = append(patches, l.pairs)
	}
	return patches
}

// window is a few rings of source vertices, the centre first.
type window struct {
	vertices, images []int32
	// edges lead from each vertex to those before it.
	edges [][]windowEdge
	count float64
	// shifts lead from where the alignment has each vertex to its image.
	shifts []geom.Vec
}

type windowEdge struct {
	to     int
	length float64
}

func newWindow(source *surface.Sheet, vertices []int32) window {
	n := len(vertices)
	w := window{vertices: vertices, images: make([]int32, n), edges: make([][]windowEdge, n), shifts: make([]geom.Vec, n)}
	for k, v := range vertices {
		for to, earlier := range vertices[:k] {
			if slices.Contains(source.Graph.Row(v), earlier) {
				w.edges[k], w.count = append(w.edges[k], windowEdge{to, source.Points[v].Dist(source.Points[earlier]) + 1e-12}), w.count+1
			}
		}
	}
	return w
}

// lay puts the centre on an image and every other vertex on its nearest, and returns the mean over the
// edges of how differently their ends have moved. It gives up once that is above a bound.
func (w *window) lay(target *surface.Sheet, placed []geom.Vec, image int32, bound float64) (misfit float64) {
	var drift geom.Vec
	for k, v := range w.vertices {
		if k > 0 {
			image = target.DescendFacing(w.images[w.edges[k][0].to], placed[v].AddScaled(1/float64(k), drift), geom.Vec{}, 0)
		}
		w.images[k], w.shifts[k] = image, target.Points[image].Sub(placed[v])
		drift = drift.Add(w.shifts[k])
		for _, e := range w.edges[k] {
			misfit += min(1, w.shifts[k].Dist(w.shifts[e.to])/e.length) / w.count
			if !slices.Contains(target.Graph.Row(image), w.images[e.to]) {
				misfit += probing.broken / w.count
			}
		}
		if misfit > bound {
			return math.Inf(1)
		}
	}
	return misfit
}
