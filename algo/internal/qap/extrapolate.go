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

	var weights [guides]float64
	var from, to geom.Vec
	total := 0.0
	for g, a := range anchors {
		offset := source.Points[a].Sub(source.Points[v])
		weights[g] = 1 / (0.3 + offset.Dot(e.metric.Apply(offset)))
		from, to, total = from.AddScaled(weights[g], source.Points[a]), to.AddScaled(weights[g], target.Points[images[g]]), total+weights[g]
	}
	from, to = from.Scale(1/total), to.Scale(1/total)
	var spread, moments linalg.Mat3
	for g, a := range anchors {
		x, weight := source.Points[a].Sub(from), weights[g]/total
		spread.AddOuter(weight, x, x)
		moments.AddOuter(weight, target.Points[images[g]].Sub(to), x)
		spread.AddOuter(weight*size*normalShare, source.Normals[a], source.Normals[a])
		moments.AddOuter(weight*size*normalShare, target.Normals[images[g]], source.Normals[a])
	}
	e.turn = moments.NearestRotation()
	spread.AddScaled(size*rigidShare, &linalg.Identity)
	moments.AddScaled(size*rigidShare, &e.turn)
	inverse := spread.SymmetricInverse()
	e.place = to.Add(moments.Apply(inverse.Apply(source.Points[v].Sub(from))))
	return e
}

// misfit returns how far a point is from the expected place, in edges.
func (e *expectation) misfit(p geom.Vec) float64 {
	offset := e.turn.ApplyTransposed(p.Sub(e.place))
	return math.Sqrt(max(0, offset.Dot(e.metric.Apply(offset))))
}
