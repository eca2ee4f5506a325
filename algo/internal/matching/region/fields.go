package region

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

const (
	// A normal field is sampled along rays geodesics that leave a node, at rings distances on each.
	rays, rings = 12, 3
	// cellSize is the number of columns that a sample takes in a row.
	cellSize = 4
)

// describing tunes the normal fields. Lengths are for shapes of unit area.
var describing = struct {
	// ringGap is the length between rings. Wider fields are more distinct, and change more with pose.
	ringGap float64
	// stepsPerRing is how finely a ray is traced.
	stepsPerRing int
	// alike is the squared difference of normals at which a sample counts neither for nor against.
	alike float32
}{ringGap: 0.045, stepsPerRing: 2, alike: 0.25}

// field is how the normal turns round a node, which does not depend on the sampling. Each normal is
// on the axes of its ray: ahead, left and up. Where the ray has left the surface it is zero.
type field [rays][rings]geom.Vec

// heading returns the direction of a ray at a node.
func heading(l *proxy.Level, node int32, ray int) geom.Vec {
	u, v := l.Tangents[node][0], l.Tangents[node][1]
	sin, cos := math.Sincos(2 * math.Pi * float64(ray) / rays)
	return u.Scale(cos).AddScaled(sin, v)
}

// fields describes the first count nodes of a level.
func fields(ctx context.Context, l *proxy.Level, count int) []field {
	out := make([]field, count)
	work.Each(ctx, count, 64, func(node int) {
		for ray := range rays {
			out[node][ray] = trace(l, int32(node), heading(l, int32(node), ray))
		}
	})
	return out
}

// trace follows a straightest geodesic.
func trace(l *proxy.Level, node int32, ahead geom.Vec) (normals [rings]geom.Vec) {
	axes := linalg.Mat3{X: ahead, Y: l.Normals[node].Cross(ahead), Z: l.Normals[node]}
	p, stride := l.Points[node], describing.ringGap/float64(describing.stepsPerRing)
	for ring := range rings {
		for range describing.stepsPerRing {
			p = p.AddScaled(stride, ahead)
			node = l.Descend(node, p)
			if isBeyondRim(l, node, p) {
				return normals
			}
			normal := l.Normals[node]
			p, ahead = onPlane(l, node, p), ahead.AddScaled(-ahead.Dot(normal), normal).Unit()
		}
		normals[ring] = axes.Apply(l.Normals[node])
	}
	return normals
}

// asQuery and asPoint write rows whose scalar product sums, over the samples that both fields have,
// the squared difference of the normals less describing.alike.
func (f *field) asQuery(row []float32) {
	f.write(row, 0, func(n geom.Vec) [cellSize]float32 {
		return [cellSize]float32{float32(-2 * n.X), float32(-2 * n.Y), float32(-2 * n.Z), 2 - describing.alike}
	})
}

func (f *field) asPoint(row []float32, turn int) {
	f.write(row, turn, func(n geom.Vec) [cellSize]float32 {
		return [cellSize]float32{float32(n.X), float32(n.Y), float32(n.Z), 1}
	})
}

func (f *field) write(row []float32, turn int, cell func(normal geom.Vec) [cellSize]float32) {
	for ray := range rays {
		for ring, normal := range &f[(ray+turn)%rays] {
			if normal != (geom.Vec{}) {
				*(*[cellSize]float32)(row[(ray*rings+ring)*cellSize:]) = cell(normal)
			}
		}
	}
}
