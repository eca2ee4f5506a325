package algo

import (
	"context"
	"fmt"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/morph"
	"kedge/algo/internal/numeric/linalg"
)

// Morph moves a shape between two poses by turning and stretching its parts, so that limbs keep their length
// and girth on the way. It is safe for concurrent use.
type Morph struct {
	inner []int32
	morph *morph.Morph
}

// MorphPose is a [Morph] at one share of its way.
type MorphPose struct {
	inner []int32
	pose  *morph.Pose
}

// NewMorph prepares the way between two positions of each of a shape's vertices, such as its own and
// Result.Deformed. Both must be finite wherever the shape's own are.
func NewMorph(s *Surface, from, to []geom.Vec) (*Morph, error) {
	if n := len(s.shape.Points); len(from) != n || len(to) != n {
		return nil, fmt.Errorf("the poses have %d and %d positions, but the shape has %d vertices", len(from), len(to), n)
	}
	ctx, own := context.Background(), s.own()
	for _, v := range own.FileVertex {
		if !from[v].IsFinite() || !to[v].IsFinite() {
			return nil, fmt.Errorf("vertex %d has no finite position in one of the poses", v)
		}
	}
	nodes := s.morphNodes.Get(struct{}{}, func() *morph.Nodes { return morph.NewNodes(ctx, own) })
	return &Morph{own.Inner, morph.New(ctx, nodes, linalg.Gather(from, own.FileVertex), linalg.Gather(to, own.FileVertex))}, nil
}

// At returns the pose at a share of the way, from 0 to 1. Its cost does not depend on the number of vertices.
func (m *Morph) At(share float64) MorphPose { return MorphPose{m.inner, m.morph.At(share)} }

// Point returns where a point is, given where it starts and ends. It is a vertex, or moves with that vertex.
func (p MorphPose) Point(vertex int32, from, to geom.Vec) geom.Vec {
	return p.pose.Point(max(p.inner[vertex], 0), from, to)
}

// Direction is [MorphPose.Point] for a direction, such as a normal. It does not keep the length.
func (p MorphPose) Direction(vertex int32, from, to geom.Vec) geom.Vec {
	return p.pose.Direction(max(p.inner[vertex], 0), from, to)
}
