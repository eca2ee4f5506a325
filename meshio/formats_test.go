package meshio

import (
	"archive/zip"
	"bytes"
	"errors"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
)

func readFixture(t *testing.T, name string) *geom.Shape {
	t.Helper()
	shape, err := ReadShape(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func vtkFixtures() []string {
	paths, _ := filepath.Glob("testdata/vtk/*.vt?")
	return paths
}

// volume is positive for a closed mesh that is wound outwards.
func volume(shape *geom.Shape) (sum float64) {
	for _, c := range shape.Triangles {
		sum += shape.Points[c[0]].Cross(shape.Points[c[1]]).Dot(shape.Points[c[2]]) / 6
	}
	return sum
}

func TestFormatsOfOtherFields(t *testing.T) {
	for name, want := range map[string][2]int{
		"formats/nine-per-line.vtk": {200, 396}, "formats/mesh.vtp": {200, 396}, "formats/lh.pial": {200, 396}, "formats/n6.npy": {200, 0},
		"formats/triangulation.mat": {6, 8}, "formats/tetrahedra.mat": {7, 8}, "formats/cloud_with_pose.mat": {6, 0},
		"tables/empty-row.csv": {40, 0}, "tables/newline-in-label.csv": {40, 0},
	} {
		shape := readFixture(t, name)
		if got := [2]int{len(shape.Points), len(shape.Triangles)}; got != want {
			t.Errorf("%s: got %v vertices and triangles, want %v", name, got, want)
		}
		if want[0] == 200 && shape.Points[3].Dist(firstLandmark) > 1e-4 {
			t.Errorf("%s: vertex 3 is at %v", name, shape.Points[3])
		}
		if want[1] == 8 && math.Abs(volume(shape)-4.0/3) > 1e-9 {
			t.Errorf("%s: the triangles %v are not the octahedron's", name, shape.Triangles)
		}
	}
}

func TestFilesThatVTKWrote(t *testing.T) {
	octahedron := readFixture(t, "formats/octa.off")
	if len(vtkFixtures()) != 12 {
		t.Fatalf("the files are %v", vtkFixtures())
	}
	for _, path := range vtkFixtures() {
		content := contentOf(t, path)
		shape := mustRead(t, "any", content)
		if strings.Contains(path, "solid") {
			if len(shape.Triangles) != 8 || math.Abs(volume(shape)-4.0/3) > 1e-9 {
				t.Errorf("%s: the boundary is %v", path, shape.Triangles)
			}
			continue
		}
		checkGeometry(t, shape, octahedron)
		if shape.Space != geom.RAS || len(shape.Colors) != 6 || shape.Colors[2] != (color.NRGBA{255, 102, 0, 255}) {
			t.Errorf("%s: space %q, colours %v", path, shape.Space, shape.Colors)
		}
		// A cut gives an error, or leaves a whole cloud or mesh before it.
		for length := range len(content) {
			if m, err := parseShape([]byte(content[:length]), ".vtk"); err == nil && (len(m.Points) != 6 || len(m.Triangles)%8 != 0) {
				t.Errorf("%s cut to %d bytes: %d points and %d triangles", path, length, len(m.Points), len(m.Triangles))
			}
		}
	}
}

func npzFile(t testing.TB, arrays map[string]string) string {
	t.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, content := range arrays {
		w, err := archive.Create(name + ".npy")
		if err == nil {
			_, err = w.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func npyFloats(shape string, values ...float32) string {
	return npyFile("{'descr': '<f4', 'fortran_order': False, 'shape': ("+shape+"), }", pack(little, values))
}

func TestFacesAreKnownByTheirValues(t *testing.T) {
	points, faces := cloudFiles()["rows.npy"], npyFloats("4, 3", 0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0)
	name := npyFile("{'descr': '<U1', 'fortran_order': False, 'shape': (), }", "a\x00\x00\x00")
	for _, key := range []string{"faces", "F", "simplices"} {
		checkGeometry(t, mustRead(t, "a.npz", npzFile(t, map[string]string{"vertices": points, key: faces, "name": name})), tetrahedron())
	}
	for key, other := range map[string]string{
		"T":       npyFloats("3, 3", 0.6, 0.8, 0, -0.8, 0.6, 0, 0, 0, 1),
		"colours": npyFloats("4, 3", 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1),
	} {
		checkGeometry(t, mustRead(t, "a.npz", npzFile(t, map[string]string{"points": points, key: other})), &geom.Shape{Points: tetrahedron().Points})
	}
	for cause, wrong := range map[string]string{
		"1.5 is not a vertex number": npyFloats("2, 3", 0, 1.5, 2, 0, 1, 3), "uses vertex 9": npyFloats("2, 3", 0, 1, 2, 0, 1, 9),
	} {
		path := saved(t, "a.npz", npzFile(t, map[string]string{"V": points, "faces": wrong}))
		_, err := ReadShape(path)
		checkRefusal(t, err, path, cause)
	}
	quads := mustRead(t, "a.npz", npzFile(t, map[string]string{
		"V": npyFloats("6, 3", 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 1), "F": npyFloats("2, 4", 0, 1, 4, 3, 1, 2, 5, 4),
	}))
	if len(quads.Triangles) != 4 {
		t.Errorf("two quads became %v", quads.Triangles)
	}
}

func TestNewFormatsAreRefusedClearly(t *testing.T) {
	const vtkStart = "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\n"
	for content, cause := range map[string]string{
		vtkStart + "POINTS 2000000000 float\n0 0 0\n":                      "the header claims 6000000000 values",
		vtkStart + "POINTS 1 float\n0 x 0\n":                               `line 6: "x" is not a number`,
		vtkStart + "POINTS 1 float\n0 0 0\nPOLYGONS 1 4\n3 0 0 1\n":        "uses vertex 1, out of the range 0 to 0",
		strings.Replace(vtkStart, "POLYDATA", "STRUCTURED_POINTS", 1):      "extract its surface",
		freeSurferMagic + " me\n\n" + pack(big, []int32{1 << 30, 0}):       "the header claims 1073741824 vertices",
		"\xff\xff\xff\x00\x00\x08":                                         "FreeSurfer",
		npzFile(t, map[string]string{"v": strings.Repeat("\x00", 80<<20)}): "larger than the limit",
	} {
		path := saved(t, "a", content)
		_, err := ReadShape(path)
		checkRefusal(t, err, path, cause)
	}
}

func TestNoRowOfATableIsDropped(t *testing.T) {
	a, b, gap := geom.Vec{X: 1, Y: 2, Z: 3}, geom.Vec{X: 4, Y: 5, Z: 6}, nowhere()
	for content, want := range map[string][]geom.Vec{
		"x,y,z\n1,2,3\n,,\n4,5,6\n,,\n,,\n":                            {a, gap, b},
		"x;y;z\n;;\n1;2;3\n4;5;6\n":                                    {gap, a, b},
		"x\ty\tz\n1\t2\t3\n\t\t\n\n4\t5\t6\n":                          {a, gap, b},
		"A scan,,\n,,\nx,y,z\n1,2,3\n4,5,6\n":                          {a, b},
		"name,x,y,z\np,1,2,3\nq,,,\nr,4,5,6\n":                         {a, gap, b},
		"x,y,z,note\n1,2,3,\"a \"\"b\"\"\n7,8,9\n\"\n4,5,6,c\n":        {a, b},
		"x,y,z,size\n1,2,3,5\"\n4,5,6,7\"\n":                           {a, b},
		"name,x,y,z\r\n\"p\r\n# q\",1,2,3\r\n\"r\r\n\r\ns\",4,5,6\r\n": {a, b},
	} {
		checkGeometry(t, mustRead(t, "a.csv", content), &geom.Shape{Points: want})
	}
	points := readFixture(t, "tables/empty-row.csv").Points
	if first := slices.IndexFunc(points, func(p geom.Vec) bool { return !p.IsFinite() }); first != 5 || points[6].X != -13.0874 {
		t.Errorf("the point without a position is number %d, and the next is %v", first, points[6])
	}
	path := saved(t, "a.csv", "x,y,z\n#REF!,#REF!,#REF!\n1,2,3\n")
	_, err := ReadShape(path)
	checkRefusal(t, err, path, `line 2: "#REF!" is not a number`)
}

func TestLabelsOfLandmarksAreFree(t *testing.T) {
	options, want := MapOptions{SourceVertices: 40, TargetVertices: 40}, [][2]int32{{3, 3}, {12, 12}, {25, 25}}
	for _, path := range []string{
		"testdata/tables/lm-two-word-label.txt", "testdata/tables/lm-one-unlabelled.txt",
		saved(t, "a.txt", "3 3 tip of the nose\n12 12 rib 2\n25 25\n"),
		saved(t, "b.csv", "label,source,target\nleft ear,3,3\n,,\n,12,12\ntail,25,25\n"),
	} {
		if got, err := ReadLandmarks(path, options); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", path, got, err)
		}
	}
	const damaged = "testdata/tables/lm-error-cell.csv"
	_, err := ReadLandmarks(damaged, options)
	checkRefusal(t, err, damaged, `line 2: "#DIV/0!" is not a number`)
}

func TestTruthsOfBenchmarks(t *testing.T) {
	octahedron := readFixture(t, "formats/octa.off")
	options := MapOptions{}.Between(octahedron, octahedron)
	const kim, lone = "testdata/formats/kim.vts", "testdata/tables/a.vts"
	weights := saved(t, "a.bary", "1 0.8 0.1 0.1\n2 0.2 0.7 0.1\n0 0 0 0\n8 0 0 1\n-1 0 0 0\n1 0.1 0.6 0.3\n")
	for spec, want := range map[string][]int32{
		kim + "," + kim: {none, 1, 2, none, 4, none},
		weights:         {0, 1, none, 5, none, 2},
		kim + "," + saved(t, "b.vts", "1 0.8 0.1 0.1\n8 0 0 1\n3 0 1 0\n"): {none, 0, 5, none, 3, none},
	} {
		if got, info, err := ReadTruth(spec, options); err != nil || !slices.Equal(got, want) || info.BaseAssumed {
			t.Errorf("%s: got %v, %v, %v", spec, got, info, err)
		}
	}
	_, _, err := ReadMap(lone, MapOptions{SourceVertices: 40, TargetVertices: 40})
	checkRefusal(t, err, lone, "needs its partner")
	_, _, err = ReadTruth(lone, MapOptions{SourceVertices: 40, TargetVertices: 40})
	checkRefusal(t, err, lone, "needs its partner")
	beyond := saved(t, "a.bary", "9 1 0 0\n1 1 0 0\n")
	_, _, err = ReadTruth(beyond, options)
	checkRefusal(t, err, beyond, "line 1: triangle 9 is out of the range 1 to 8")
}

func TestValuesAndFeatures(t *testing.T) {
	for name, content := range map[string]string{
		"a.npy": npyFloats("3, 2", 1, 2, 3, 4.5, 5, 6), "across.npy": npyFloats("2, 3", 1, 3, 5, 2, 4.5, 6),
		"a.txt": "1 2\n3 4.5\n5 6\n", "frame.csv": ",Depth,Area\n0,1,2\n1,3,4.5\n2,5,6\n",
		"a.npz": npzFile(t, map[string]string{"hks": npyFloats("3, 2", 1, 2, 3, 4.5, 5, 6), "times": npyFloats("2,", 1, 2)}),
	} {
		path := saved(t, name, content)
		if rows, err := ReadFeatures(path, 3); err != nil || len(rows) != 3 || !slices.Equal(rows[1], []float32{3, 4.5}) {
			t.Errorf("%s: got %v, %v", name, rows, err)
		}
	}
	short := saved(t, "a.txt", "1 2\n3 4\n")
	_, err := ReadFeatures(short, 3)
	checkRefusal(t, err, short, "2 rows, but the shape has 3 vertices")
	if _, is := errors.AsType[*RowCountError](err); !is {
		t.Errorf("%v is no RowCountError", err)
	}
	if got, err := ReadValues(saved(t, "a.csv", "vertex,part\n0,rib 7\n1,arm\n2,arm\n"), 3); err != nil || !slices.Equal(got.Words, []string{"rib 7", "arm", "arm"}) {
		t.Errorf("numbered labels: got %+v, %v", got, err)
	}
	endless := saved(t, "a.txt", "1 2\n3 inf\n5 6\n")
	_, err = ReadFeatures(endless, 3)
	checkRefusal(t, err, endless, "vertex 1 (counted from 0) holds +Inf")

	for _, values := range []*Values{
		{Columns: 1, Words: []string{"left arm", "", "=1+1, \"or\" so"}, Names: []string{"Part"}},
		{Columns: 2, Numbers: []float64{1, -2.5, 3e7, 4, 5, 6}, Names: []string{"Depth", "Area"}},
	} {
		for _, name := range []string{"a.txt", "a.csv"} {
			path := filepath.Join(t.TempDir(), name)
			if err := WriteValues(path, values); err != nil {
				t.Fatal(err)
			}
			got, err := ReadValues(path, 3)
			if err != nil || !slices.Equal(got.Words, values.Words) || !slices.Equal(got.Numbers, values.Numbers) || !slices.Equal(got.Names, values.Names) {
				t.Errorf("%s: got %+v, %v from\n%s", name, got, err, contentOf(t, path))
			}
			if name == "a.csv" && strings.Contains(contentOf(t, path), `"=`) {
				t.Error("a label became a formula")
			}
		}
	}
}

func TestMeshKeepsAVertexThatIsNotFinite(t *testing.T) {
	want := tetrahedron()
	want.Points[1].X = math.NaN()
	for name, content := range map[string]string{"a.off": offText, "a.obj": objText, "a.ply": plyText} {
		checkGeometry(t, mustRead(t, name, strings.Replace(content, "1.5", "nan", 1)), want)
	}
}
