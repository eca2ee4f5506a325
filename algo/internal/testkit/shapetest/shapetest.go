// Package shapetest makes shapes with known properties for the matcher's tests.
package shapetest

import (
	"math"
	"math/rand/v2"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// Random returns a seeded generator.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Gaussian returns a normally distributed vector.
func Gaussian(random *rand.Rand) geom.Vec {
	return geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
}

// Rotation returns a uniformly distributed rotation.
func Rotation(random *rand.Rand) linalg.Mat3 {
	x := Gaussian(random).Unit()
	y := x.Cross(Gaussian(random)).Unit()
	return linalg.Mat3{X: x, Y: y, Z: x.Cross(y)}
}

// Subdivided splits each triangle in four. The old vertices keep their numbers.
func Subdivided(shape *geom.Shape) *geom.Shape {
	out := &geom.Shape{Points: append([]geom.Vec(nil), shape.Points...)}
	middles := map[[2]int32]int32{}
	middle := func(a, b int32) int32 {
		edge := [2]int32{min(a, b), max(a, b)}
		if _, ok := middles[edge]; !ok {
			middles[edge] = int32(len(out.Points))
			out.Points = append(out.Points, shape.Points[a].Add(shape.Points[b]).Scale(0.5))
		}
		return middles[edge]
	}
	for _, t := range shape.Triangles {
		ab, bc, ca := middle(t[0], t[1]), middle(t[1], t[2]), middle(t[2], t[0])
		out.Triangles = append(out.Triangles, [3]int32{t[0], ab, ca}, [3]int32{t[1], bc, ab}, [3]int32{t[2], ca, bc}, [3]int32{ab, bc, ca})
	}
	return out
}

// Sphere returns the unit sphere with 4^(levels+1) + 2 vertices, wound outward.
func Sphere(levels int) *geom.Shape {
	shape := &geom.Shape{
		Points:    []geom.Vec{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}, {Z: 1}, {Z: -1}},
		Triangles: [][3]int32{{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}},
	}
	for range levels {
		shape = Subdivided(shape)
		for v, p := range shape.Points {
			shape.Points[v] = p.Unit()
		}
	}
	return shape
}

// Spiral returns n evenly spread points of the unit sphere.
func Spiral(n int) *geom.Shape {
	shape := &geom.Shape{}
	for k := range n {
		z, angle := 1-(2*float64(k)+1)/float64(n), float64(k)*math.Pi*(3-math.Sqrt(5))
		shape.Points = append(shape.Points, geom.Vec{X: math.Sqrt(1-z*z) * math.Cos(angle), Y: math.Sqrt(1-z*z) * math.Sin(angle), Z: z})
	}
	return shape
}

// Grid returns a flat unit square of side × side vertices, row by row, facing +Z.
func Grid(side int) *geom.Shape {
	shape, n := &geom.Shape{}, int32(side)
	for v := range n * n {
		shape.Points = append(shape.Points, geom.Vec{X: float64(v%n) / float64(n-1), Y: float64(v/n) / float64(n-1)})
		if v%n > 0 && v/n > 0 {
			shape.Triangles = append(shape.Triangles, [3]int32{v - n - 1, v - n, v}, [3]int32{v - n - 1, v, v - 1})
		}
	}
	return shape
}

// Disguised returns the shape turned, moved, scaled and shuffled, and the new number of each vertex.
func Disguised(shape *geom.Shape, scale float64, random *rand.Rand) (*geom.Shape, []int32) {
	out := &geom.Shape{Points: make([]geom.Vec, len(shape.Points)), Triangles: make([][3]int32, len(shape.Triangles))}
	turn, shift, number := Rotation(random), Gaussian(random), make([]int32, len(shape.Points))
	for v, to := range random.Perm(len(shape.Points)) {
		out.Points[to], number[v] = turn.Apply(shape.Points[v]).Add(shift).Scale(scale), int32(to)
	}
	for t, to := range random.Perm(len(shape.Triangles)) {
		c, first := shape.Triangles[t], random.IntN(3)
		out.Triangles[to] = [3]int32{number[c[first]], number[c[(first+1)%3]], number[c[(first+2)%3]]}
	}
	return out, number
}

// Resampled returns the same surface on other vertices, with other edges: each triangle gives a
// vertex at its centre. A new vertex's number is its triangle's. The mesh must be closed and manifold.
func Resampled(shape *geom.Shape) *geom.Shape {
	out := &geom.Shape{}
	leftOf, anyAt := map[[2]int32]int32{}, make([][2]int32, len(shape.Points))
	for t, c := range shape.Triangles {
		out.Points = append(out.Points, shape.Points[c[0]].Add(shape.Points[c[1]]).Add(shape.Points[c[2]]).Scale(1.0/3))
		for k, v := range c {
			anyAt[v] = [2]int32{v, c[(k+1)%3]}
			leftOf[anyAt[v]] = int32(t)
		}
	}
	for v, first := range anyAt {
		var ring []int32
		for edge := first; len(ring) == 0 || edge != first; {
			c := shape.Triangles[leftOf[edge]]
			ring, edge = append(ring, leftOf[edge]), [2]int32{int32(v), c[0] + c[1] + c[2] - edge[0] - edge[1]}
		}
		for k := 2; k < len(ring); k++ {
			out.Triangles = append(out.Triangles, [3]int32{ring[0], ring[k-1], ring[k]})
		}
	}
	return out
}
