package trial

import (
	"context"
	"image/color"
	"math"
	"math/rand/v2"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
)

// inPlace returns two meshes of one solid as bodies, in which each vertex corresponds to the nearest.
func inPlace(source, target *geom.Shape) (_, _ Body) {
	tree, truth := spatial.NewTree(context.Background(), target.Points), make([]int32, len(source.Points))
	for v, p := range source.Points {
		truth[v] = tree.Closest(p).Index
	}
	return Body{source, linalg.Iota(len(truth))}, Body{target, truth}
}

// askew meshes a solid within a distance of the origin, on a lattice that lies at random.
func askew(random *rand.Rand, distance func(geom.Vec) float64, reach, cell float64) *geom.Shape {
	turn, corner := shapetest.Rotation(random), geom.Vec{X: reach, Y: reach, Z: reach}
	shape := shapetest.Cubic(cell).Mesh(func(p geom.Vec) float64 { return distance(turn.Apply(p)) }, corner.Scale(-1), corner)
	for v, p := range shape.Points {
		shape.Points[v] = turn.Apply(p)
	}
	return shape
}

// Painted returns two scans of a ball or a pot, which only their colours orient, each under a lamp of its own.
// One in three is grey.
func Painted(random *rand.Rand) Pair {
	waist, length, isGrey := []float64{0, 0.25}[random.IntN(2)], between(random, 0.5, 1.5), random.IntN(3) == 0
	distance := func(p geom.Vec) float64 { return p.Len() - 1 + waist*math.Cos(3*p.Y) }
	paints := [3]figure.Waves{figure.NewWaves(random, length, 0.4), figure.NewWaves(random, length, 0.4), figure.NewWaves(random, length, 0.4)}
	if isGrey {
		paints[1], paints[2] = paints[0], paints[0]
	}
	scan := func(cell float64) *geom.Shape {
		shape := askew(random, distance, 1.4, cell)
		lamp, tint := shapetest.Gaussian(random).Unit(), shapetest.Gaussian(random).Scale(0.2)
		for v, normal := range surface.VertexNormals(shape.Points, shape.Triangles) {
			channel := func(paint figure.Waves, tint float64) uint8 {
				return uint8(min(255, (50+80*max(0, normal.Dot(lamp)))*math.Exp(tint+paint.At(shape.Points[v])+0.05*random.NormFloat64())))
			}
			shape.Colors = append(shape.Colors, color.NRGBA{channel(paints[0], tint.X), channel(paints[1], tint.Y), channel(paints[2], tint.Z), 255})
		}
		return shape
	}
	source, target := inPlace(scan(0.06), scan(0.07))
	return Pair{Source: source, Target: target, Painted: true}
}

// Machined returns a wedge-shaped block of a few large triangles, and a dense scan of it.
func Machined(random *rand.Rand) Pair {
	corners := 5 + random.IntN(8)
	outline, slope := make([]geom.Vec, corners), geom.Vec{X: between(random, 0.08, 0.16), Y: between(random, -0.1, 0.1)}
	for k := range outline {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.5*random.Float64()) / float64(corners))
		outline[k] = geom.Vec{X: cos, Y: 0.7 * sin}.Scale(between(random, 0.4, 1))
	}
	top := func(p geom.Vec) float64 { return 0.2 + slope.Dot(p) }
	block := &geom.Shape{}
	for _, p := range append(outline, geom.Vec{}) {
		block.Points = append(block.Points, p.Add(geom.Vec{Z: -0.15}), p.Add(geom.Vec{Z: top(p)}))
	}
	for k := range corners {
		a, b, middle := int32(2*k), int32(2*((k+1)%corners)), int32(2*corners)
		block.Triangles = append(block.Triangles, [3]int32{a, b, b + 1}, [3]int32{a, b + 1, a + 1}, [3]int32{b, a, middle}, [3]int32{a + 1, b + 1, middle + 1})
	}
	distance := func(p geom.Vec) float64 {
		return max(fromOutline(outline, geom.Vec{X: p.X, Y: p.Y}), -0.15-p.Z, p.Z-top(p))
	}
	source, target := inPlace(block, askew(random, distance, 1.2, 0.033))
	return Whole(random, source, target)
}

// fromOutline returns the distance from a polygon that can all be seen from the origin, negative inside.
func fromOutline(outline []geom.Vec, p geom.Vec) float64 {
	nearest, sign := math.Inf(1), 1.0
	for k, a := range outline {
		b := outline[(k+1)%len(outline)]
		edge := b.Sub(a)
		nearest = min(nearest, p.Dist(a.AddScaled(min(1, max(0, p.Sub(a).Dot(edge)/edge.Dot(edge))), edge)))
		if a.Cross(p).Z >= 0 && p.Cross(b).Z >= 0 && edge.Cross(p.Sub(a)).Z > 0 {
			sign = -1
		}
	}
	return sign * nearest
}
