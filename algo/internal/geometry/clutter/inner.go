package clutter

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// enclosing tunes [Encloses] and [Lookout].
var enclosing = struct {
	// probes is the number of points that are tested, of which the share inside must be enclosed.
	probes int
	inside float64
	// A lookout looks along axes directions, from both ends, with pixels to a side.
	axes, pixels int
	// disc is a sample's radius, and slack the depth at which a point behind it is still seen, in the samples' spacing.
	disc, slack float64
	// facing is the least cosine between a normal and a view that counts.
	facing float64
}{probes: 16, inside: 0.9, axes: 12, pixels: 96, disc: 1.5, slack: 2, facing: 0.2}

// Encloses reports whether consistently wound triangles surround nearly all of some points. It goes by
// their winding number (Jacobson, Kavan and Sorkine-Hornung, 2013), which a few holes do not upset.
func Encloses(ctx context.Context, points []geom.Vec, triangles [][3]int32, others []geom.Vec) bool {
	inside := make([]bool, enclosing.probes)
	work.Each(ctx, len(inside), 1, func(k int) {
		p, angle := others[k*len(others)/len(inside)], 0.0
		for _, t := range triangles {
			a, b, c := points[t[0]].Sub(p).Unit(), points[t[1]].Sub(p).Unit(), points[t[2]].Sub(p).Unit()
			angle += 2 * math.Atan2(a.Dot(b.Cross(c)), 1+a.Dot(b)+b.Dot(c)+c.Dot(a))
		}
		inside[k] = math.Abs(angle) > 3*math.Pi // three quarters of a sphere, which a bowl is not
	})
	return shareOf(inside) > enclosing.inside
}

// Lookout tells which points of a surface face the open air.
type Lookout struct {
	views         []view
	scale, extent float64
	slack         float64
}

// view holds the nearest and the farthest depth in each pixel.
type view struct {
	axes      linalg.Mat3
	high, low []float32
}

// NewLookout draws samples that are spread evenly over a surface of some area, centred on the origin, from all round.
func NewLookout(ctx context.Context, samples []geom.Vec, area float64) *Lookout {
	spacing := math.Sqrt(area / float64(len(samples)))
	l := &Lookout{views: make([]view, enclosing.axes), slack: enclosing.slack * spacing}
	for _, p := range samples {
		l.extent = max(l.extent, p.Len()+spacing)
	}
	side := enclosing.pixels
	l.scale = float64(side-1) / (2 * l.extent)
	radius := min(int(enclosing.disc*spacing*l.scale+0.5), side/16)
	work.Each(ctx, len(l.views), 4, func(k int) {
		axis := linalg.Spiral(k, len(l.views))
		across, up := linalg.Tangents(axis)
		v := view{linalg.Mat3{X: across, Y: up, Z: axis}, linalg.Filled(side*side, float32(-l.extent)), linalg.Filled(side*side, float32(l.extent))}
		for _, p := range samples {
			x, y, depth := l.project(&v, p)
			for row := max(0, y-radius); row <= min(side-1, y+radius); row++ {
				for at := row*side + max(0, x-radius); at <= row*side+min(side-1, x+radius); at++ {
					v.high[at], v.low[at] = max(v.high[at], float32(depth)), min(v.low[at], float32(depth))
				}
			}
		}
		l.views[k] = v
	})
	return l
}

func (l *Lookout) project(v *view, p geom.Vec) (x, y int, depth float64) {
	p = v.axes.Apply(p)
	pixel := func(at float64) int { return min(max(int((at+l.extent)*l.scale+0.5), 0), enclosing.pixels-1) }
	return pixel(p.X), pixel(p.Y), p.Z
}

// Sees reports whether any view sees a point from the side of its normal. However thin a wall is,
// its inner side faces the far side of the cavity.
func (l *Lookout) Sees(p, normal geom.Vec) bool {
	for k := range l.views {
		v := &l.views[k]
		x, y, depth := l.project(v, p)
		facing, at := normal.Dot(v.axes.Z), y*enclosing.pixels+x
		if facing > enclosing.facing && depth > float64(v.high[at])-l.slack || facing < -enclosing.facing && depth < float64(v.low[at])+l.slack {
			return true
		}
	}
	return false
}
