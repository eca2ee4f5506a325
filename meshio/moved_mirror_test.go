package meshio

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"kedge/algo/geom"
)

func volumeOf(shape *geom.Shape) (volume float64) {
	for _, t := range shape.Triangles {
		volume += shape.Points[t[0]].Dot(shape.Points[t[1]].Cross(shape.Points[t[2]])) / 6
	}
	return volume
}

func reflected(points []geom.Vec) (mirrored []geom.Vec) {
	for _, p := range points {
		mirrored = append(mirrored, geom.Vec{X: 1 - p.X, Y: p.Y, Z: p.Z})
	}
	return mirrored
}

func TestAMirrorImageFacesOutward(t *testing.T) {
	folder := t.TempDir()
	for _, format := range []string{".off", ".obj", ".ply", ".glb"} {
		original, path := filepath.Join(folder, "a"+format), filepath.Join(folder, "laid"+format)
		if err := WriteShape(original, tetrahedron()); err != nil {
			t.Fatal(err)
		}
		shape, err := ReadShape(original)
		if err != nil {
			t.Fatal(err)
		}
		warning, err := WriteMirrored(path, original, shape, reflected(shape.Points))
		if err != nil || (warning == "") != (format == ".obj" || format == ".glb") {
			t.Fatalf("%s: %v, with the warning %q", format, err, warning)
		}
		laid, err := ReadShape(path)
		if err != nil {
			t.Fatal(err)
		}
		if ratio := volumeOf(laid) / volumeOf(shape); ratio < 0.999 || ratio > 1.001 {
			t.Errorf("%s: the volume changes by a factor of %g", format, ratio)
		}
	}
}

func TestAMirroredOBJKeepsItsQuadsAndTextureCoordinates(t *testing.T) {
	const content = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\ng lid\nf 1/1 2/2 3/3 4/4 # top\r\n"
	original := saved(t, "a.obj", content)
	shape, path := mustRead(t, "a.obj", content), filepath.Join(filepath.Dir(original), "laid.obj")
	if _, err := WriteMirrored(path, original, shape, reflected(shape.Points)); err != nil {
		t.Fatal(err)
	}
	if laid, err := os.ReadFile(path); err != nil || !strings.HasSuffix(string(laid), "vt 0 1\ng lid\nf 1/1 4/4 3/3 2/2 # top\r\n") {
		t.Errorf("got %q, %v", laid, err)
	}
}

func TestTextureCoordinatesTurnWithTheirCorners(t *testing.T) {
	shape := geom.Shape{Triangles: [][3]int32{{0, 1, 2}}, Texture: &geom.Texture{UVs: [][3]geom.UV{{{0, 0}, {1, 0}, {2, 0}}}}}
	turned := shape
	turnFaces(&turned)
	for k, corner := range turned.Triangles[0] {
		if turned.Texture.UVs[0][k] != shape.Texture.UVs[0][corner] || shape.Triangles[0][k] != int32(k) {
			t.Errorf("corner %d is vertex %d at %v", k, corner, turned.Texture.UVs[0][k])
		}
	}
}
