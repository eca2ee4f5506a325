package qap

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
)

// affineFit tunes [extrapolate]. All are relative to the squared length of the vertex's edges.
var affineFit = struct {
	// normals and rigidity weigh the anchors' normals, and the pull towards a rotation, beside their positions.
	normals, rigidity float64
	// bending makes a miss across the surface count less, since a pose bends more than it stretches.
	bending float64
	// isotropy keeps the metric of a sliver invertible.
	isotropy float64
	// An anchor weighs 1/(nearness + its squared distance): lower trusts the nearest more.
	nearness float64
}{normals: 0.02, rigidity: 0.01, bending: 0.3, isotropy: 0.005, nearness: 0.3}

// expectation is where the anchors round a vertex say that it goes.
type expectation struct {
	place    geom.Vec
	rotation linalg.Mat3
	// metric gives the vertex's own edges a length of about 1 in every direction, so that among
	// long, thin triangles the next vertex across counts as much as the next one along.
	metric linalg.Mat3
}

// extrapolate fits an affine map to anchors and their images. Where they leave it open, it is rigid.
func extrapolate(source, target *surface.Sheet, v int32, anchors, images []int32) (e expectation) {
	var edges linalg.Mat3
	neighbours := source.Graph.Row(v)
	for _, w := range neighbours {
		edge := source.Points[w].Sub(source.Points[v])
		edges.AddOuter(2/float64(len(neighbours)), edge, edge)
	}
	size := edges.Trace() + 1e-30
	edges.AddOuter(affineFit.bending*size, source.Normals[v], source.Normals[v])
	edges.AddScaled(affineFit.isotropy*size, &linalg.Identity)
	e.metric = edges.SymmetricInverse()

	var fit linalg.AffineFit
	for g, a := range anchors {
		offset := source.Points[a].Sub(source.Points[v])
		weight := 1 / (affineFit.nearness + offset.Dot(e.metric.Apply(offset)))
		fit.Add(weight, offset, target.Points[images[g]])
		fit.AddDirection(weight*size*affineFit.normals, source.Normals[a], target.Normals[images[g]])
	}
	var motion linalg.Motion
	motion, e.rotation = fit.Affine(size * affineFit.rigidity)
	e.place = motion.Apply(geom.Vec{})
	return e
}

// misfit returns how far a point is from the expected place, in edges.
func (e *expectation) misfit(p geom.Vec) float64 {
	offset := e.rotation.ApplyTransposed(p.Sub(e.place))
	return math.Sqrt(max(0, offset.Dot(e.metric.Apply(offset))))
}
