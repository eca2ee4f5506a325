package align

import (
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// pin holds the point at an offset from a node to a place on the other shape.
type pin struct {
	node         int32
	offset, goal geom.Vec
	// stiffness is relative to that of an edge.
	stiffness float64
}

// pinsOf returns a pin for each node that has pairs in its cell: that of the vertex nearest to it.
func (d *Deformation) pinsOf(pair Pair, pairs [][2]int32) (pins []pin) {
	place := linalg.Filled(d.Level.Len(), -1)
	for _, pinned := range pairs {
		node := d.Level.Cell[pinned[0]]
		p := pin{node, pair.Source.Surface.Points[pinned[0]].Sub(d.Level.Points[node]), pair.Target.Surface.Points[pinned[1]], tuning.pinStiffness}
		if place[node] < 0 {
			place[node], pins = len(pins), append(pins, p)
		} else if p.offset.Len() < pins[place[node]].offset.Len() {
			pins[place[node]] = p
		}
	}
	return pins
}

// holdings returns the pins, and the hints that the deformation is near, at the stiffness of their nodes' pull.
func (d *Deformation) holdings() []pin {
	held := slices.Clip(d.pins)
	for _, hint := range d.hints {
		if d.Placed[hint.node].Add(d.moved(hint.node, hint.offset)).Dist(hint.goal) < tuning.hintReach {
			hint.stiffness = tuning.hintPull * d.pull[hint.node]
			held = append(held, hint)
		}
	}
	return held
}
