package view

import (
	"slices"

	"kedge/algo"
	"kedge/app/session"
)

// A sampling tells how a truth covers the source. Many are known only at some samples or
// landmarks, whose values would be specks if they were shown on those vertices alone.
type sampling struct {
	// known lists the vertices that have a truth.
	known []int32
	// nearest holds, for each vertex, the known one that stands for it, or None. It is nil for a dense truth.
	nearest []int32
}

const (
	// sampleReach is how far a sample's value is shown, as a share of the square root of the area.
	sampleReach = 0.07
	// mostMarkedSamples is the most samples that are marked one by one.
	mostMarkedSamples = 100
)

// sampling needs a truth.
func (v *Viewer) sampling() *sampling {
	truth, source := v.Session.Truth.Map, v.Subjects[session.Source]
	return v.facts.sampling.get(identity(truth), func() *sampling {
		s := &sampling{}
		labels := filled(len(truth), algo.None)
		for vertex, image := range truth {
			if image != algo.None {
				s.known, labels[vertex] = append(s.known, int32(vertex)), int32(vertex)
			}
		}
		if source.isScattered(labels) {
			s.nearest = source.spreadOut(labels)
		}
		return s
	})
}

// isScattered tells labels that are strewn over a shape from ones that fill a region, of
// which only those at its edge have unlabelled neighbours.
func (s *Subject) isScattered(labels []int32) bool {
	labelled, exposed := 0, 0
	for v, label := range labels {
		if label == algo.None {
			continue
		}
		labelled++
		if slices.ContainsFunc(s.neighbours.of(int32(v)), func(w int32) bool { return labels[w] == algo.None }) {
			exposed++
		}
	}
	return exposed > labelled/3
}

// spreadOut returns labels in which each vertex has that of the nearest labelled one within sampleReach.
func (s *Subject) spreadOut(labels []int32) []int32 {
	reach := float32(sampleReach * s.unit() * s.scale)
	origins, gaps := filled(len(labels), algo.None), filled(len(labels), reach*reach)
	var queue []int32
	for v, label := range labels {
		if label != algo.None {
			origins[v], gaps[v], queue = int32(v), 0, append(queue, int32(v))
		}
	}
	// Going along edges keeps a label off another limb, and straight distances keep its patch round.
	for ; len(queue) > 0; queue = queue[1:] {
		origin := origins[queue[0]]
		for _, w := range s.neighbours.of(queue[0]) {
			if gap := s.body.Positions[w].Sub(s.body.Positions[origin]).LenSqr(); gap < gaps[w] {
				origins[w], gaps[w], queue = origin, gap, append(queue, w)
			}
		}
	}
	for v, origin := range origins {
		if origin != algo.None {
			origins[v] = labels[origin]
		}
	}
	return origins
}

// spread gives each vertex the value of the sample that stands for it.
func spread[T any](s *sampling, values []T) []T {
	spread := slices.Clone(values)
	for v, sample := range s.nearest {
		if sample != algo.None {
			spread[v] = values[sample]
		}
	}
	return spread
}
