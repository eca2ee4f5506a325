package meshio

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

var red, blue = color.NRGBA{R: 255, A: 255}, color.NRGBA{B: 255, A: 255}

// flagPNG is red above and blue below.
func flagPNG(t testing.TB) string {
	t.Helper()
	pixels := image.NewNRGBA(image.Rect(0, 0, 4, 4))
	for i := range 16 {
		pixels.SetNRGBA(i%4, i/4, []color.NRGBA{red, blue}[i/8])
	}
	data, _, err := EncodePicture(&geom.Picture{Pixels: pixels})
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func mustReadTextured(t *testing.T, path string) *geom.Shape {
	t.Helper()
	shape, warnings, err := ReadTextured(path)
	if err != nil || warnings != nil || shape.Texture == nil {
		t.Fatalf("%s: %v, %v, %+v", path, err, warnings, shape)
	}
	return shape
}

// centres returns the colour at the centre of each triangle, and none for a bare one.
func centres(shape *geom.Shape) []color.NRGBA {
	colors := make([]color.NRGBA, len(shape.Triangles))
	for i := range colors {
		colors[i], _ = shape.Texture.ColorAt(int32(i), [3]float32{1. / 3, 1. / 3, 1. / 3})
	}
	return colors
}

const texturedOBJ = "mtllib my skin.mtl\n" + objPoints + "vt 0.5 0.75\nvt 0.5 0.25\n" +
	"usemtl flag\nf 1/1 2/1 3/1\nf 1/-1 4/-1 2/-1\nusemtl green\nf 2 4 3\nusemtl\nf 3 4 1\n"

func texturedFolder(t *testing.T) (folder, obj string) {
	t.Helper()
	folder = t.TempDir()
	savedIn(t, folder, "The Flag.png", flagPNG(t))
	savedIn(t, folder, "my skin.mtl", "newmtl flag\nKd 0 0 0\nmap_Kd -bm 1 -s 1 1 1 C:\\art\\the flag.PNG\r\nnewmtl green\nKd 0 1 0\n")
	return folder, savedIn(t, folder, "a.obj", texturedOBJ)
}

func TestTexturesAreReadAndWritten(t *testing.T) {
	folder, obj := texturedFolder(t)
	shape, green := mustReadTextured(t, obj), color.NRGBA{G: 255, A: 255}
	checkGeometry(t, shape, tetrahedron())
	if got := centres(shape); !slices.Equal(got, []color.NRGBA{red, blue, green, {}}) {
		t.Errorf("the triangles are %v", got)
	}
	for _, name := range []string{"b.obj", "b.ply", "b.glb", "b.gltf"} {
		path := filepath.Join(t.TempDir(), name)
		if err := WriteShape(path, shape); err != nil {
			t.Fatal(err)
		}
		if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1+len(CompanionFiles(path, shape)) {
			t.Errorf("%s: wrote %v, but announced %v", name, files, CompanionFiles(path, shape))
		}
		if got := centres(mustReadTextured(t, path)); !slices.Equal(got, []color.NRGBA{red, blue, green, bareColor}) {
			t.Errorf("%s: the triangles are %v", name, got)
		}
	}
	ply := strings.Replace(plyHead, "element face", "property float s\nproperty float t\ncomment TextureFile The Flag.png\nelement face", 1) +
		strings.ReplaceAll(pointRows, "\n", " 0.5 0.75\n") + faceRows
	if got := centres(mustReadTextured(t, savedIn(t, folder, "a.ply", ply))); got[3] != red {
		t.Errorf("with coordinates at the vertices the triangles are %v", got)
	}
}

func TestConcavePolygonKeepsItsCoordinates(t *testing.T) {
	folder, _ := texturedFolder(t)
	shape := mustReadTextured(t, savedIn(t, folder, "dart.obj",
		"mtllib my skin.mtl\nusemtl flag\nv 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nvt 0 0\nvt 2 1\nvt 4 0\nvt 2 3\nf 1/1 2/2 3/3 4/4\n"))
	for i, corners := range shape.Triangles {
		for k, v := range corners {
			if p := shape.Points[v]; shape.Texture.UVs[i][k] != (geom.UV{float32(p.X), float32(p.Y)}) {
				t.Errorf("vertex %d has the coordinates %v", v, shape.Texture.UVs[i][k])
			}
		}
	}
}

func TestTextureThatCannotBeHadIsAWarning(t *testing.T) {
	huge := pack(little, "GIF89a", []uint16{60000, 60000}, []byte{0, 0, 0})
	for name, cause := range map[string]string{
		"gone.png": "no such file", "https://textures.invalid/a.png": "fetches nothing", `\\share.invalid\a.png`: "fetches nothing",
		"a.obj": "not a PNG", "cut.png": "damaged", "huge.gif": "more than the limit",
	} {
		folder := t.TempDir()
		savedIn(t, folder, "cut.png", flagPNG(t)[:50])
		savedIn(t, folder, "huge.gif", huge)
		savedIn(t, folder, "a.mtl", "newmtl m\nmap_Kd "+name+"\n")
		path := savedIn(t, folder, "a.obj", "mtllib a.mtl\nusemtl m\nvt 0 0\n"+objPoints+"f 1/1 2/1 3/1\n")
		shape, warnings, err := ReadTextured(path)
		if err != nil || shape.Texture != nil || len(warnings) != 1 || !strings.Contains(warnings[0], cause) || !strings.HasPrefix(warnings[0], path) {
			t.Errorf("%s: got %v, %v", name, warnings, err)
		}
	}
}

// gltfScene has a triangle, placed twice: turned a quarter about z inside a moved parent, and mirrored.
func gltfScene(t testing.TB) string {
	t.Helper()
	interleaved := pack(little, []float32{1, 0, 0, 0.5, 0.25, 0, 1, 0, 0.5, 0.25, 9, 9, 9, 0.5, 0.25}, []uint8{0, 1, 2, 0}, []float32{0, 0, 1})
	return fmt.Sprintf(`{"asset": {"version": "2.0"}, "scene": 1, "scenes": [{"nodes": []}, {"nodes": [0, 2]}],
"nodes": [{"translation": [10, 0, 0], "children": [1]}, {"mesh": 0, "rotation": [0, 0, 0.70710678, 0.70710678], "scale": [2, 2, 2]},
  {"mesh": 0, "matrix": [-1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,5,1]}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "indices": 2, "material": 0}]}],
"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}], "images": [{"uri": %q}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
    "sparse": {"count": 1, "indices": {"bufferView": 1, "byteOffset": 2, "componentType": 5121}, "values": {"bufferView": 1, "byteOffset": 4}}},
  {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 3, "type": "VEC2"}, {"bufferView": 1, "componentType": 5121, "count": 3, "type": "SCALAR"}],
"bufferViews": [{"buffer": 0, "byteLength": 60, "byteStride": 20}, {"buffer": 0, "byteOffset": 60, "byteLength": 16}],
"buffers": [{"byteLength": 76, "uri": %q}]}`, gltf.DataURI([]byte(flagPNG(t))), gltf.DataURI([]byte(interleaved)))
}

func near(a, b geom.Vec) bool { return a.Dist(b) < 1e-4 }

func TestGLTFScene(t *testing.T) {
	scene := gltfScene(t)
	shape := mustReadTextured(t, saved(t, "any", scene))
	want := []geom.Vec{{X: 10, Y: 2}, {X: 8}, {X: 10, Z: 2}, {X: -1, Z: 5}, {Y: 1, Z: 5}, {Z: 6}}
	if !slices.EqualFunc(shape.Points, want, near) || !slices.Equal(shape.Triangles, [][3]int32{{0, 1, 2}, {3, 5, 4}}) || centres(shape)[0] != red {
		t.Errorf("got %v, %v, %v", shape.Points, shape.Triangles, centres(shape))
	}
	for _, c := range [][3]string{
		{`"children": [1]`, `"children": [0]`, "its own ancestor"},
		{`"count": 3, "type": "VEC3"`, `"count": 4000000000, "type": "VEC3"`, "claims 4000000000 entries"},
		{`"byteLength": 16`, `"byteLength": 17`, "reaches beyond"},
		{`"indices": 2`, `"indices": 7`, "accessor 7, but has 3"},
		{`"byteLength": 76, "uri": "`, `"byteLength": 76, "uri": "https://models.invalid/a.bin", "x": "`, "fetches nothing"},
		{`"scene": 1`, `"extensionsRequired": ["KHR_draco_mesh_compression"]`, "KHR_draco_mesh_compression"},
		{`"2.0"`, `"1.0"`, "convert it to 2.0"},
	} {
		path := saved(t, "a.gltf", strings.Replace(scene, c[0], c[1], 1))
		_, err := ReadShape(path)
		checkRefusal(t, err, path, c[2])
	}
}

// moved writes a file's shape, stretched, into a folder of its own and checks the positions.
func moved(t *testing.T, original, name string) (path, warning string) {
	t.Helper()
	shape, _, err := ReadTextured(original)
	if err != nil {
		t.Fatal(err)
	}
	points := slices.Clone(shape.Points)
	for i := range points {
		points[i] = points[i].Scale(0.5).Add(geom.Vec{X: 1.25})
	}
	path = filepath.Join(t.TempDir(), name)
	warning, err = WriteMoved(path, original, shape, points)
	if err != nil {
		t.Fatal(err)
	}
	after, _, err := ReadTextured(path)
	if err != nil || !slices.EqualFunc(after.Points, points, near) || (after.Texture == nil) != (shape.Texture == nil) {
		t.Fatalf("%s as %s: got %+v, %v", original, name, after, err)
	}
	return path, warning
}

func TestOnlyPositionsMove(t *testing.T) {
	const quads = "testdata/formats/quad-uv.obj"
	others := func(path string) []string {
		return slices.DeleteFunc(strings.Split(contentOf(t, path), "\n"), func(line string) bool { return strings.HasPrefix(line, "v ") })
	}
	if path, warning := moved(t, quads, "b.obj"); warning != "" || !slices.Equal(others(path), others(quads)) {
		t.Errorf("more than the positions changed; the warning is %q", warning)
	}
	if _, warning := moved(t, quads, "b.ply"); !strings.Contains(warning, "polygons, texture coordinates") {
		t.Errorf("the warning is %q", warning)
	}
	_, obj := texturedFolder(t)
	moved(t, obj, "b.obj")

	const kept = "comment kept\n"
	for name, content := range map[string]string{
		"text.ply": strings.Replace(plyText, "element face", kept+"element face", 1),
		"big.ply":  strings.Replace(plyBinary(big, "\n"), "element face", kept+"element face", 1),
		"a.off":    "OFF\n4 1 0\n" + pointRows + "4 0 1 2 3 255 0 0 # " + kept,
		"a.gltf":   strings.Replace(strings.Replace(gltfScene(t), "[0, 2]", "[0]", 1), "{", `{"extras": "comment kept",`, 1),
	} {
		if path, warning := moved(t, saved(t, name, content), name); warning != "" || !strings.Contains(contentOf(t, path), strings.TrimSpace(kept)) {
			t.Errorf("%s was written anew: %s", name, warning)
		}
	}
	glb := filepath.Join(t.TempDir(), "a.glb")
	if err := WriteShape(glb, mustReadTextured(t, obj)); err != nil {
		t.Fatal(err)
	}
	moved(t, glb, "b.glb")
}

func TestPLYHasFloatsUnlessTheyLoseSomething(t *testing.T) {
	for x, kind := range map[float64]string{1.5: "float", 0.1: "float", -13.7513: "float", 1.0 / 3: "double", 4512345.67: "double", 1e300: "double"} {
		want := "property " + kind + " x"
		path := filepath.Join(t.TempDir(), "a.ply")
		if err := WriteShape(path, &geom.Shape{Points: []geom.Vec{{X: x}}}); err != nil || !strings.Contains(contentOf(t, path), want) {
			t.Errorf("%v: %v, or no %q", x, err, want)
		}
	}
}
