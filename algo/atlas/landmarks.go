package atlas

import (
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/algo/transfer"
)

// Laid returns the mesh as it lies on a specimen, facing outward, or nil if it has not reached it. It shares the fit's points.
func (a *Atlas) Laid(specimen int) *geom.Shape {
	fit := &a.Fits[specimen]
	if fit.Points == nil {
		return nil
	}
	laid := &geom.Shape{Points: fit.Points, Triangles: a.Mesh.Triangles}
	if fit.Mirrored {
		laid.Triangles = each(laid.Triangles, func(c [3]int32) [3]int32 { return [3]int32{c[0], c[2], c[1]} })
	}
	return laid
}

// Locate returns the points of the mesh that are closest to places on a specimen which has it. Such a
// point is one of every specimen. Its vertices are [algo.None] for a place that is not finite.
func (a *Atlas) Locate(specimen int, places []geom.Vec) []algo.SurfacePoint {
	locator := transfer.NewLocator(&geom.Shape{Points: a.Fits[specimen].Points, Triangles: a.Mesh.Triangles})
	return each(places, func(place geom.Vec) algo.SurfacePoint {
		point, _ := locator.Closest(place)
		return point
	})
}

// Landing is where a landmark lies on a specimen.
type Landing struct {
	// At is NaN if the specimen lacks that place. The rest is then 0.
	At geom.Vec
	// Spread is the root mean square distance of the templates' places from their consensus, in the specimen's units.
	Spread float64
	// Confidence is from 0 to 1. It is that of the matches there, lowered as far as their ways and the templates disagree.
	Confidence float64
}

// DoubtfulLandmark is the confidence under which a landmark deserves a look.
const DoubtfulLandmark = 0.7

// Carry returns the consensus of landmarks on a specimen that has the mesh. Each landmark is given as the points of the
// mesh at which its templates have it, by [Atlas.Locate]. A consensus lies a little off the surface where that is curved: see [OntoSurface].
func (a *Atlas) Carry(specimen int, landmarks [][]algo.SurfacePoint) []Landing {
	fit := &a.Fits[specimen]
	return each(landmarks, func(points []algo.SurfacePoint) Landing {
		var places []geom.Vec
		confidence, scatter, lost := 0.0, 0.0, 0
		for k, place := range metrics.Blend(points, fit.Points) {
			switch v := transfer.NearestVertex(points[k]); {
			case place.IsFinite():
				places, confidence, scatter = append(places, place), confidence+float64(fit.Confidence[v]), scatter+float64(fit.Scatter[v])
			case v != algo.None:
				lost++
			}
		}
		if len(places) <= lost {
			return Landing{At: nowhere}
		}
		at, _ := centre(places)
		count, spread := float64(len(places)), scatterOf(places, at)
		doubt := math.Hypot(spread/fit.Size, scatter/count) / tuning.looseLandmark
		return Landing{at, spread, confidence / count / (1 + doubt*doubt)}
	})
}

// OntoSurface returns a function that takes a place to the closest point of a shape. One that is not finite stays so.
func OntoSurface(shape *geom.Shape) func(geom.Vec) geom.Vec {
	locator := transfer.NewLocator(shape)
	return func(place geom.Vec) geom.Vec {
		point, _ := locator.Closest(place)
		return metrics.Blend([]algo.SurfacePoint{point}, shape.Points)[0]
	}
}

// Consensus returns that of some points of the mesh where its vertices have any positions, such as a mean's. It is NaN if none has a place.
func Consensus(points []algo.SurfacePoint, positions []geom.Vec) geom.Vec {
	places := slices.DeleteFunc(metrics.Blend(points, positions), func(p geom.Vec) bool { return !p.IsFinite() })
	if len(places) == 0 {
		return nowhere
	}
	at, _ := centre(places)
	return at
}

// scatterOf returns the root mean square distance of places from a point.
func scatterOf(places []geom.Vec, from geom.Vec) float64 {
	squares := 0.0
	for _, p := range places {
		squares += p.Dist2(from)
	}
	return math.Sqrt(squares / float64(len(places)))
}
