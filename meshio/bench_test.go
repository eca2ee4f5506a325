package meshio

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"kedge/algo/geom"
)

// torus returns a mesh of side² vertices whose coordinates have a number of decimals.
func torus(side int32, decimals int) *geom.Shape {
	shape, scale := &geom.Shape{}, math.Pow10(decimals)
	round := func(x float64) float64 { return math.Round(x*scale) / scale }
	at := func(i, j int32) int32 { return i%side*side + j%side }
	for i := range side {
		for j := range side {
			u, v := 2*math.Pi*float64(i)/float64(side), 2*math.Pi*float64(j)/float64(side)
			radius := 3 + math.Cos(v)
			shape.Points = append(shape.Points, geom.Vec{X: round(radius * math.Cos(u)), Y: round(radius * math.Sin(u)), Z: round(math.Sin(v))})
			shape.Triangles = append(shape.Triangles, [3]int32{at(i, j), at(i+1, j), at(i, j+1)}, [3]int32{at(i+1, j), at(i+1, j+1), at(i, j+1)})
		}
	}
	return shape
}

func rows[T any](items []T, format func(T) string) string {
	var b strings.Builder
	for _, item := range items {
		b.WriteString(format(item))
	}
	return b.String()
}

// BenchmarkReadShape reads files of 250,000 vertices, with six decimals unless
// they are named exact, from the page cache.
func BenchmarkReadShape(b *testing.B) {
	shape := torus(500, 6)
	points := func(shape *geom.Shape, format string) string {
		return rows(shape.Points, func(p geom.Vec) string { return fmt.Sprintf(format, p.X, p.Y, p.Z) })
	}
	faces := func(format string, base int32) string {
		return rows(shape.Triangles, func(t [3]int32) string { return fmt.Sprintf(format, t[0]+base, t[1]+base, t[2]+base) })
	}
	plain, plainFaces := points(shape, "%f %f %f\n"), faces("3 %d %d %d\n", 0)
	counted := strings.NewReplacer("vertex 4", "vertex 250000", "face 4", "face 500000", "POINTS 4", "POINTS 250000")
	for _, file := range []struct{ name, content string }{
		{"text.off", "OFF\n250000 500000 0\n" + plain + plainFaces},
		{"exact.off", "OFF\n250000 500000 0\n" + points(torus(500, 20), "%.17g %.17g %.17g\n") + plainFaces},
		{"text.obj", points(shape, "v %f %f %f\n") + faces("f %d %d %d\n", 1)},
		{"text.ply", counted.Replace(plyHead) + plain + plainFaces},
		{"text.stl", stlText(shape)},
		{"text.pcd", counted.Replace(pcdStart) + "DATA ascii\n" + plain},
		{"text.xyz", plain},
		{"text.csv", "x,y,z\r\n" + points(shape, "%f,%f,%f\r\n")},
		{"semicolons.csv", strings.ReplaceAll(points(shape, "%f;%f;%f\n"), ".", ",")},
	} {
		path := saved(b, file.name, file.content)
		b.Run(file.name, func(b *testing.B) {
			b.SetBytes(int64(len(file.content)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := ReadShape(path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
