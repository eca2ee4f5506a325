package meshio_test

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio"
)

func tetrahedron() *geom.Shape {
	return &geom.Shape{
		Points:    []geom.Vec{{}, {Y: 1.5}, {X: 2}, {Z: -0.25}},
		Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}, {0, 3, 1}, {1, 3, 2}}, Space: geom.RAS,
	}
}

func TestBareShapesReadBack(t *testing.T) {
	for _, extension := range meshio.BareExtensions() {
		path, shape := filepath.Join(t.TempDir(), "shape"+extension), tetrahedron()
		if err := meshio.WriteBare(path, shape); err != nil {
			t.Fatal(err)
		}
		read, err := meshio.ReadShape(path)
		if err != nil {
			t.Fatal(err)
		}
		if slices.Contains([]string{".xyz", ".pts", ".pcd"}, extension) {
			shape.Triangles = nil
		}
		if !slices.Equal(read.Points, shape.Points) || !slices.Equal(read.Triangles, shape.Triangles) {
			t.Errorf("%s: read %v and %v", extension, read.Points, read.Triangles)
		}
		if slices.Contains([]string{".stl", ".vtk", ".vtp", ".ply", ".obj"}, extension) && read.Space != geom.RAS {
			t.Errorf("%s: the space is %q", extension, read.Space)
		}
	}
}

func TestBareShapesKeepAMissingVertexMissing(t *testing.T) {
	for extension, triangles := range map[string]int{".stl": 1, ".vtk": 4, ".vtp": 4, ".vtu": 4, ".ply": 4, ".off": 4, ".obj": 4} {
		path, shape := filepath.Join(t.TempDir(), "shape"+extension), tetrahedron()
		shape.Points[3].X = math.NaN()
		if err := meshio.WriteBare(path, shape); err != nil {
			t.Fatal(err)
		}
		read, err := meshio.ReadShape(path)
		if err != nil {
			t.Fatal(err)
		}
		if finite := slices.DeleteFunc(read.Points, func(p geom.Vec) bool { return !p.IsFinite() }); len(finite) != 3 || len(read.Triangles) != triangles {
			t.Errorf("%s: %d finite vertices and %d triangles", extension, len(finite), len(read.Triangles))
		}
	}
}

func TestSpecimensReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "all.tps")
	specimens := []meshio.Places{{Name: "first one", List: []meshio.Place{{At: geom.Vec{X: 1}}}}, {Name: "second", List: []meshio.Place{{At: geom.Vec{Z: 2}}}}}
	if err := meshio.WriteSpecimens(path, specimens); err != nil {
		t.Fatal(err)
	}
	read, err := meshio.ReadSpecimens(path)
	if err != nil || !slices.EqualFunc(read, specimens, func(a, b meshio.Places) bool { return a.Name == b.Name && slices.Equal(a.List, b.List) }) {
		t.Errorf("read %v, %v", read, err)
	}
}
