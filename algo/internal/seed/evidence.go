package seed

import (
	"math"

	"kedge/algo/internal/align"
	"kedge/algo/internal/proxy"
)

// Evidence is what speaks against an alignment. Each figure is a mean over the overlap.
type Evidence struct {
	Geodesic, Strain, Bend, Misfit, Trip, Normal float64
	Features                                     [proxy.FeatureCount]float64
	Overlap, Guess                               float64
}

// Cost multiplies the kinds of evidence, so that none needs a unit.
func (e Evidence) Cost() float64 {
	return e.Geodesic * e.Strain * e.Misfit * e.Features[proxy.Relief] / (e.Overlap * e.Overlap)
}

// Weigh measures an alignment on any level.
func Weigh(a *align.Alignment) (e Evidence) {
	total := 1e-12
	for _, view := range []*align.Alignment{a, a.Swapped()} {
		s, other := view.Forward, view.Backward
		from, to := view.Pair.Source, view.Pair.Target
		images := make([]int32, from.Table.Nodes)
		for i := range images {
			images[i] = to.Coarse.CellOf(other.Level, s.Match[i])
		}
		for node, j := range s.Match {
			i, weight := int32(node), s.Level.Mass[node]*s.Trust[node]
			if weight == 0 {
				continue
			}
			total += weight
			e.Strain += weight * math.Sqrt(s.Strain(i))
			e.Misfit += weight * math.Sqrt(float64(s.Misfit[i]))
			e.Trip += weight * s.RoundTrip(other, i)
			e.Normal += weight * s.Turn[i].Apply(s.Level.Normals[i]).Dist(other.Level.Normals[j])
			for _, k := range s.Level.Graph.Row(i) {
				e.Bend += weight * math.Sqrt(max(0, 3-s.Turn[i].Dot(&s.Turn[k]))) / 6
			}
			for c, x := range s.Level.Features.Row(node) {
				e.Features[c] += weight * math.Abs(float64(x-other.Level.Features.Row(int(j))[c]))
			}
			if node < len(images) {
				sum, count := 0.0, 1e-9
				for k := range int32(min(len(images), 100)) {
					if s.Trust[k] > 0 {
						d := from.Table.Distance(i, k)
						sum, count = sum+math.Abs(float64(d-to.Table.Distance(images[i], images[k])))/float64(0.2+d), count+1
					}
				}
				e.Geodesic += weight * sum / count * float64(s.Level.Len()) / float64(len(images))
			}
		}
	}
	for _, x := range []*float64{&e.Geodesic, &e.Strain, &e.Bend, &e.Misfit, &e.Trip, &e.Normal, &e.Features[0], &e.Features[1], &e.Features[2], &e.Features[3]} {
		*x = *x/total + 1e-6
	}
	e.Overlap = min(1, total/2/min(a.Pair.Source.Surface.Area, a.Pair.Target.Surface.Area))
	return e
}
