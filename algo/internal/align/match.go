package align

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
)

// The joint embedding holds a node's position and normal in the source's space, the same in
// the target's space, and its features. Limbs that touch in one pose are apart in the other.
const (
	poseSize      = 6
	embeddingSize = 2*poseSize + proxy.FeatureCount
)

// embed writes the nodes' coordinates. own is the column of the side's own space.
func (s *Side) embed(own int, st stage) {
	write := func(out []float32, p, normal geom.Vec) {
		normal = normal.Scale(st.normals)
		*(*[poseSize]float32)(out) = [poseSize]float32{float32(p.X), float32(p.Y), float32(p.Z), float32(normal.X), float32(normal.Y), float32(normal.Z)}
	}
	for i, p := range s.Level.Points {
		row := s.embedding.Row(i)
		write(row[own:], p, s.Level.Normals[i])
		write(row[poseSize-own:], s.Placed[i], s.Turn[i].Apply(s.Level.Normals[i]))
		for c, x := range s.Level.Features.Row(i) {
			row[2*poseSize+c] = x * float32(st.features)
		}
	}
}

// findMatches finds each node's nearest point of the other side, over the whole of it or by
// walking downhill from the last match.
func (s *Side) findMatches(ctx context.Context, other *Side, everywhere bool) {
	if everywhere {
		s.Match = linalg.Nearest(ctx, s.embedding, other.embedding)
	}
	for i := range s.Match {
		row := s.embedding.Row(i)
		if !everywhere {
			s.Match[i] = other.descend(s.Match[i], row)
		}
		s.Offset[i], s.misfit[i] = other.slide(s.Match[i], row)
	}
}

func (s *Side) descend(best int32, query []float32) int32 {
	nearest := linalg.Dist2(query, s.embedding.Row(int(best)))
	for from := int32(-1); from != best; {
		from = best
		for _, j := range s.Level.Graph.Row(from) {
			if d := linalg.Dist2(query, s.embedding.Row(int(j))); d < nearest {
				best, nearest = j, d
			}
		}
	}
	return best
}

// slide takes a Gauss–Newton step from a node towards the query, along the surface. Without it
// nodes would lock onto nodes, and the shapes could not glide over each other.
func (s *Side) slide(node int32, query []float32) (offset geom.Vec, misfit float32) {
	l := s.Level
	centre := (*[embeddingSize]float32)(s.embedding.Row(int(node)))
	var alongU, alongV [embeddingSize]float32
	for k := l.Graph.Start[node]; k < l.Graph.Start[node+1]; k++ {
		slope := l.Slopes[k]
		for c, x := range (*[embeddingSize]float32)(s.embedding.Row(int(l.Graph.Index[k]))) {
			alongU[c] += slope[0] * (x - centre[c])
			alongV[c] += slope[1] * (x - centre[c])
		}
	}
	uu, uv, vv, towardsU, towardsV := float32(0.01), float32(0), float32(0.01), float32(0), float32(0)
	for c, x := range (*[embeddingSize]float32)(query) {
		gap := x - centre[c]
		uu, uv, vv = uu+alongU[c]*alongU[c], uv+alongU[c]*alongV[c], vv+alongV[c]*alongV[c]
		towardsU, towardsV, misfit = towardsU+gap*alongU[c], towardsV+gap*alongV[c], misfit+gap*gap
	}
	det := uu*vv - uv*uv
	x, y := (vv*towardsU-uv*towardsV)/det, (uu*towardsV-uv*towardsU)/det
	share := float32(min(1, 0.8*l.Step/math.Sqrt(float64(x*x+y*y))))
	u, v := linalg.Tangents(l.Normals[node])
	return u.Scale(float64(share*x)).AddScaled(float64(share*y), v), max(0, misfit-share*(2-share)*(x*towardsU+y*towardsV))
}

// RoundTrip returns how far from a node one ends after going to the other side and back.
func (s *Side) RoundTrip(other *Side, i int32) float64 {
	j := s.Match[i]
	return s.Level.Points[other.Match[j]].Add(other.Offset[j]).Add(other.Turn[j].Apply(s.Offset[i])).Dist(s.Level.Points[i])
}

// distrustOverhang finds the nodes that the other shape lacks: the way back from their
// match leads somewhere else.
func (s *Side) distrustOverhang(other *Side) {
	near, far := 0.5*s.Level.Step, max(0.05, 2.5*s.Level.Step)
	for i, j := range s.Match {
		s.Trust[i] = 1
		if trip := s.RoundTrip(other, int32(i)); trip > far || trip > near && other.Level.Rim[j] {
			s.Trust[i] = 0
		}
	}
}

// Overhang marks the nodes that have no counterpart. Nodes in a fold are distrusted too, but unlike
// an overhang their region does not reach to the other shape's rim.
func (s *Side) Overhang(other *Side) []bool {
	regions := geodesic.NewSets(s.Level.Len())
	beyond := func(i int32) bool {
		return s.Trust[i] == 0 && s.RoundTrip(other, i) > 0.8*s.Level.Step
	}
	for i := range int32(s.Level.Len()) {
		for _, j := range s.Level.Graph.Row(i) {
			if beyond(i) && beyond(j) {
				regions.Join(i, j)
			}
		}
	}
	overhang := make([]bool, s.Level.Len())
	for _, region := range regions.Members() {
		if beyond(region[0]) && slices.ContainsFunc(region, func(i int32) bool { return other.Level.Rim[s.Match[i]] }) {
			for _, i := range region {
				overhang[i] = true
			}
		}
	}
	return overhang
}
