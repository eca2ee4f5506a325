// Package arap holds the two sums over edges of the as-rigid-as-possible deformation of Sorkine and
// Alexa (2007). Like those of package simd, each has a portable version and one in assembly.
package arap

import (
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
)

var accelerated = simd.Accelerated()

// Rest is a graph's edges before it deforms.
type Rest struct {
	graph linalg.Pattern
	// edges are parallel to the graph's index. Each leads to the neighbour, times its weight.
	edges []geom.Vec
}

// Padded returns n zeros with room for one more. The assembly moves four numbers for a vector's
// three, so all vectors and matrices given to this package must have that room.
func Padded[T geom.Vec | linalg.Mat3](n int) []T { return make([]T, n, n+1) }

// NewRest takes the weights from a Laplacian in which every node has a neighbour.
func NewRest(laplacian *linalg.Sym, points []geom.Vec) *Rest {
	r := &Rest{laplacian.Pattern, Padded[geom.Vec](len(laplacian.Index))}
	for i, p := range points {
		for k := r.graph.Start[i]; k < r.graph.Start[i+1]; k++ {
			r.edges[k] = points[r.graph.Index[k]].Sub(p).Scale(-laplacian.Off[k])
		}
	}
	return r
}

// Moments sets each node's matrix to Σ weight·(placed edge)·(edge)ᵀ, plus its share of each neighbour's rotation.
func (r *Rest) Moments(out []linalg.Mat3, placed []geom.Vec, rotations []linalg.Mat3, shares []float64) {
	n := r.graph.Len()
	if accelerated {
		momentsVector(&out[:n+1][0], &placed[:n+1][0], &rotations[:n+1][0], &shares[:n][0], &r.graph.Start[0], &r.graph.Index[0], &r.edges[0], n)
		return
	}
	for i := range out[:n] {
		var x, y, z, sumX, sumY, sumZ geom.Vec
		edges := r.edges[r.graph.Start[i]:]
		for k, j := range r.graph.Row(int32(i)) {
			moved, rotation := placed[j].Sub(placed[i]), &rotations[j]
			x, y, z = x.AddScaled(moved.X, edges[k]), y.AddScaled(moved.Y, edges[k]), z.AddScaled(moved.Z, edges[k])
			sumX, sumY, sumZ = sumX.Add(rotation.X), sumY.Add(rotation.Y), sumZ.Add(rotation.Z)
		}
		out[i] = linalg.Mat3{X: x.AddScaled(shares[i], sumX), Y: y.AddScaled(shares[i], sumY), Z: z.AddScaled(shares[i], sumZ)}
	}
}

// Forces sets each node's vector to its row of the global step's right-hand side: minus the sum of
// its edges, each turned and scaled by the mean of its two ends.
func (r *Rest) Forces(out []geom.Vec, rotations []linalg.Mat3, scales []float64) {
	n := r.graph.Len()
	if accelerated {
		forcesVector(&out[:n+1][0], &rotations[:n+1][0], &scales[:n][0], &r.graph.Start[0], &r.graph.Index[0], &r.edges[0], n)
		return
	}
	for i := range out[:n] {
		var own, others geom.Vec
		edges := r.edges[r.graph.Start[i]:]
		for k, j := range r.graph.Row(int32(i)) {
			own, others = own.Add(edges[k]), others.AddScaled(scales[j], rotations[j].Apply(edges[k]))
		}
		out[i] = others.AddScaled(scales[i], rotations[i].Apply(own)).Scale(-0.5)
	}
}
