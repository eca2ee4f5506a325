package qap

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/surface"
)

// expectation is where the anchors round a vertex say that it goes.
type expectation struct {
	place geom.Vec
	turn  linalg.Mat3
	// metric gives the vertex's own edges a length of about 1 in every direction, so that among
	// long, thin triangles the next vertex across counts as much as the next one along.
	metric linalg.Mat3
}

// extrapolate fits an affine map to anchors and their images. Where they leave it open, it is rigid.
func extrapolate(source, target *surface.Sheet, v int32, anchors, images []int32) (e expectation) {
	const normalShare, rigidShare = 0.02, 0.01 // weights beside that of the anchors' positions
	var edges linalg.Mat3
	neighbours := source.Graph.Row(v)
	for _, w := range neighbours {
		edge := source.Points[w].Sub(source.Points[v])
		edges.AddOuter(2/float64(len(neighbours)), edge, edge)
	}
	size := edges.Trace() + 1e-30
	edges.AddOuter(0.3*size, source.Normals[v], source.Normals[v]) // a pose bends more than it stretches
	edges.AddScaled(0.005*size, &linalg.Identity)
	e.metric = edges.SymmetricInverse()

	var fit linalg.MotionFit
	for g, a := range anchors {
		offset := source.Points[a].Sub(source.Points[v])
		weight := 1 / (0.3 + offset.Dot(e.metric.Apply(offset)))
		fit.Add(weight, offset, target.Points[images[g]])
		fit.AddDirection(weight*size*normalShare, source.Normals[a], target.Normals[images[g]])
	}
	var motion linalg.Motion
	motion, e.turn = fit.Affine(size * rigidShare)
	e.place = motion.Apply(geom.Vec{})
	return e
}

// misfit returns how far a point is from the expected place, in edges.
func (e *expectation) misfit(p geom.Vec) float64 {
	offset := e.turn.ApplyTransposed(p.Sub(e.place))
	return math.Sqrt(max(0, offset.Dot(e.metric.Apply(offset))))
}
