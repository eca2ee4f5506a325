package align

import (
	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
)

// Side is one shape's level on its way onto the other's.
type Side struct {
	Level *proxy.Level
	// Placed and Turn are each node's position and rotation in the other shape's space.
	Placed []geom.Vec
	Turn   []linalg.Mat3
	// Match is the other side's nearest node, and Offset leads from it, in its tangent plane, to
	// the nearest point.
	Match  []int32
	Offset []geom.Vec
	// Trust is 0 for a node that lies beyond the other shape's rim, and otherwise 1.
	Trust []float64
	// misfit is the squared distance to the match in the joint embedding.
	misfit []float32

	pins      []pin
	previous  []geom.Vec
	spareTurn []linalg.Mat3
	embedding linalg.Rows
	factor    *linalg.Cholesky
	pull      []float64
	goal      []geom.Vec
	weight    []float64
}

// pin holds the point at an offset from a node to a place on the other shape.
type pin struct {
	node         int32
	offset, goal geom.Vec
	// stiffness is relative to that of an edge.
	stiffness float64
}

func newSide(level *proxy.Level) *Side {
	n := level.Len()
	return &Side{
		Level: level, previous: make([]geom.Vec, n), Placed: make([]geom.Vec, n), Turn: make([]linalg.Mat3, n), spareTurn: make([]linalg.Mat3, n),
		Match: make([]int32, n), Offset: make([]geom.Vec, n), Trust: linalg.Filled(n, 1.0), misfit: make([]float32, n),
		embedding: linalg.NewRows(n, embeddingSize), pull: make([]float64, n),
		goal: make([]geom.Vec, n), weight: make([]float64, n),
	}
}

// gatherGoals averages, for each node, where its own match and the other side's matches want it.
func (s *Side) gatherGoals(other *Side) {
	for i, j := range s.Match {
		weight := s.Level.Mass[i] * s.Trust[i]
		s.goal[i], s.weight[i] = other.Level.Points[j].Add(s.Offset[i]).Scale(weight), weight
	}
	for j, i := range other.Match {
		weight := other.Level.Mass[j] * other.Trust[j]
		s.goal[i] = s.goal[i].AddScaled(weight, other.Level.Points[j].Sub(s.Turn[i].Apply(other.Offset[j])))
		s.weight[i] += weight
	}
	for i, weight := range s.weight {
		// What a node lacks of two full pulls holds it where it is, so that the matrix can stay the same.
		idle := max(0, 2*s.Level.Mass[i]-weight)
		s.goal[i] = s.goal[i].AddScaled(idle, s.Placed[i]).Scale(1 / (weight + idle))
	}
}

// edgeMoments is Σ weight·(placed edge)·(edge)ᵀ round a node.
func (s *Side) edgeMoments(i int32) (moments linalg.Mat3) {
	l := s.Level
	for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
		j := l.Graph.Index[k]
		moments.AddOuter(-l.Stiffness.Off[k], s.Placed[j].Sub(s.Placed[i]), l.Points[j].Sub(l.Points[i]))
	}
	return moments
}

// fitTurns is the local step of as-rigid-as-possible deformation. Each rotation also leans
// towards its neighbours', which resists creasing, and its normal towards facing, if that is not nil.
func (s *Side) fitTurns(smoothing float64, facing func(i int32) geom.Vec) {
	l := s.Level
	for i := range int32(l.Len()) {
		moments := s.edgeMoments(i)
		if facing != nil {
			moments.AddOuter(l.Mass[i], facing(i), l.Normals[i])
		}
		neighbours := l.Graph.Row(i)
		share := smoothing * l.Mass[i] / float64(len(neighbours))
		for _, j := range neighbours {
			moments.AddScaled(share, &s.Turn[j])
		}
		s.spareTurn[i] = moments.NearestRotation()
	}
	s.Turn, s.spareTurn = s.spareTurn, s.Turn
}

// place is the global step: the positions that best keep the turned edges and meet the goals.
func (s *Side) place() {
	l := s.Level
	for i := range s.Placed {
		s.Placed[i] = s.goal[i].Scale(s.pull[i])
	}
	for _, p := range s.pins {
		s.Placed[p.node] = s.Placed[p.node].AddScaled(p.stiffness, p.goal.Sub(s.Turn[p.node].Apply(p.offset)))
	}
	for i := range int32(l.Len()) {
		for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
			j := l.Graph.Index[k]
			force := s.Turn[i].Apply(l.Points[j].Sub(l.Points[i])).Scale(-l.Stiffness.Off[k] / 2)
			s.Placed[i], s.Placed[j] = s.Placed[i].Sub(force), s.Placed[j].Add(force)
		}
	}
	s.factor.SolveVecs(s.Placed)
}

// strain returns how far the edges round a node are from moving rigidly, relative to their length.
func (s *Side) strain(i int32) float64 {
	l := s.Level
	change, size := 0.0, 1e-300
	for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
		j := l.Graph.Index[k]
		edge := l.Points[j].Sub(l.Points[i])
		change -= l.Stiffness.Off[k] * s.Turn[i].Apply(edge).Dist2(s.Placed[j].Sub(s.Placed[i]))
		size -= l.Stiffness.Off[k] * edge.Dot(edge)
	}
	return change / size
}

// Carry moves a point in a node's cell, blending the motions of the node and its neighbours.
func (s *Side) Carry(node int32, p geom.Vec) geom.Vec {
	var sum geom.Vec
	total := 0.0
	add := func(i int32) {
		offset := p.Sub(s.Level.Points[i])
		weight := 1 / (offset.Dot(offset) + 0.1*s.Level.Step*s.Level.Step)
		sum, total = sum.AddScaled(weight*weight, s.Placed[i].Add(s.Turn[i].Apply(offset))), total+weight*weight
	}
	add(node)
	for _, i := range s.Level.Graph.Row(node) {
		add(i)
	}
	return sum.Scale(1 / total)
}

// hasten carries each node on by a share of its last move.
func (s *Side) hasten(share float64) {
	for i, p := range s.Placed {
		s.Placed[i], s.previous[i] = p.AddScaled(share, p.Sub(s.previous[i])), p
	}
}

// TrustedMatches returns Match with -1 for the nodes that are not trusted.
func (s *Side) TrustedMatches() []int32 {
	matches := linalg.Filled(len(s.Match), int32(-1))
	for i, j := range s.Match {
		if s.Trust[i] > 0 {
			matches[i] = j
		}
	}
	return matches
}
