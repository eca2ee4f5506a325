package surface

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/clutter"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
)

func (s *Sifted) siftCloud(ctx context.Context, settings Settings) {
	points := s.shape.Points
	var usable []int32
	for v, p := range points {
		if !p.IsFinite() {
			s.Report.UnusedVertices++
		} else if !s.Aside[v] {
			usable = append(usable, int32(v))
		}
	}
	s.welded = linalg.Iota(len(points))
	places := linalg.Gather(points, usable)
	for i, first := range repair.Coincident(ctx, places, 1e-7*typicalSpan(places)) {
		s.welded[usable[i]] = usable[first]
		if int(first) == i {
			s.kept = append(s.kept, usable[i])
		}
	}
	s.Report.DuplicateVertices = len(usable) - len(s.kept)
	if settings.KeepClutter {
		return
	}
	s.dropStrays(ctx)
	for range mostTables {
		table := clutter.FindTable(ctx, evenSamples(linalg.Gather(points, s.kept)))
		if table == nil || table.IsSlab { // in a cloud, a slab cannot be told from the object's own base
			break
		}
		s.Report.TableVertices += s.drop(func(k int) bool { return table.Holds(points[s.kept[k]]) })
		s.dropStrays(ctx) // a rough table leaves some behind
	}
	for v, first := range s.welded {
		s.Aside[v] = s.Aside[v] || s.Aside[first]
	}
}

// nearStray is the share of a cloud's typical span within which a stray point follows the surface next
// to it, as the tip of a whisker should. Farther ones have no counterpart.
const nearStray = 0.06

func (s *Sifted) dropStrays(ctx context.Context) {
	points, before := s.shape.Points, s.kept
	stray := clutter.Strays(ctx, linalg.Gather(points, before))
	if !slices.Contains(stray, true) || !slices.Contains(stray, false) {
		return
	}
	s.Report.StrayPoints += s.drop(func(k int) bool { return stray[k] })
	tree, near := spatial.NewTree(ctx, linalg.Gather(points, s.kept)), nearStray*typicalSpan(evenSamples(linalg.Gather(points, s.kept)))
	for k, v := range before {
		if stray[k] && tree.Closest(points[v]).Dist2 < near*near {
			s.Aside[v] = false
		}
	}
}

// drop sets aside some of the kept points, named by their places in that list, and returns how many they were.
func (s *Sifted) drop(isClutter func(k int) bool) int {
	var rest []int32
	for k, v := range s.kept {
		if isClutter(k) {
			s.Aside[v] = true
		} else {
			rest = append(rest, v)
		}
	}
	dropped := len(s.kept) - len(rest)
	s.kept = rest
	return dropped
}

// evenSamples picks among points by their distance from the centre, so that their order does not matter.
func evenSamples(points []geom.Vec) (samples []geom.Vec) {
	var centre geom.Vec
	for _, p := range points {
		centre = centre.AddScaled(1/float64(len(points)), p)
	}
	slices.SortFunc(points, func(p, q geom.Vec) int { return cmp.Compare(p.Dist2(centre), q.Dist2(centre)) })
	count := min(sampleCount, len(points))
	for k := range count {
		samples = append(samples, points[k*len(points)/count])
	}
	return samples
}

// typicalSpan returns the median distance between some of the points, which a stray one does not change.
func typicalSpan(points []geom.Vec) float64 {
	var spans []float64
	for k := 0; k < len(points); k += len(points)/1000 + 1 {
		spans = append(spans, points[k].Dist(points[(k+len(points)/2)%len(points)]))
	}
	slices.Sort(spans)
	return cmp.Or(spans[len(spans)/2], spans[len(spans)-1], 1)
}
