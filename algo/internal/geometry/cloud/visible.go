package cloud

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

const (
	viewAxes   = 24 // each is looked along from both ends
	viewPixels = 160
)

// visibility tunes what views say of a normal.
var visibility = struct {
	// disc is a point's radius as a share of its longest edge, and slack the depth, in radii, behind
	// the nearest disc at which it is still seen.
	disc, slack float64
	// facing is the least cosine between a normal and a view that counts.
	facing float64
	// A side wins by more than fewestViews views, and by the share majority of all that see the point.
	fewestViews, majority float32
	// open is the share of the area that is seen from both sides, above which a cloud is open.
	open float64
	// A scanner sees at most the share averted of the points from behind. Within the cosine grazing of
	// a right angle, it cannot tell.
	averted, grazing float64
}{open: 0.6, averted: 0.15, grazing: 0.2, disc: 0.6, slack: 1.5, facing: 0.5, fewestViews: 4, majority: 0.8}

// camera draws a cloud's points as discs. The points are centred on the origin.
type camera struct {
	points []geom.Vec
	radii  []float64
	extent float64
}

func newCamera(ctx context.Context, points []geom.Vec, fans [][][2]int32) camera {
	radii, extent := make([]float64, len(points)), 1e-9
	for i, fan := range fans {
		work.Tick(ctx, i)
		for _, pair := range fan {
			radii[i] = max(radii[i], visibility.disc*points[i].Dist(points[pair[0]]))
		}
		extent = max(extent, points[i].Len())
	}
	return camera{points, radii, extent}
}

// visibleSides looks at the cloud from all round, and returns 1 for a point that is seen from its
// normal's side, -1 from the other, and 0 if from neither or both. Neighbours cannot tell that where
// limbs touch. It also reports whether the cloud is open: a sheet whose points show both sides.
func (c camera) visibleSides(ctx context.Context, normals []geom.Vec) (sides []float32, isOpen bool) {
	var seen [viewAxes][]sight
	var axes [viewAxes]geom.Vec
	work.Each(ctx, viewAxes, 1, func(k int) {
		axes[k] = linalg.Spiral(k, viewAxes)
		seen[k] = c.lookAlong(axes[k])
	})
	sides = make([]float32, len(normals))
	twoSided := 0.0
	for i, normal := range normals {
		var ahead, behind float32 // the views of one side alone
		var fronts, backs bool
		for k, axis := range axes {
			s, facing := seen[k][i], normal.Dot(axis)
			if facing < 0 {
				s = sight{s.back, s.front}
			}
			if math.Abs(facing) <= visibility.facing {
				continue
			}
			fronts, backs = fronts || s.front, backs || s.back
			switch s {
			case sight{front: true}:
				ahead++
			case sight{back: true}:
				behind++
			}
		}
		lead := ahead - behind
		if max(lead, -lead) > max(visibility.fewestViews, visibility.majority*(ahead+behind)) {
			sides[i] = lead / max(lead, -lead)
		}
		if fronts && backs {
			twoSided += c.radii[i] * c.radii[i]
		}
	}
	area := 0.0
	for _, radius := range c.radii {
		area += radius * radius
	}
	return sides, twoSided > visibility.open*area
}

// sight says from which ends of an axis a point is seen.
type sight struct{ front, back bool }

// lookAlong draws the points into depth buffers for both ends of an axis.
func (c camera) lookAlong(axis geom.Vec) []sight {
	u, v := linalg.Tangents(axis)
	scale := (viewPixels - 1) / (2 * c.extent)
	pixel := func(p geom.Vec) (x, y int) {
		return int((p.Dot(u)+c.extent)*scale + 0.5), int((p.Dot(v)+c.extent)*scale + 0.5)
	}
	high, low := linalg.Filled(viewPixels*viewPixels, float32(-2*c.extent)), linalg.Filled(viewPixels*viewPixels, float32(2*c.extent))
	for i, p := range c.points {
		x, y := pixel(p)
		depth, radius := float32(p.Dot(axis)), min(int(c.radii[i]*scale+0.5), viewPixels/16)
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
	sights := make([]sight, len(c.points))
	for i, p := range c.points {
		x, y := pixel(p)
		depth, slack := float32(p.Dot(axis)), float32(visibility.slack*max(c.radii[i], 1/scale))
		sights[i] = sight{depth > high[y*viewPixels+x]-slack, depth < low[y*viewPixels+x]+slack}
	}
	return sights
}

// faceScanner corrects the normals of a cloud that one scanner saw: if nearly all face one way,
// those in plain view from there that face away are turned round.
func (c camera) faceScanner(normals []geom.Vec) {
	const directions, samples = 200, 2000
	var scanner geom.Vec
	least := math.Inf(1)
	for k := range 2 * directions {
		direction, averted, count := linalg.Spiral(k/2, directions).Scale(float64(1-2*(k%2))), 0.0, 0.0
		for i := 0; i < len(normals); i += len(normals)/samples + 1 {
			averted += min(max(0.5-normals[i].Dot(direction)/(2*visibility.grazing), 0), 1)
			count++
		}
		if averted/count < least {
			scanner, least = direction, averted/count
		}
	}
	if least > visibility.averted {
		return
	}
	for i, s := range c.lookAlong(scanner) {
		if s.front && normals[i].Dot(scanner) < -visibility.grazing {
			normals[i] = normals[i].Scale(-1)
		}
	}
}
