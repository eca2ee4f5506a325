package laplace

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
)

func TestSpectrumOfASphere(t *testing.T) {
	for name, s := range map[string]*surface.Surface{
		"mesh":              surface.FromMesh(t.Context(), shapetest.Sphere(4), repair.FillHoles),
		"cloud":             surface.FromCloud(t.Context(), shapetest.Spiral(2000), cloud.Robust),
		"the paper's cloud": surface.FromCloud(t.Context(), shapetest.Spiral(2000), cloud.Method{Unshrunk: true, Guarded: true}),
	} {
		for k, value := range Spectrum(t.Context(), s, 36).Values {
			degree := math.Floor(math.Sqrt(float64(k)))
			if want := 4 * math.Pi * degree * (degree + 1); math.Abs(value-want) > 0.04*want+1e-6 {
				t.Errorf("%s: eigenvalue %d is %.2f, want %.2f", name, k, value, want)
			}
		}
	}
}

func TestMatricesIntegrateLinearFunctionsExactly(t *testing.T) {
	shape, random := shapetest.Grid(9), shapetest.Random(1)
	for v, p := range shape.Points {
		if p.X > 0 && p.X < 1 && p.Y > 0 && p.Y < 1 {
			shape.Points[v] = p.Add(geom.Vec{X: random.Float64() / 30, Y: random.Float64() / 30})
		}
	}
	s := surface.FromMesh(t.Context(), shape, repair.FillHoles)
	stiffness, mass := Matrices(t.Context(), s)
	ones, x, product := linalg.Filled(s.Len(), 1.0), make([]float64, s.Len()), make([]float64, s.Len())
	for v, file := range s.FileVertex {
		x[v] = shape.Points[file].X
	}
	for _, c := range []struct {
		name        string
		matrix      *linalg.Sym
		left, right []float64
		want        float64
	}{
		{"∫∇x·∇1", stiffness, x, ones, 0}, {"∫|∇x|²", stiffness, x, x, 1},
		{"∫1", mass, ones, ones, 1}, {"∫x", mass, x, ones, 0.5}, {"∫x²", mass, x, x, 1.0 / 3},
	} {
		c.matrix.MulVec(product, c.right)
		if math.Abs(floats.Dot(c.left, product)-c.want) > 1e-10 {
			t.Errorf("%s is %g, want %g", c.name, floats.Dot(c.left, product), c.want)
		}
	}
}

func TestAFlatTriangleLeavesTheSpectrumAlone(t *testing.T) {
	shape := shapetest.Sphere(3)
	want := Spectrum(t.Context(), surface.FromMesh(t.Context(), shape, repair.FillHoles), 9).Values
	c, middle := shape.Triangles[0], int32(len(shape.Points))
	shape.Points = append(shape.Points, shape.Points[c[0]].Add(shape.Points[c[1]]).Scale(0.5))
	shape.Triangles = append(shape.Triangles[1:], [3]int32{c[0], c[1], middle}, [3]int32{c[1], c[2], middle}, [3]int32{c[2], c[0], middle})
	if got := Spectrum(t.Context(), surface.FromMesh(t.Context(), shape, repair.FillHoles), 9).Values; !floats.EqualApprox(got, want, 0.01) {
		t.Errorf("got %v, want %v", got, want)
	}
}
