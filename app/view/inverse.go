package view

import (
	"math"
	"slices"

	"kedge/algo"
	"kedge/app/session"
)

// inverse is a step's map as the target sees it.
type inverse struct {
	// hits counts the source vertices that land on each target vertex.
	hits []int32
	// sources holds one that lands on or near it, an anchor if possible, or None where the target is unmatched.
	sources []int32
}

// inverse needs a step.
func (v *Viewer) inverse() *inverse {
	return v.facts.inverse.get(v.stepKey(), func() *inverse {
		step, target := v.Step(), v.Subjects[session.Target]
		inv := &inverse{hits: make([]int32, target.size()), sources: filled(target.size(), algo.None)}
		for s, t := range step.Map {
			if t == algo.None {
				continue
			}
			inv.hits[t]++
			if inv.hits[t] == 1 || step.Anchors != nil && step.Anchors[s] {
				inv.sources[t] = int32(s)
			}
		}
		if reverse := v.reverse(); reverse != nil {
			for t, s := range reverse.Map {
				if s != algo.None && step.Map[s] != algo.None {
					inv.sources[t] = s
				}
			}
		}
		if final := v.final(); final != nil && final.Covered != nil {
			target.neighbours.flood(inv.sources, target.size())
			for t, covered := range final.Covered {
				if !covered && inv.hits[t] == 0 {
					inv.sources[t] = algo.None
				}
			}
			return inv
		}
		rings := ringsBetween(target.size(), len(step.Map))
		// Where only a part is matched, the colour stays within its outline.
		switch {
		case v.isPlacing() && v.leavesNoGaps():
		case v.isPlacing() || v.options().Partial:
			target.neighbours.fillGaps(inv.sources, rings)
		default:
			target.neighbours.flood(inv.sources, rings+1)
		}
		return inv
	})
}

// leavesNoGaps reports whether the step on show takes neighbours to neighbours, as between shapes that
// share their vertices. A gap on the target is then one on the source too, and is not to be filled.
func (v *Viewer) leavesNoGaps() bool {
	const mostApart = 0.2
	mapping, source, target := v.Step().Map, &v.Subjects[session.Source].neighbours, &v.Subjects[session.Target].neighbours
	edges, apart := 0.0, 0.0
	for s, t := range mapping {
		for _, w := range source.of(int32(s)) {
			if t != algo.None && mapping[w] != algo.None && mapping[w] != t {
				if edges++; !slices.Contains(target.of(t), mapping[w]) {
					apart++
				}
			}
		}
	}
	return apart <= mostApart*edges
}

// ringsBetween returns the rings of target vertices that may lie between those that are hit: more for a coarser source.
func ringsBetween(targets, sources int) int {
	return 1 + int(math.Sqrt(float64(targets)/float64(sources)))
}

// sourcesOf returns, for each target vertex, a source vertex that lands on it, or None.
func sourcesOf(mapping []int32, targets int) []int32 {
	sources := filled(targets, algo.None)
	for s, t := range mapping {
		if t != algo.None {
			sources[t] = int32(s)
		}
	}
	return sources
}

// Counterpart returns the vertex of the other shape that the step on show pairs with one.
func (v *Viewer) Counterpart(of Vertex) (Vertex, bool) {
	other := Vertex{Side: of.Side.Other(), Index: algo.None}
	switch step := v.Step(); {
	case step == nil:
	case of.Side == session.Source:
		other.Index = step.Map[of.Index]
	default:
		other.Index = v.inverse().sources[of.Index]
	}
	return other, other.Index != algo.None
}

// ends returns a vertex and its counterpart by side, with None for what is missing.
func (v *Viewer) ends(of Vertex) (ends [2]int32) {
	other, _ := v.Counterpart(of)
	ends[of.Side], ends[other.Side] = of.Index, other.Index
	return ends
}
