package cloud

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/work"
)

const (
	viewAxes   = 24 // each is looked along from both ends
	viewPixels = 160
)

// visibility tunes [visibleSides].
var visibility = struct {
	// disc is a point's radius as a share of its longest edge, and slack the depth, in radii, behind
	// the nearest disc at which it is still seen.
	disc, slack float64
	// facing is the least cosine between a normal and a view that counts.
	facing float64
	// A side wins by more than fewestViews views, and by the share majority of all that see the point.
	fewestViews, majority float32
}{disc: 0.6, slack: 1.5, facing: 0.5, fewestViews: 4, majority: 0.8}

// visibleSides looks at the cloud from all round, and returns 1 for a point that is seen from its
// normal's side, -1 from the other, and 0 if from neither or both. Neighbours cannot tell that where
// limbs touch. The points are centred on the origin.
func visibleSides(ctx context.Context, points, normals []geom.Vec, fans [][][2]int32) []float32 {
	radii, extent := make([]float64, len(points)), 1e-9
	for i, fan := range fans {
		work.Tick(ctx, i)
		for _, pair := range fan {
			radii[i] = max(radii[i], visibility.disc*points[i].Dist(points[pair[0]]))
		}
		extent = max(extent, points[i].Len())
	}
	var seen [viewAxes][]int8
	work.Each(ctx, viewAxes, 1, func(k int) {
		height, angle := (float64(k)+0.5)/viewAxes, float64(k)*math.Pi*(3-math.Sqrt(5)) // an even spiral over a hemisphere
		across := math.Sqrt(1 - height*height)
		seen[k] = lookAlong(geom.Vec{X: across * math.Cos(angle), Y: across * math.Sin(angle), Z: height}, points, normals, radii, extent)
	})
	sides := make([]float32, len(points))
	for i := range sides {
		var sum, count float32
		for k := range seen {
			side := float32(seen[k][i])
			sum, count = sum+side, count+side*side
		}
		if max(sum, -sum) > max(visibility.fewestViews, visibility.majority*count) {
			sides[i] = sum / max(sum, -sum)
		}
	}
	return sides
}

// lookAlong draws the points as discs into depth buffers for both ends of an axis, and returns the side
// of each point that is open to exactly one of them, or 0.
func lookAlong(axis geom.Vec, points, normals []geom.Vec, radii []float64, extent float64) []int8 {
	u, v := linalg.Tangents(axis)
	scale := (viewPixels - 1) / (2 * extent)
	pixel := func(p geom.Vec) (x, y int) {
		return int((p.Dot(u)+extent)*scale + 0.5), int((p.Dot(v)+extent)*scale + 0.5)
	}
	high, low := linalg.Filled(viewPixels*viewPixels, float32(-2*extent)), linalg.Filled(viewPixels*viewPixels, float32(2*extent))
	for i, p := range points {
		x, y := pixel(p)
		depth, radius := float32(p.Dot(axis)), min(int(radii[i]*scale+0.5), viewPixels/16)
		for row := max(0, y-radius); row <= min(viewPixels-1, y+radius); row++ {
			for at := row*viewPixels + max(0, x-radius); at <= row*viewPixels+min(viewPixels-1, x+radius); at++ {
				if depth > high[at] {
					high[at] = depth
				}
				if depth < low[at] {
					low[at] = depth
				}
			}
		}
	}
	sides := make([]int8, len(points))
	for i, p := range points {
		x, y := pixel(p)
		facing, depth, slack := normals[i].Dot(axis), float32(p.Dot(axis)), float32(visibility.slack*max(radii[i], 1/scale))
		front, back := depth > high[y*viewPixels+x]-slack, depth < low[y*viewPixels+x]+slack
		if front != back && math.Abs(facing) > visibility.facing {
			sides[i] = 1
			if front != (facing > 0) {
				sides[i] = -1
			}
		}
	}
	return sides
}
