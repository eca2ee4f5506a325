// Package clutter finds what a scan holds besides its object: stray points, the table that the object
// stands on, and a wall inside it. Nothing here depends on pose or units.
package clutter

import (
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// plane is a least-squares fit to some points.
type plane struct {
	centre geom.Vec
	// axes are the directions of the widest spread, of the narrower one, and the normal.
	axes linalg.Mat3
	// deviations are the standard deviations along them.
	length, width, thickness float64
}

func fitPlane(points []geom.Vec) (p plane) {
	share := 1 / float64(len(points))
	for _, q := range points {
		p.centre = p.centre.AddScaled(share, q)
	}
	var spread linalg.Mat3
	for _, q := range points {
		spread.AddOuter(share, q.Sub(p.centre), q.Sub(p.centre))
	}
	variances, axes := spread.SymmetricEigen()
	p.axes, p.length = axes, math.Sqrt(max(0, variances[0]))
	p.width, p.thickness = math.Sqrt(max(0, variances[1])), math.Sqrt(max(0, variances[2]))
	return p
}

// height returns the signed distance of a point from the plane.
func (p *plane) height(q geom.Vec) float64 { return q.Sub(p.centre).Dot(p.axes.Z) }

// quantile returns the value that a share, below 1, of the values are less than.
func quantile(values []float64, share float64) float64 {
	return slices.Sorted(slices.Values(values))[int(share*float64(len(values)))]
}
