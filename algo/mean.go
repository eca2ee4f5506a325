package algo

import (
	"context"
	"fmt"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/morph"
	"kedge/algo/internal/numeric/work"
)

// MeanForm returns the mean of several positions of each of a shape's vertices, such as those that matches give. Unlike
// a plain mean it keeps the length and the girth of a limb whose pose differs. The poses may lie anywhere, and have NaN
// for a missing vertex, but must be in the shape's own units and not mirrored. What is set aside or floats follows the rest.
func (s *Surface) MeanForm(ctx context.Context, poses [][]geom.Vec) (_ []geom.Vec, err error) {
	defer work.Catch(&err)
	own := s.prepared(ctx, Options{}, nil)
	inner := make([][]geom.Vec, len(poses))
	for k, pose := range poses {
		if len(pose) != len(s.shape.Points) {
			return nil, fmt.Errorf("pose %d has %d positions, but the shape has %d vertices", k+1, len(pose), len(s.shape.Points))
		}
		for _, v := range own.FileVertex {
			inner[k] = append(inner[k], pose[v].Scale(1/own.Frame.Unit))
		}
	}
	mean, turns := morph.Mean(ctx, own, inner)
	points := make([]geom.Vec, len(own.Inner))
	for v, i := range own.Inner {
		if points[v] = nowhere; i >= 0 {
			offset := own.Frame.FromFile(s.shape.Points[v]).Sub(own.Frame.FromFile(s.shape.Points[own.FileVertex[i]]))
			points[v] = own.Frame.ToFile(mean[i].Add(turns[i].Apply(offset)))
		}
	}
	return points, nil
}
