package surface

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/work"
)

// smoothing tunes [Surface.Smoothed].
var smoothing = struct {
	// rough is the [Surface.roughness] above which a mesh is smoothed. Scans and models have up to 0.03, and voxels 0.17.
	rough float64
	// A mesh with fewer than fewest vertices has no room for steps that are not its shape.
	fewest int
	// Each of the passes moves a vertex the share shrink of the way to its neighbours' mean, and the share swell back.
	passes        int
	shrink, swell float64
}{rough: 0.05, fewest: 300, passes: 20, shrink: 0.6, swell: 0.62}

// across returns the triangle on the other side of the edge that leaves corner k of triangle t, or -1.
func (s *Surface) across(t int32, k int) int32 {
	from, to := s.Triangles[t][k], s.Triangles[t][(k+1)%3]
	for _, other := range s.Around.Row(from) {
		if c := &s.Triangles[other]; other != t && (c[0] == to || c[1] == to || c[2] == to) {
			return other
		}
	}
	return -1
}

// roughness returns how sharply the mesh folds along its edges, as the mean of 1 − cos over its valleys or over its ridges,
// whichever is less. A coarse mesh has sharp ridges, but only steps and noise have as many valleys.
func (s *Surface) roughness() float64 {
	const looked = 3000
	var valleys, ridges, total float64
	for t := int32(0); int(t) < len(s.Triangles); t += int32(len(s.Triangles)/looked + 1) {
		c := s.Triangles[t]
		normal := areaVector(s.Points, c)
		for k := range c {
			other := s.across(t, k)
			if other < 0 {
				continue
			}
			next := areaVector(s.Points, s.Triangles[other]).Unit()
			total += normal.Len()
			if fold := normal.Len() - normal.Dot(next); normal.Cross(next).Dot(s.Points[c[(k+1)%3]].Sub(s.Points[c[k]])) < 0 {
				valleys += fold
			} else {
				ridges += fold
			}
		}
	}
	return min(valleys, ridges) / max(total, 1e-300)
}

// Smoothed returns a mesh without the steps of its voxels or its noise, by the filter of Taubin (1995), and of unit
// area again. Any other surface is returned as it is.
func (s *Surface) Smoothed(ctx context.Context) *Surface {
	if s.IsCloud || s.Len() < smoothing.fewest || s.roughness() < smoothing.rough {
		return s
	}
	c, next := *s, make([]geom.Vec, s.Len())
	c.Points = slices.Clone(s.Points)
	for _, share := range slices.Repeat([]float64{smoothing.shrink, -smoothing.swell}, smoothing.passes) {
		work.Each(ctx, c.Len(), 4096, func(v int) {
			var sum geom.Vec
			count := 1e-300
			for _, w := range c.Graph.Row(int32(v)) {
				if c.Rim[w] || !c.Rim[v] { // or a rim would draw in
					sum, count = sum.Add(c.Points[w].Sub(c.Points[v])), count+1
				}
			}
			next[v] = c.Points[v].AddScaled(share/count, sum)
		})
		c.Points, next = next, c.Points
	}
	c.Normals, c.Graph = VertexNormals(c.Points, c.Triangles), geodesic.NewGraph(c.Graph.Pattern, c.Points)
	c.weigh()
	return c.Scaled(1 / math.Sqrt(c.Area))
}
