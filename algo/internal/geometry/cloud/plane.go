package cloud

import (
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
)

// The adaptive neighbourhood of the paper: drop the farthest points, shrinkStep at a
// time, until the smallest variance is below flatRatio of the largest.
const (
	flatRatio  = 0.05
	shrinkStep = 6
	// lineRatio is the middle variance, over the largest, below which points are too
	// near a line to give a plane.
	lineRatio = 0.05
)

type plane struct {
	centre, normal geom.Vec
	// thickness and width are the smallest and the middle variance over the largest.
	thickness, width float64
	count            int
}

// moments are the sums over a neighbourhood, relative to a point in it.
type moments struct {
	origin, sum geom.Vec
	squares     linalg.Mat3
	count       float64
}

func (m *moments) add(weight float64, p geom.Vec) {
	p = p.Sub(m.origin)
	m.count += weight
	m.sum = m.sum.AddScaled(weight, p)
	m.squares.AddOuter(weight, p, p)
}

func (m *moments) plane() plane {
	covariance := m.squares
	covariance.AddOuter(-1/m.count, m.sum, m.sum)
	variance, axes := covariance.SymmetricEigen()
	largest := max(variance[0], 1e-300)
	return plane{m.origin.AddScaled(1/m.count, m.sum), axes.Z, variance[2] / largest, variance[1] / largest, int(m.count)}
}

// adaptivePlane fits a plane to hits, which are sorted by distance, shrinking them to no
// fewer than least. A strip along a thin limb is flat by its length alone, so if guarded the width
// bounds the thickness too, and the points never shrink to a line.
func adaptivePlane(points []geom.Vec, hits []spatial.Hit, least int, guarded bool) plane {
	sums := moments{origin: points[hits[0].Index]}
	for _, hit := range hits {
		sums.add(1, points[hit.Index])
	}
	fit := sums.plane()
	isThick := func(p plane) bool { return p.thickness > flatRatio || guarded && p.thickness > flatRatio*(2*p.width) }
	for n := len(hits); n-shrinkStep >= least && isThick(fit); n -= shrinkStep {
		for _, hit := range hits[n-shrinkStep : n] {
			sums.add(-1, points[hit.Index])
		}
		smaller := sums.plane()
		if guarded && smaller.width < lineRatio && smaller.width < fit.width {
			break
		}
		fit = smaller
	}
	return fit
}
