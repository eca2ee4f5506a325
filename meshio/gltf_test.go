package meshio

import (
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// cases holds models and tables as other programs write them. Most are of the icosahedron in ico.off.
const cases = "testdata/files/"

// changedCase saves a case with some of its text replaced, given as pairs of old and new.
func changedCase(t *testing.T, name string, changes ...string) string {
	t.Helper()
	content := strings.Join(strings.Fields(contentOf(t, cases+name)), "")
	for change := range slices.Chunk(changes, 2) {
		if !strings.Contains(content, change[0]) {
			t.Fatalf("%s has no %s", name, change[0])
		}
		content = strings.Replace(content, change[0], change[1], 1)
	}
	return saved(t, name, content)
}

func shapeAt(t *testing.T, path string) *geom.Shape {
	t.Helper()
	shape, err := ReadShape(path)
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func sceneAt(t *testing.T, path string) *gltfReader {
	t.Helper()
	r, err := parseGLTF([]byte(contentOf(t, path)), (&gltfBuffers{owner: path}).open)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// shownNormals returns the stored normals in the scene's coordinates.
func shownNormals(t *testing.T, r *gltfReader) []geom.Vec {
	t.Helper()
	normals := make([]geom.Vec, len(r.Points))
	for _, p := range r.parts {
		array, err := r.file.Attribute(p.Attributes["NORMAL"], 3, p.count)
		if err != nil || !p.Has("NORMAL") {
			t.Fatalf("a primitive has no normals: %v", err)
		}
		for v := range p.count {
			normals[p.first+v] = unitOr(p.pose.Transform(v).Normal(array.Vec(v)), geom.Vec{})
		}
	}
	return normals
}

// twoJoints is a triangle whose vertices follow the first joint, the second, and both. The second joint is not in the scene.
func twoJoints(t *testing.T) string {
	t.Helper()
	data := pack(little, []float32{1, 0, 0, 0, 1, 0, 0, 0, 1}, []uint8{0, 9, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0}, []uint8{255, 0, 0, 0, 255, 0, 0, 0, 100, 100, 0, 0})
	return saved(t, "a.gltf", fmt.Sprintf(`{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}], "skins": [{"joints": [1, 2]}],
"nodes": [{"mesh": 0, "skin": 0, "translation": [50, 0, 0]}, {"translation": [0, 0, 2]}, {"scale": [3, 3, 3]}, {"children": [2], "translation": [4, 0, 0]}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}, {"bufferView": 0, "byteOffset": 36, "componentType": 5121, "count": 3, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 48, "componentType": 5121, "normalized": true, "count": 3, "type": "VEC4"}],
"bufferViews": [{"buffer": 0, "byteLength": 60}], "buffers": [{"byteLength": 60, "uri": %q}]}`, gltf.DataURI([]byte(data))))
}

func TestAModelIsReadAsAViewerShowsItAtRest(t *testing.T) {
	low, high := geom.Vec{X: 14.07, Y: 2.7, Z: -8.67}, geom.Vec{X: 46.43, Y: 38.3, Z: 30.17}
	for path, want := range map[string][2]geom.Vec{
		cases + "skin-armature.gltf":                                              {low, high},
		cases + "blender-armature.glb":                                            {{X: -0.684, Y: -0.426, Z: 0.508}, {X: 0.684, Y: 0.426, Z: 1.492}},
		cases + "morph-weight.gltf":                                               {low.Add(geom.Vec{Y: 2.7}), high.Add(geom.Vec{Y: 38.3})},
		cases + "instancing-not-required.gltf":                                    {low.Add(geom.Vec{X: 100}), high.Add(geom.Vec{X: 200})},
		changedCase(t, "morph-weight.gltf", `"mesh":0`, `"mesh":0,"weights":[0]`): {low, high},
	} {
		if low, high := shapeAt(t, path).Bounds(); low.Dist(want[0]) > 1e-3 || high.Dist(want[1]) > 1e-3 {
			t.Errorf("%s: the box is %v to %v", path, low, high)
		}
	}
	if got := shapeAt(t, twoJoints(t)).Points; !slices.EqualFunc(got, []geom.Vec{{X: 1, Z: 2}, {X: 4, Y: 3}, {X: 2, Z: 3}}, near) {
		t.Errorf("two joints give %v", got)
	}
	for _, c := range [][3]string{
		{`"joints":[2]`, `"joints":[2,0]`, "2 joints, but 1 bind matrices"},
		{`"joints":[2]`, `"joints":[7]`, "node 7, but has 3"},
		{`"JOINTS_0":1`, `"JOINTS_0":2`, "follows joint 1"},
		{`"skin":0`, `"skin":1`, "skin 1, but has 1"},
	} {
		path := changedCase(t, "rigged.gltf", c[0], c[1])
		_, err := ReadShape(path)
		checkRefusal(t, err, path, c[2])
	}
}

func TestAWrappedModelKeepsItsRig(t *testing.T) {
	quarterTurn := gltf.Affine{{Y: 2}, {X: -2}, {Z: 2}, {X: 5}}
	mirror := gltf.Affine{{X: -1}, {Y: 1}, {Z: 1}, {Y: 5}}
	for _, original := range []string{cases + "skin-armature.gltf", cases + "blender-armature.glb", cases + "rigged-two-eyes.gltf", cases + "morph-weight.gltf", twoJoints(t)} {
		for name, motion := range map[string]gltf.Affine{"turned.glb": quarterTurn, "turned.gltf": quarterTurn, "mirrored.glb": mirror} {
			before, path, write := sceneAt(t, original), filepath.Join(t.TempDir(), name), WriteMoved
			if motion == mirror {
				write = WriteMirrored
			}
			points := slices.Clone(before.Points)
			for i, p := range points {
				points[i] = motion.Apply(p)
			}
			warning, err := write(path, original, &before.Shape, points)
			if err != nil || !strings.Contains(warning, "as they were") {
				t.Fatalf("%s as %s: %v, %q", original, name, err, warning)
			}
			after := sceneAt(t, path)
			if !slices.EqualFunc(after.Points, points, near) || after.extras != before.extras|extraNormals || volumeOf(&after.Shape)*volumeOf(&before.Shape) < 0 && len(points) > 3 {
				t.Errorf("%s as %s: it has the %v, and the points %v", original, name, after.extras, after.Points[:3])
			}
			want := smoothNormals(before.Points, before.Triangles)
			if before.extras == extraSkin|extraNormals { // Blender's model, which has hard edges
				want = shownNormals(t, before)
			}
			for v, normal := range shownNormals(t, after) {
				if normal.Dot(unitOr(motion.Normal(want[v]), geom.Vec{})) < 0.98 {
					t.Fatalf("%s as %s: normal %d is %v, and was %v", original, name, v, normal, want[v])
				}
			}
		}
	}
	if _, warning := moved(t, cases+"rigged-two-eyes.gltf", "a.obj"); !strings.Contains(warning, "separate meshes, skin, animations, stored normals") {
		t.Errorf("the warning is %q", warning)
	}
	if _, warning := moved(t, cases+"instancing-not-required.gltf", "a.glb"); !strings.Contains(warning, "without the separate meshes") {
		t.Errorf("the warning is %q", warning)
	}
}

// striped returns a shape whose triangles are red, blue and bare in turn, from a picture with holes.
func striped(t *testing.T, shape geom.Shape) *geom.Shape {
	t.Helper()
	picture, err := DecodePicture([]byte(flagPNG(t)), MaxPixels)
	if err != nil {
		t.Fatal(err)
	}
	shape.Colors, shape.Texture = nil, &geom.Texture{Materials: []geom.Material{{Picture: picture, Color: geom.White, Alpha: geom.Mask, Cutoff: 0.25}}}
	for i := range shape.Triangles {
		v := []float32{0.75, 0.25, 0}[i%3]
		shape.Texture.MaterialOf = append(shape.Texture.MaterialOf, []int32{0, 0, geom.NoMaterial}[i%3])
		shape.Texture.UVs = append(shape.Texture.UVs, [3]geom.UV{{0.25, v}, {0.5, v}, {0.75, v}})
	}
	return &shape
}

// checkLooks expects each triangle of a shape in another, at any number, with the same colour at the same corner.
func checkLooks(t *testing.T, got, want *geom.Shape) {
	t.Helper()
	for i, corners := range want.Triangles {
		j := slices.IndexFunc(got.Triangles, func(other [3]int32) bool {
			return slices.EqualFunc(corners[:], other[:], func(a, b int32) bool { return near(want.Points[a], got.Points[b]) })
		})
		if j < 0 || centres(got)[j] != []color.NRGBA{red, blue, bareColor}[i%3] || i%3 < 2 && got.Texture.UVs[j] != want.Texture.UVs[i] {
			t.Fatalf("triangle %d became %d, with another texture", i, j)
		}
	}
}

func TestAPaintedModelKeepsItsRig(t *testing.T) {
	for _, original := range []string{
		cases + "rigged-two-eyes.gltf", cases + "skin-armature.gltf", cases + "morph-weight.gltf",
		changedCase(t, "rigged-two-eyes.gltf", `"mesh":1,`, `"mesh":1,"scale":[-1,1,1],`),
	} {
		before, path := sceneAt(t, original), filepath.Join(t.TempDir(), "a.glb")
		want := striped(t, before.Shape)
		if warning, err := WritePainted(path, original, want); err != nil || warning != "" {
			t.Fatalf("%s: %v, %q", original, err, warning)
		}
		got, after := mustReadTextured(t, path), sceneAt(t, path)
		checkLooks(t, got, want)
		if m := got.Texture.Materials[0]; after.extras != before.extras|extraNormals || len(after.file.Images) != 1 || m.Alpha != geom.Mask || m.Cutoff != 0.25 {
			t.Errorf("%s: it has the %v, %d pictures and the material %v", original, after.extras, len(after.file.Images), m)
		}
		smooth := smoothNormals(after.Points, after.Triangles)
		if !slices.EqualFunc(shownNormals(t, after), smooth, func(a, b geom.Vec) bool { return a.Dot(b) > 0.98 }) {
			t.Errorf("%s: the normals are not those of the surface", original)
		}
		if warning, err := WritePainted(filepath.Join(t.TempDir(), "a.obj"), original, want); err != nil || !strings.Contains(warning, before.extras.String()) {
			t.Errorf("%s as OBJ: %v, %q", original, err, warning)
		}
	}
}

func TestOtherMapsFollowTheirCoordinates(t *testing.T) {
	original := changedCase(t, "rigged.gltf", `{"pbrMetallicRoughness"`, `{"name":"hide","normalTexture":{"index":0},"pbrMetallicRoughness"`)
	path := filepath.Join(t.TempDir(), "a.gltf")
	if _, err := WritePainted(path, original, striped(t, *shapeAt(t, original))); err != nil {
		t.Fatal(err)
	}
	after := sceneAt(t, path)
	if !strings.Contains(contentOf(t, path), `"name":"hide","normalTexture":{"index":0,"texCoord":1}`) || !after.parts[0].Has("TEXCOORD_1") || len(after.file.Images) != 2 {
		t.Errorf("got %s", after.file.JSON)
	}
}

func TestVertexColoursArePaintedInPlace(t *testing.T) {
	const original = cases + "rigged-two-eyes.gltf"
	shape, path := shapeAt(t, original), filepath.Join(t.TempDir(), "a.glb")
	for v := range shape.Points {
		shape.Colors = append(shape.Colors, color.NRGBA{R: uint8(7 * v), G: 90, A: 255})
	}
	if warning, err := WritePainted(path, original, shape); err != nil || warning != "" {
		t.Fatal(err, warning)
	}
	got, _, err := ReadTextured(path)
	if err != nil || got.Texture != nil || !slices.Equal(got.Colors, shape.Colors) || sceneAt(t, path).extras != sceneAt(t, original).extras {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestVertexColoursMultiplyTheMaterial(t *testing.T) {
	for _, name := range []string{"white-color0.gltf", "blender-white-color0.glb"} {
		shape := mustReadTextured(t, cases+name)
		want := slices.Concat(slices.Repeat([]color.NRGBA{red}, 10), slices.Repeat([]color.NRGBA{blue}, 10))
		if !slices.Equal(centres(shape), want) || slices.ContainsFunc(shape.Colors, func(c color.NRGBA) bool { return c != red && c != blue }) {
			t.Errorf("%s: the triangles are %v, and the vertices %v", name, centres(shape), shape.Colors)
		}
	}
	painted, path := tetrahedron(), filepath.Join(t.TempDir(), "a.gltf")
	painted.Colors = []color.NRGBA{geom.White, red, blue, red}
	if err := WriteShape(path, painted); err != nil {
		t.Fatal(err)
	}
	tinted := strings.NewReplacer(`"meshes"`, `"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,1,0,1]}}],"meshes"`, `"indices"`, `"material":0,"indices"`)
	if got := mustRead(t, "a.gltf", tinted.Replace(contentOf(t, path))).Colors; !slices.Equal(got, []color.NRGBA{{255, 255, 0, 255}, red, {A: 255}, red}) {
		t.Errorf("under a yellow material the vertices are %v", got)
	}
}

func TestNoFileIsPulledFromOutsideUnnoticed(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS(cases+"outside")); err != nil {
		t.Fatal(err)
	}
	folder, secret := filepath.Join(root, "model"), filepath.Join(root, "private", "notes.txt")
	causes := map[string]string{
		"../private/notes.txt": "outside", `..\\private\\notes.txt`: "outside", "%2e%2e%2fprivate/NOTES.txt": "outside", "..%5Cprivate%5Cnotes.txt": "outside",
		filepath.ToSlash(secret): "no such file", strings.ReplaceAll(filepath.ToSlash(secret), "/", `\\`): "no such file", "file://" + filepath.ToSlash(secret): "no such file",
	}
	if os.Symlink(secret, filepath.Join(folder, "link.bin")) == nil {
		causes["link.bin"] = "outside"
	}
	for uri, cause := range causes {
		path := savedIn(t, folder, "a.gltf", strings.Replace(contentOf(t, cases+"outside/model/buffer-up.gltf"), "../private/notes.txt", uri, 1))
		_, err := ReadShape(path)
		checkRefusal(t, err, path, cause)
	}

	savedIn(t, folder, "a.mtl", "newmtl m\nmap_Kd ../private/photo.png\n")
	for _, path := range []string{
		filepath.Join(folder, "picture-up.gltf"), savedIn(t, folder, "a.obj", "mtllib a.mtl\nusemtl m\nvt 0 0\n"+objPoints+"f 1/1 2/1 3/1\n"),
	} {
		shape, warnings, err := ReadTextured(path)
		if err != nil || shape.Texture == nil || len(warnings) != 1 || !strings.Contains(warnings[0], `photo.png", which lies outside`) {
			t.Errorf("%s: got %v, %v", path, warnings, err)
		}
	}
	if path, _ := moved(t, filepath.Join(folder, "picture-up.gltf"), "a.glb"); !strings.HasSuffix(sceneAt(t, path).file.Images[0].URI, "private/photo.png") {
		t.Error("the picture from outside went into the wrapped model")
	}
}

func TestATemplateThatWasWrappedIntoAnotherFolderStillOpens(t *testing.T) {
	root := t.TempDir()
	savedIn(t, root, "template.bin", pack(little, []uint32{0, 2, 1}))
	if err := os.Mkdir(filepath.Join(root, "out"), 0o700); err != nil {
		t.Fatal(err)
	}
	path := savedIn(t, root, "out/a.gltf", fmt.Sprintf(`{"asset": {"version": "2.0"}, "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
"accessors": [{"bufferView": 1, "componentType": 5126, "count": 3, "type": "VEC3"}, {"bufferView": 0, "componentType": 5125, "count": 3, "type": "SCALAR"}],
"bufferViews": [{"buffer": 0, "byteLength": 12}, {"buffer": 1, "byteLength": 36}], "buffers": [{"uri": "../template.bin", "byteLength": 12}, {"uri": %q, "byteLength": 36}]}`,
		gltf.DataURI([]byte(pack(little, floats(tetrahedron().Points[:3]...))))))
	shape, warnings, err := ReadUntextured(path)
	if err != nil || shape.Triangles[0] != [3]int32{0, 2, 1} || len(warnings) != 1 || !strings.Contains(warnings[0], "template.bin") {
		t.Errorf("got %v, %v, %v", shape, warnings, err)
	}
}
