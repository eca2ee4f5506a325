package meshio

import (
	"image/color"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"kedge/algo/geom"
)

func randomShape(random *rand.Rand, vertices, triangles int) *geom.Shape {
	shape := &geom.Shape{}
	scale, offset := math.Pow(10, random.Float64()*24-12), random.NormFloat64()*1e3
	coordinate := func() float64 { return (random.NormFloat64() + offset) * scale }
	if random.IntN(3) == 0 {
		coordinate = func() float64 { return float64(float32(random.NormFloat64())) }
	}
	for range vertices {
		shape.Points = append(shape.Points, geom.Vec{X: coordinate(), Y: coordinate(), Z: coordinate()})
	}
	for range triangles {
		n := int32(vertices)
		shape.Triangles = append(shape.Triangles, [3]int32{random.Int32N(n), random.Int32N(n), random.Int32N(n)})
	}
	return shape
}

func TestShapesSurviveWriting(t *testing.T) {
	random, folder := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	for trial := range 20 {
		shape := randomShape(random, 1+random.IntN(60), trial%3*random.IntN(50))
		for range trial % 2 * len(shape.Points) {
			bits := random.Uint32()
			shape.Colors = append(shape.Colors, color.NRGBA{uint8(bits), uint8(bits >> 8), uint8(bits>>16) | 2, 255})
		}
		if shape.IsCloud() {
			shape.Points[0].X = math.NaN()
		}
		for _, name := range []string{"a.off", "a.obj", "a.PLY", "a.xyz", "a.off.gz"} {
			path := filepath.Join(folder, name)
			if err := WriteShape(path, shape); err != nil {
				t.Fatal(err)
			}
			got, err := ReadShape(path)
			if err != nil {
				t.Fatal(err)
			}
			want := *shape
			if name == "a.xyz" {
				want.Triangles = nil
			}
			checkGeometry(t, got, &want)
			if !slices.Equal(got.Colors, shape.Colors) {
				t.Errorf("%s: got colours %v, want %v", name, got.Colors, shape.Colors)
			}
		}
	}
}

func TestWeldedSTLKeepsEveryCorner(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		shape := randomShape(random, 3+random.IntN(30), 1+random.IntN(60))
		got, used := mustRead(t, "a.stl", stlText(shape)), map[int32]bool{}
		for i, corners := range shape.Triangles {
			for c, v := range corners {
				used[v] = true
				if got.Points[got.Triangles[i][c]] != shape.Points[v] {
					t.Fatalf("corner %d of triangle %d moved", c, i)
				}
			}
		}
		if len(got.Points) != len(used) {
			t.Errorf("got %d vertices, want %d", len(got.Points), len(used))
		}
	}
}

func TestMapsSurviveWriting(t *testing.T) {
	random, folder := rand.New(rand.NewPCG(5, 6)), t.TempDir()
	for trial := range 24 {
		base := trial % 2
		options := MapOptions{SourceVertices: 1 + random.IntN(2*trial+1), TargetVertices: 1 + random.IntN(3*trial+1), Base: BaseZero + Base(base)}
		mapping := make([]int32, options.SourceVertices)
		for v := range mapping {
			mapping[v] = random.Int32N(int32(options.TargetVertices)+1) - 1
		}
		for _, name := range []string{"m.txt", "m.csv", "m.pairs", "m.npy", "m.npy.gz", "m.mat"} {
			path := filepath.Join(folder, name)
			if err := WriteMap(path, mapping, base); err != nil {
				t.Fatal(err)
			}
			if name == "m.mat" {
				options.Base = BaseAuto // the file records it
			}
			if got, _, err := ReadMap(path, options); err != nil || !slices.Equal(got, mapping) {
				t.Errorf("%s, base %d: got %v, %v; want %v", name, base, got, err, mapping)
			}
		}
	}
}
