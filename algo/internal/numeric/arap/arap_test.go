package arap

import (
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
)

// Both sums are checked edge by edge against their definitions, on a random graph.
func TestTheSumsMatchTheirDefinitions(t *testing.T) {
	const n = 40
	random := shapetest.Random(1)
	var links [][2]int32
	for i := range int32(n) {
		links = append(links, [2]int32{i, (i + 1) % n}, [2]int32{i, random.Int32N(n)})
	}
	laplacian := linalg.NewSym(linalg.Symmetric(t.Context(), n, func(add func(i, j int32)) {
		for _, link := range links {
			add(link[0], link[1])
		}
	}))
	points, placed, rotations := make([]geom.Vec, n), Padded[geom.Vec](n), Padded[linalg.Mat3](n)
	shares, scales := make([]float64, n), make([]float64, n)
	for i := range n {
		points[i], placed[i], rotations[i] = shapetest.Gaussian(random), shapetest.Gaussian(random), shapetest.Rotation(random)
		shares[i], scales[i] = random.Float64(), 0.5+random.Float64()
	}
	wantMoments, wantForces := make([]linalg.Mat3, n), make([]geom.Vec, n)
	for i := range int32(n) {
		for _, j := range laplacian.Row(i) {
			weight, edge := float64(1+i+j), points[j].Sub(points[i])
			laplacian.Off[laplacian.Find(i, j)] = -weight
			wantMoments[i].AddOuter(weight, placed[j].Sub(placed[i]), edge)
			wantMoments[i].AddScaled(shares[i], &rotations[j])
			force := rotations[i].Apply(edge).Scale(scales[i] * weight / 2)
			wantForces[i], wantForces[j] = wantForces[i].Sub(force), wantForces[j].Add(force)
		}
	}

	available := accelerated
	defer func() { accelerated = available }()
	for _, accelerated = range []bool{false, available} {
		rest, moments, forces := NewRest(laplacian, points), Padded[linalg.Mat3](n), Padded[geom.Vec](n)
		rest.Moments(moments, placed, rotations, shares)
		rest.Forces(forces, rotations, scales)
		for i := range n {
			moments[i].AddScaled(-1, &wantMoments[i])
			if !(moments[i].Dot(&moments[i]) < 1e-18 && forces[i].Dist(wantForces[i]) < 1e-9) {
				t.Fatalf("assembly %t: node %d's moments are off by %v, and its force is %v, want %v", accelerated, i, moments[i], forces[i], wantForces[i])
			}
		}
	}
}
