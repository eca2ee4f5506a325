// Package shot computes the SHOT descriptor (Tombari, Salti and Di Stefano, 2010):
// histograms of normal directions in 32 sectors of a ball, in a frame that the ball's points define.
package shot

import (
	"cmp"
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

const (
	azimuths = 8
	tilts    = 11
	// Length is the size of a descriptor: azimuths × 2 elevations × 2 shells × tilts.
	Length = azimuths * 2 * 2 * tilts
)

// Frame is a rule for the signs of the local reference frame's axes.
type Frame int

const (
	// ByNormal turns z to the normal's side and x to the side of the points' centre.
	ByNormal Frame = iota
	// ByMajority is the published rule: each turns to the side that has more points.
	ByMajority
)

// Describe returns a descriptor of unit length for each of the vertices. tree indexes the sheet's
// points, and radiusOf gives the support of the ith descriptor.
func (f Frame) Describe(ctx context.Context, s *surface.Sheet, tree *spatial.Tree, vertices []int32, radiusOf func(i int) float64) linalg.Rows {
	rows := linalg.NewRows(len(vertices), Length)
	work.EachWith(ctx, len(vertices), 16, func() func(int) {
		var hits []spatial.Hit
		return func(i int) {
			radius := radiusOf(i)
			hits = tree.Within(s.Points[vertices[i]], radius, hits)
			describe(rows.Row(i), s, vertices[i], hits, radius, f.axes(s, vertices[i], hits, radius))
		}
	})
	return rows
}

// axes returns the local reference frame.
func (f Frame) axes(s *surface.Sheet, v int32, hits []spatial.Hit, radius float64) linalg.Mat3 {
	var spread linalg.Mat3
	var lean geom.Vec
	for _, hit := range hits {
		offset := s.Points[hit.Index].Sub(s.Points[v])
		spread.AddOuter(radius-math.Sqrt(hit.Dist2), offset, offset)
		lean = lean.Add(offset)
	}
	_, axes := spread.SymmetricEigen()
	alongX, alongZ := axes.X.Dot(lean), axes.Z.Dot(s.Normals[v])
	if f == ByMajority {
		alongX, alongZ = cmp.Or(majority(s, v, hits, axes.X), alongX), cmp.Or(majority(s, v, hits, axes.Z), axes.Z.Dot(lean))
	}
	axes.X, axes.Z = axes.X.Scale(math.Copysign(1, alongX)), axes.Z.Scale(math.Copysign(1, alongZ))
	axes.Y = axes.Z.Cross(axes.X)
	return axes
}

// majority returns how many more of the points lie ahead of v along an axis than behind it.
func majority(s *surface.Sheet, v int32, hits []spatial.Hit, axis geom.Vec) float64 {
	lead := 0
	for _, hit := range hits {
		lead += cmp.Compare(s.Points[hit.Index].Sub(s.Points[v]).Dot(axis), 0)
	}
	return float64(lead)
}

func describe(out []float32, s *surface.Sheet, v int32, hits []spatial.Hit, radius float64, axes linalg.Mat3) {
	for _, hit := range hits {
		if hit.Dist2 == 0 {
			continue
		}
		p, distance := axes.Apply(s.Points[hit.Index].Sub(s.Points[v])), math.Sqrt(hit.Dist2)
		// Each coordinate is shared between its two nearest bins.
		azimuth, nextAzimuth := split(octant(p.X, p.Y))
		tilt, nextTilt := split(clamp((1+s.Normals[hit.Index].Dot(axes.Z))/2) * (tilts - 1 - 1e-9))
		upper, outer := float32(clamp(0.5+p.Z/distance*math.Sqrt2/2)), float32(clamp(2*distance/radius-0.5))
		sectors := [4]float32{(1 - upper) * (1 - outer), (1 - upper) * outer, upper * (1 - outer), upper * outer}
		for step, share := range [2]float32{1 - nextAzimuth, nextAzimuth} {
			bins := (*[8]float32)(out[((azimuth+step)%azimuths*tilts+tilt)*4:])
			high := share * nextTilt
			for k, sector := range &sectors {
				bins[k] += sector * (share - high)
				bins[k+4] += sector * high
			}
		}
	}
	var length2 float32
	for _, x := range out {
		length2 += x * x
	}
	scale := float32(1 / math.Sqrt(float64(length2)+1e-30))
	for k := range out {
		out[k] *= scale
	}
}

func clamp(x float64) float64 { return min(max(x, 0), 1) }

func split(x float64) (bin int, rest float32) { return int(x), float32(x - float64(int(x))) }

// octant is an angle from 0 to 8 that is exact at the octants' borders and within 5° between.
func octant(x, y float64) float64 {
	along := 2 * x / (math.Abs(x) + math.Abs(y) + 1e-300)
	return 4 - math.Copysign(2+along, y)
}
