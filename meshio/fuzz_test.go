package meshio

import (
	"bytes"
	"path/filepath"
	"testing"

	"kedge/algo/geom"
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
	return func(data []byte) (*geom.Shape, error) { return parseShape(data, extension) }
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
		x, err := parseIndices(bytes.Clone(data), "")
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
