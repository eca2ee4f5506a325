package untangle

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/work"
)

// denoising tunes [denoised].
var denoising = struct {
	// A surface is noisy if its roughness is above rough, and is then smoothed until that is below smooth.
	rough, smooth float64
	// A pass takes the share shrink of each vertex's height, and gives the share swell of the new one back.
	shrink, swell float64
	mostPasses    int
}{rough: 0.06, smooth: 0.02, shrink: 0.6, swell: 0.62, mostPasses: 12}

// denoised returns a surface's points and normals. If it is noisy they are smoothed along the normals, by
// the filter of Taubin (1995), which keeps the girth.
func denoised(ctx context.Context, s *surface.Surface) (points, normals []geom.Vec) {
	points, normals = s.Points, s.Normals
	if r, isNoise := roughness(s, points, normals); r < denoising.rough || !isNoise {
		return points, normals
	}
	for range denoising.mostPasses {
		for _, share := range []float64{denoising.shrink, -denoising.swell} {
			moved := make([]geom.Vec, len(points))
			work.Each(ctx, len(points), 4096, func(v int) {
				moved[v] = points[v].AddScaled(-share*height(s, points, normals, int32(v)), normals[v])
			})
			points = moved
		}
		normals = surface.VertexNormals(points, s.Triangles)
		for v := range normals {
			if len(s.Around.Row(int32(v))) == 0 {
				normals[v] = s.Normals[v]
			}
		}
		if r, _ := roughness(s, points, normals); r < denoising.smooth {
			break
		}
	}
	return points, normals
}

// height returns how far a vertex stands above the mean of its neighbours.
func height(s *surface.Surface, points, normals []geom.Vec, v int32) float64 {
	if len(s.Around.Row(v)) == 0 {
		return 0
	}
	var sum geom.Vec
	for _, t := range s.Around.Row(v) { // and not the graph, which has bridges
		c := &s.Triangles[t]
		sum = sum.Add(points[c[0]]).Add(points[c[1]]).Add(points[c[2]]).AddScaled(-3, points[v])
	}
	return -sum.Dot(normals[v]) / float64(2*len(s.Around.Row(v)))
}

// roughness returns the median by which a vertex's height differs from its neighbours', over its spacing. Neighbours
// share their curvature, so where that difference is larger than the heights themselves, it is noise.
func roughness(s *surface.Surface, points, normals []geom.Vec) (median float64, isNoise bool) {
	const samples = 1000
	var heights, differences []float64
	for v := int32(0); int(v) < s.Len(); v += int32(s.Len()/samples + 1) {
		own, mean := height(s, points, normals, v), 0.0
		for _, w := range s.Graph.Row(v) {
			mean += height(s, points, normals, w) / float64(len(s.Graph.Row(v)))
		}
		heights, differences = append(heights, math.Abs(own)/s.Spacing(v)), append(differences, math.Abs(own-mean)/s.Spacing(v))
	}
	slices.Sort(heights)
	slices.Sort(differences)
	median = differences[len(differences)/2]
	return median, median > heights[len(heights)/2]
}
