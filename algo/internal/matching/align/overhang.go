package align

import (
	"slices"

	"kedge/algo/internal/numeric/geodesic"
)

// overhang bounds the round trip of a node that has a counterpart, in steps between nodes.
// Lower bounds shrink the overlap.
var overhang = struct {
	// atRim holds where the match is on the other shape's rim.
	atRim float64
	// anywhere holds elsewhere, but is never less than the length leastAnywhere.
	anywhere, leastAnywhere float64
	// final decides in the finished map, where a missing answer costs more than a loose one.
	final float64
}{atRim: 0.35, anywhere: 1.5, leastAnywhere: 0.035, final: 1.3}

// RoundTrip returns how far from a node one ends after going to the other shape and back.
func (d *Deformation) RoundTrip(other *Deformation, i int32) float64 {
	j := d.Match[i]
	return d.Level.Points[other.Match[j]].Add(other.Offset[j]).Add(other.Rotation[j].Apply(d.Offset[i])).Dist(d.Level.Points[i])
}

// distrustOverhang finds the nodes that the other shape lacks: the way back from their
// match leads somewhere else.
func (d *Deformation) distrustOverhang(other *Deformation) {
	near, far := overhang.atRim*d.Level.Step, max(overhang.leastAnywhere, overhang.anywhere*d.Level.Step)
	for i, j := range d.Match {
		d.Trust[i] = 1
		trip := d.RoundTrip(other, int32(i))
		if trip > far || trip > near && other.Level.Rim[j] {
			d.Trust[i] = 0
		}
	}
}

// Overhang marks the nodes that have no counterpart. Nodes in a fold are distrusted too, but unlike
// an overhang their region does not reach to the other shape's rim.
func (d *Deformation) Overhang(other *Deformation) []bool {
	regions := geodesic.NewSets(d.Level.Len())
	beyond := func(i int32) bool {
		return d.Trust[i] == 0 && d.RoundTrip(other, i) > overhang.final*d.Level.Step
	}
	for i := range int32(d.Level.Len()) {
		for _, j := range d.Level.Graph.Row(i) {
			if beyond(i) && beyond(j) {
				regions.Join(i, j)
			}
		}
	}
	marks := make([]bool, d.Level.Len())
	for _, region := range regions.Members() {
		if beyond(region[0]) && slices.ContainsFunc(region, func(i int32) bool { return other.Level.Rim[d.Match[i]] }) {
			for _, i := range region {
				marks[i] = true
			}
		}
	}
	return marks
}

// MutualMatches returns the source's matches from which the way back ends within a step, and -1 for the rest.
func (a *Alignment) MutualMatches() []int32 {
	matches := a.Forward.TrustedMatches()
	for i := range matches {
		if a.Forward.RoundTrip(a.Backward, int32(i)) > a.Forward.Level.Step {
			matches[i] = -1
		}
	}
	return matches
}

// TrustedPairs lists the pairs of a source and a target vertex at the source's trusted nodes.
func (a *Alignment) TrustedPairs() (pairs [][2]int32) {
	to := a.Pair.Target.Surface
	for i, j := range a.Forward.TrustedMatches() {
		if j >= 0 {
			pairs = append(pairs, [2]int32{a.Forward.Level.Vertices[i], to.Descend(a.Backward.Level.Vertices[j], a.Forward.Placed[i])})
		}
	}
	return pairs
}
