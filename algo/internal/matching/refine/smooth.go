package refine

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/untangle"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Tangle is a map that is to be untangled.
type Tangle struct {
	Dense
	// Anchors, unless it is nil, and Landmarks are the matches that stay put.
	Anchors   []int32
	Landmarks [][2]int32
	// Hints are the pairs of a given map. One stays the vertex's match if the vertex ends near it.
	Hints [][2]int32
}

// Untangled is a map whose Placed are its Places. A vertex with no counterpart has followed its neighbours.
type Untangled struct {
	Dense
	// FoldsBefore and Folds count the triangles that were, and that still are, face down or crushed.
	FoldsBefore, Folds int
}

// Untangle untangles a map from source to target.
func Untangle(ctx context.Context, source, target *untangle.Mesh, t Tangle) Untangled {
	start := t.start(ctx, target)
	return t.finish(ctx, source, target, start, untangle.OneWay(ctx, source, target, start))
}

// UntangleBoth untangles a map and its reverse together.
func UntangleBoth(ctx context.Context, source, target *untangle.Mesh, forward, backward Tangle) (there, back Untangled) {
	from, to := forward.start(ctx, target), backward.start(ctx, source)
	f, b := untangle.BothWays(ctx, source, target, from, to)
	return forward.finish(ctx, source, target, from, f), backward.finish(ctx, target, source, to, b)
}

// Matched marks the vertices that have a counterpart.
func (d Dense) Matched() []bool {
	matched := make([]bool, len(d.Map))
	for v, image := range d.Map {
		matched[v] = image >= 0
	}
	return matched
}

// Place returns the point of the target that a vertex lands on. Unless the map is untangled, that is the
// nearest on the triangles at its match.
func (d Dense) Place(target *surface.Surface, v int32) (p untangle.Place) {
	switch {
	case d.Places != nil:
		return d.Places[v]
	case d.Map[v] < 0:
		return untangle.Nowhere
	}
	p.Triangle, p.Weights = target.Project(d.Map[v], d.Placed[v])
	return p
}

// held returns the matches that stay put, as a map.
func (t Tangle) held() []int32 {
	held := linalg.Filled(len(t.Map), int32(-1))
	copy(held, t.Anchors)
	for _, l := range t.Landmarks {
		held[l[0]] = l[1]
	}
	return held
}

// Connected returns a tangle that floats near the target with its neighbours landed on one sheet of it.
func (t Tangle) Connected(ctx context.Context, source, target *untangle.Mesh) Tangle {
	if source.IsCloud { // its neighbours may lie on different limbs
		return t
	}
	mapping, isHeld := slices.Clone(t.Map), make([]bool, len(t.Map))
	for v, image := range t.held() {
		if image >= 0 {
			mapping[v], isHeld[v] = image, true
		}
	}
	t.Map = untangle.Connected(ctx, source, target, mapping, t.Placed, isHeld)
	return t
}

func (t Tangle) start(ctx context.Context, target *untangle.Mesh) untangle.Start {
	held := t.held()
	start := untangle.Start{Places: make([]untangle.Place, len(held)), IsHeld: make([]bool, len(held))}
	work.Each(ctx, len(held), 4096, func(v int) {
		start.IsHeld[v] = held[v] >= 0
		if start.IsHeld[v] {
			start.Places[v] = target.PlaceOf(held[v])
		} else {
			start.Places[v] = t.Place(target.Surface, int32(v))
		}
	})
	return start
}

func (t Tangle) finish(ctx context.Context, source, target *untangle.Mesh, start untangle.Start, m untangle.Map) Untangled {
	d := Dense{Map: slices.Clone(t.Map), Placed: slices.Clone(t.Placed), Places: m.Places, Seams: m.Seams}
	isTaken := make([]bool, target.Len())
	for v, image := range t.held() {
		if image >= 0 {
			d.Map[v], isTaken[image] = image, t.Anchors != nil
		}
	}
	shift := make([]geom.Vec, len(d.Map))
	var loose []int32
	for v, place := range m.Places {
		work.Tick(ctx, v)
		switch {
		case d.Map[v] < 0:
			loose = append(loose, int32(v))
		case place.Triangle < 0: // a point of a cloud that is in no triangle
			d.Placed[v] = target.Points[d.Map[v]]
		default:
			d.Placed[v] = target.At(place)
			if !start.IsHeld[v] {
				d.Map[v] = nearestCorner(target, place, isTaken)
			}
		}
		shift[v] = d.Placed[v].Sub(t.Placed[v])
	}
	spread(ctx, &source.Sheet, shift, loose)
	for _, v := range loose {
		d.Placed[v] = d.Placed[v].Add(shift[v])
	}
	for _, hint := range t.Hints {
		v, image := hint[0], hint[1]
		if !start.IsHeld[v] && d.Map[v] >= 0 && target.Points[image].Dist(d.Placed[v]) < interpolation.keptHint {
			d.Map[v] = image
		}
	}
	return Untangled{d, m.FoldsBefore, m.Folds}
}

// nearestCorner rounds a place to a vertex. It passes over one that an anchor holds, for another that is not much farther.
func nearestCorner(target *untangle.Mesh, place untangle.Place, isTaken []bool) (best int32) {
	p, nearest := target.At(place), math.Inf(1)
	for _, corner := range target.Triangles[place.Triangle] {
		distance := target.Point(corner).Dist(p)
		if isTaken[corner] {
			distance *= interpolation.detour
		}
		if distance < nearest {
			best, nearest = corner, distance
		}
	}
	return best
}
