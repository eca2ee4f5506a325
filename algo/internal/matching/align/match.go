package align

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
)

// The joint embedding holds a node's position and normal in the source's space, the same in
// the target's space, its features, and any descriptors. Limbs that touch in one pose are apart in
// the other. If one shape is glued, only its space is used.
const (
	poseSize      = 6
	embeddingSize = 2*poseSize + proxy.FeatureCount
)

// embed writes the nodes' coordinates. own is the column of the shape's own space.
func (d *Deformation) embed(own int, weights leg, other *Deformation) {
	write := func(out []float32, p, normal geom.Vec) {
		out, normal = out[:poseSize], normal.Scale(weights.normals)
		out[0], out[1], out[2] = float32(p.X), float32(p.Y), float32(p.Z)
		out[3], out[4], out[5] = float32(normal.X), float32(normal.Y), float32(normal.Z)
	}
	for i, p := range d.Level.Points {
		row := d.embedding.Row(i)
		if !d.isGlued {
			write(row[poseSize-own:], d.Placed[i], d.Rotation[i].Apply(d.Level.Normals[i]))
		}
		if d.embedded == weights { // the rest does not move
			continue
		}
		if !other.isGlued {
			write(row[own:], p, d.Level.Normals[i])
		}
		for c, x := range d.Level.Features.Row(i) {
			row[2*poseSize+c] = x * float32(weights.features)
		}
		for c, x := range d.Level.Descriptors.Row(i) {
			row[embeddingSize+c] = x * tuning.descriptors
		}
	}
	d.embedded = weights
}

// findMatches finds each node's nearest point of the other shape, over the whole of it or by
// walking downhill from the last match.
func (d *Deformation) findMatches(ctx context.Context, other *Deformation, everywhere bool) {
	if everywhere {
		// Vertices are numbered by position, so their numbers serve as keys.
		d.Match = linalg.NearestFromGuesses(ctx, linalg.Keyed{Rows: d.embedding, Keys: d.Level.Vertices}, linalg.Keyed{Rows: other.embedding, Keys: other.Level.Vertices}, d.Match)
	}
	for i := range d.Match {
		row := d.embedding.Row(i)
		if !everywhere {
			d.Match[i] = simd.Descend(other.embedding.Data, row, other.Level.Graph.Start, other.Level.Graph.Index, d.Match[i])
		}
		d.Offset[i], d.misfit[i] = other.slide(d.Match[i], row)
	}
}

// slide takes a Gauss–Newton step from a node towards the query, along the surface. Without it
// nodes would lock onto nodes, and the shapes could not glide over each other.
func (d *Deformation) slide(node int32, query []float32) (offset geom.Vec, misfit float32) {
	l := d.Level
	sums := simd.Tangents(d.embedding.Data, node, query, l.Graph.Row(node), l.Slopes[l.Graph.Start[node]:])
	uu, uv, vv := sums.UU+tuning.slideDamping, sums.UV, sums.VV+tuning.slideDamping
	towardsU, towardsV, misfit := sums.GapU, sums.GapV, sums.Gap2
	det := uu*vv - uv*uv
	x, y := (vv*towardsU-uv*towardsV)/det, (uu*towardsV-uv*towardsU)/det
	share, longest := float32(1), float32(tuning.longestSlide*l.Step)
	if x*x+y*y > longest*longest {
		share = longest / float32(math.Sqrt(float64(x*x+y*y)))
	}
	u, v := l.Tangents[node][0], l.Tangents[node][1]
	return u.Scale(float64(share*x)).AddScaled(float64(share*y), v), max(0, misfit-share*(2-share)*(x*towardsU+y*towardsV))
}
