package align

import (
	"math"
	"slices"
)

// comparing tunes the comparison of distances along the two shapes.
var comparing = struct {
	// Paths count between shortest and longest coarse steps. Shorter ones are mostly rounding, and longer ones go round cuts.
	shortest, longest float64
	// origins is the number of nodes from which they start.
	origins int
}{shortest: 2.5, longest: 10, origins: 64}

// logRatios lists, for some paths between matched nodes of a coarse alignment, the logarithm of the image's length over the path's.
func (a *Alignment) logRatios() (ratios []float64) {
	if a.Pair.TargetLeads() {
		ratios = a.Swapped().logRatios()
		for k := range ratios {
			ratios[k] = -ratios[k]
		}
		return ratios
	}
	d, from, to := a.Forward, a.Pair.Source.Table, a.Pair.Target.Table
	for i := range int32(min(comparing.origins, from.Nodes)) {
		for j, distance := range from.From(i) {
			steps := float64(distance) / d.Level.Step
			if d.Trust[i] > 0 && d.Trust[j] > 0 && steps > comparing.shortest && steps < comparing.longest {
				ratios = append(ratios, math.Log(max(float64(to.Distance(d.Match[i], d.Match[j])), d.Level.Step)/float64(distance)))
			}
		}
	}
	return ratios
}

// SizeRatio returns how much larger the target is than the source, where a coarse alignment lays them together.
func (a *Alignment) SizeRatio() float64 {
	ratios := append(a.logRatios(), 0)
	slices.Sort(ratios)
	return math.Exp(ratios[len(ratios)/2])
}

// Gap returns the mean distance between where two coarse alignments send the nodes that either matches.
func (a *Alignment) Gap(b *Alignment) float64 {
	if a.Pair.TargetLeads() {
		a, b = a.Swapped(), b.Swapped()
	}
	sum, count := 0.0, 0.0
	for i, image := range a.Forward.Match {
		if a.Forward.Trust[i] > 0 || b.Forward.Trust[i] > 0 {
			sum += float64(a.Pair.Target.Table.Distance(image, b.Forward.Match[i]))
			count++
		}
	}
	return sum / max(count, 1)
}
