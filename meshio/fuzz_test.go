package meshio

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// fuzzShapes starts from the test files with an extension, or from all of them.
// Whatever is read must be a valid shape that is not far larger than its file.
func fuzzShapes(f *testing.F, read shapeReader, extensions ...string) {
	f.Helper()
	for _, files := range []map[string]string{meshFiles(), cloudFiles(), boastfulFiles()} {
		for name, content := range files {
			for _, extension := range extensions {
				if matched, _ := filepath.Match("*"+extension, name); matched {
					f.Add([]byte(content))
				}
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		shape, err := read(bytes.Clone(data))
		if err != nil {
			return
		}
		if err := shape.Validate(); err != nil {
			t.Error(err)
		}
		const deflateRatio = 1032
		if len(shape.Points)+len(shape.Triangles) > deflateRatio*len(data) {
			t.Errorf("%d bytes gave %d points and %d triangles", len(data), len(shape.Points), len(shape.Triangles))
		}
	})
}

func sniffed(extension string) shapeReader {
	return func(data []byte) (*model, error) { return parseShape(data, extension) }
}

func FuzzOFF(f *testing.F)      { fuzzShapes(f, sniffed(".off"), ".off") }
func FuzzOBJ(f *testing.F)      { fuzzShapes(f, readOBJ, ".obj") }
func FuzzPLY(f *testing.F)      { fuzzShapes(f, readPLY, ".ply") }
func FuzzSTL(f *testing.F)      { fuzzShapes(f, sniffed(".stl"), ".stl") }
func FuzzPCD(f *testing.F)      { fuzzShapes(f, readPCD, ".pcd") }
func FuzzMAT(f *testing.F)      { fuzzShapes(f, readMAT, ".mat") }
func FuzzNPY(f *testing.F)      { fuzzShapes(f, readNPY, ".npy") }
func FuzzTable(f *testing.F)    { fuzzShapes(f, readXYZ, ".xyz", ".txt", ".csv", ".pts") }
func FuzzSniffing(f *testing.F) { fuzzShapes(f, sniffed(""), "") }

func FuzzMap(f *testing.F) {
	for _, content := range mapFiles() {
		f.Add([]byte(content))
	}
	f.Add(encodeMATMap([]int32{5, none, 1}, 1))
	f.Fuzz(func(t *testing.T, data []byte) {
		x, err := parseIndices(bytes.Clone(data))
		if err != nil {
			return
		}
		landmarks, _ := x.toLandmarks(threeToFive)
		mapping, _, err := x.toMap(threeToFive)
		if err == nil && len(mapping) != 3 {
			t.Fatalf("the map is %v", mapping)
		}
		for source, target := range mapping {
			landmarks = append(landmarks, [2]int32{int32(source), target})
		}
		for _, pair := range landmarks {
			if pair[0] < 0 || pair[0] >= 3 || pair[1] < none || pair[1] >= 5 {
				t.Errorf("%v is out of range", pair)
			}
		}
	})
}

func FuzzVTK(f *testing.F) {
	for _, path := range vtkFixtures() {
		f.Add([]byte(contentOf(f, path)))
	}
	fuzzShapes(f, readVTK)
}

func FuzzNPZ(f *testing.F) {
	f.Add([]byte(npzFile(f, map[string]string{"v": cloudFiles()["rows.npy"], "f": npyFloats("2, 4", 0, 1, 2, 3, 1, 0, 2, 3)})))
	fuzzShapes(f, readNPZ)
}

func FuzzFreeSurfer(f *testing.F) {
	f.Add([]byte(pack(big, freeSurferMagic+"\n\n", []int32{4, 4}, floats(tetrahedron().Points...), tetrahedron().Triangles)))
	fuzzShapes(f, readFreeSurfer)
}

// dressed loads the texture too, in an empty folder, and checks that it fits.
func dressed(f *testing.F, read shapeReader) shapeReader {
	f.Helper()
	owner := filepath.Join(f.TempDir(), "a")
	return func(data []byte) (*model, error) {
		m, err := read(data)
		if err != nil {
			return nil, err
		}
		m.dress(&assets{owner: owner})
		if m.Texture != nil {
			if err := m.Texture.Validate(len(m.Triangles)); err != nil {
				panic(err)
			}
		}
		return m, nil
	}
}

func FuzzGLTF(f *testing.F) {
	glb, err := encodeGLTF(tetrahedron(), true)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(glb)
	f.Add([]byte(gltfScene(f)))
	f.Add([]byte(contentOf(f, cases+"rigged-two-eyes.gltf")))
	f.Add([]byte(contentOf(f, cases+"morph-weight.gltf")))
	fuzzShapes(f, dressed(f, func(data []byte) (*model, error) {
		m, err := readGLTF(data, func(*gltf.Document, string) ([]byte, error) { return nil, errNotFound })
		if err == nil { // rewriting may fail, but must not panic
			_, _ = mover{points: m.Points, mirrored: true}.moveGLTF(data)
			m.Texture = &geom.Texture{MaterialOf: slices.Repeat([]int32{geom.NoMaterial}, len(m.Triangles)), UVs: make([][3]geom.UV, len(m.Triangles))}
			_, _ = rewrite{}.paint(data, &m.Shape)
		}
		return m, err
	}))
}

func FuzzTextureCoordinates(f *testing.F) {
	f.Add([]byte(texturedOBJ))
	f.Add([]byte(plyStart + "comment TextureFile a.png\nelement face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\n" +
		"property int texnumber\nend_header\n" + pointRows + "4 0 1 2 3 8 0 0 1 0 1 1 0 1 0\n"))
	fuzzShapes(f, dressed(f, sniffed("")))
}

// The small formats must not panic, and what they return must have the size that they promise.
func FuzzPlacesValuesAndMaterials(f *testing.F) {
	for content := range placeFiles() {
		f.Add([]byte(content))
	}
	f.Add([]byte(contentOf(f, "testdata/formats/lm.pp")))
	f.Add([]byte("part\n\"arm\"\nNA\nleg\n"))
	f.Add([]byte("a,b\n1,\"x\ny\"\n,\n3,4\n"))
	f.Add([]byte("Title\nvertex;x;y;z;part\n2;0;-2,25;0;a\n0;0;0;0;b\n1;1,5;0;0;b\n"))
	f.Add([]byte("newmtl a\nKd 1 0 0\nmap_Kd -o 1 2 -clamp on a.png\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if sets, _, err := parsePlaces(bytes.Clone(data)); err == nil && len(sets[0].List) == 0 {
			t.Error("no landmarks, and no error")
		}
		if values, err := parseValues(bytes.Clone(data), 3, ValueOptions{Points: tetrahedron().Points[:3]}); err == nil && len(slices.Concat(values.WordColumns()...))+len(values.Numbers) != 3*values.Columns {
			t.Errorf("%+v is not for 3 vertices", values)
		}
		labelledPairs(data)
		parseMTL(data, "", map[string]*mtlMaterial{})
	})
}
