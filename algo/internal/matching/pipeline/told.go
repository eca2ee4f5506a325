package pipeline

import (
	"context"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/linalg"
)

// This file tells a job's state from the side of the user's source, which is the job's target if it is turned.

// told picks one of two things, of the job's source and of its target.
func told[T any](j *Job, ofSource, ofTarget T) T {
	if j.IsTurned {
		return ofTarget
	}
	return ofSource
}

func (j *Job) toldAnchors(anchors []int32) []int32 {
	if j.IsTurned {
		return j.holders(anchors)
	}
	return anchors
}

// toldPairs returns pairs of vertices as a map.
func (j *Job) toldPairs(pairs [][2]int32) []int32 {
	if j.IsTurned {
		return refine.MapOf(align.Reversed(pairs), j.Target.Len())
	}
	return refine.MapOf(pairs, j.Source.Len())
}

// toldNodes returns marks on an alignment's source nodes as marks on vertices.
func (j *Job) toldNodes(a *align.Alignment, marks []bool) []bool {
	if j.IsTurned {
		return linalg.Gather(linalg.Gather(marks, a.Backward.Match), a.Backward.Level.Cell)
	}
	return linalg.Gather(marks, a.Forward.Level.Cell)
}

// toldRegion returns the map of the vertices round a region's pairs, each of which has a rotation.
func (j *Job) toldRegion(ctx context.Context, pairs [][2]int32, rotations []linalg.Mat3) []int32 {
	if !j.IsTurned {
		return refine.ByPatches(ctx, j.nodes(ctx), pairs, rotations)
	}
	back := make([]linalg.Mat3, len(pairs))
	for k := range back {
		back[k] = rotations[k].Transposed()
	}
	return refine.ByPatches(ctx, j.nodes(ctx).Swapped(), align.Reversed(pairs), back)
}
