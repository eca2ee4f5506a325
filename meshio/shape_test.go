package meshio

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"kedge/algo/geom"
)

// Each of these files holds the tetrahedron.
func meshFiles() map[string]string {
	afterEach := func(rows, suffix string) string { return strings.ReplaceAll(rows, "\n", suffix+"\n") }
	reordered := "ply\nformat binary_big_endian 1.0\nobj_info x\nwritten by hand\nelement camera 1\nproperty list ushort double view\n" +
		"element face 4\nproperty uchar flags\nproperty list int8 uint16 vertex_index\nproperty list uchar float texcoord\n" +
		"element vertex 4\nproperty short z\nproperty int32 id\nproperty float64 x\nproperty float y\nend_header\n" + pack(big, uint16(1), 9.0)
	for _, t := range tetrahedron().Triangles {
		reordered += pack(big, []uint8{1, 3}, []uint16{uint16(t[0]), uint16(t[1]), uint16(t[2])}, uint8(1), float32(0))
	}
	for _, p := range tetrahedron().Points {
		reordered += pack(big, int16(p.Z), int32(-1), p.X, float32(p.Y))
	}
	half := &geom.Shape{Points: tetrahedron().Points, Triangles: tetrahedron().Triangles[:2]}
	otherHalf := &geom.Shape{Points: tetrahedron().Points, Triangles: tetrahedron().Triangles[2:]}
	return map[string]string{
		"plain.off":        offText,
		"glued.off":        " OFF4 4 0 # counts\n" + pointRows + faceRows,
		"no-keyword.off":   "4 4 0\n" + pointRows + faceRows,
		"comments.off":     "# a\nOFF\n# b\n4 4\n" + afterEach(pointRows, "#c") + afterEach(faceRows, " 1.0 0.5 0.5 # d"),
		"normals.off":      "NOFF\n4 4 0\n" + afterEach(pointRows, " 0 0 1") + faceRows,
		"everything.off":   "STCNOFF\n4 4 0\n" + afterEach(pointRows, " 0 0 1 9 9 9 255 0.5 0.5") + faceRows,
		"homogeneous.off":  "4nOFF\n3\n4 4 0\n0 0 0 1\n3 0 0 2\n0 9 0 -4\n0 0 300 1\n" + faceRows,
		"one-line.off":     strings.ReplaceAll(offText, "\n", " "),
		"edges.off":        "OFF\n4 5 1\n" + pointRows + "2 0 1\n" + faceRows + "0 1\n",
		"binary.off":       offBinary(),
		"plain.obj":        objText,
		"seams.obj":        "mtllib a b.mtl\ng f 1\n" + objPoints + "vt 0 0\nvt 1 1\nvn 0 0 1\nf 1/1 2/2 3/1\nf 1/2/1 4/1/1 2/1/1\nf 2//1 4//1 3//1\nl 1 2\nf 1 2\nf 3// 4// 1//\n",
		"negative.obj":     "v 0 0 0\nv 1.5 0 0 1\nv 0 -2.25 0\nf -3 -2 -1\nv 0 0 300\nf -4 -1 2\nf 2 -1 3\nf 3 4 -4\n",
		"continued.obj":    "g a \\\nv 9 9 9\nv 0 0 0\nv 1.5 \\\n0 0\nv 0 -2.25 0\nv 0 0 300\nf 1 2\\\n3\nf \\ \n 1 4 2\nf 2 4 3\nf 3 4 1\n",
		"faces-first.obj":  objText[len(objPoints):] + objPoints,
		"numbers.obj":      "v -0 +0. .0e5\nv 1,5 0 0\nv 0 -225D-2 0\nv 0 0 3.E+2\n" + objText[len(objPoints):],
		"plain.ply":        plyText,
		"little.ply":       plyBinary(little, "\n"),
		"big.ply":          plyBinary(big, "\n"),
		"crlf.ply":         plyBinary(little, "\r\n"),
		"cr.ply":           plyBinary(big, "\r"),
		"reordered.ply":    reordered,
		"absent-list.ply":  strings.Replace(plyText, "element face", "property list uchar int links\nelement face", 1),
		"plain.stl":        stlText(tetrahedron()),
		"capitals.stl":     strings.ToUpper(stlText(tetrahedron())),
		"solids.stl":       stlText(half) + "solid\nendsolid\n" + strings.Replace(stlText(otherHalf), "vertex 0 0 0", "vertex -0 0 0", 1),
		"binary.stl":       stlBinary("", tetrahedron()),
		"binary-solid.stl": stlBinary("solid facet\nply\n", tetrahedron()),
		"padded.stl":       stlBinary("solid", tetrahedron()) + "\x00\x00",
		"tosca.mat":        matWriter{little}.file(matWriter{little}.tosca()),
	}
}

// Each of these files holds the tetrahedron's points.
func cloudFiles() map[string]string {
	padded := "FIELDS _ z y x\nSIZE 1 2 4 8\nTYPE U I F F\nCOUNT 3 1 2 1\nWIDTH 2\nHEIGHT 2\nDATA binary\n"
	for _, p := range tetrahedron().Points {
		padded += pack(little, "pad", int16(p.Z), float32(p.Y), float32(9), p.X)
	}
	return map[string]string{
		"plain.xyz":       pointRows,
		"title.txt":       "Scan 7 of the left ear\n\nx y z\n" + pointRows,
		"comments.txt":    "% MATLAB\n//X Y Z\n" + pointRows + "# end\n",
		"counted.pts":     "4\n" + pointRows,
		"scans.pts":       "1\n0 0 0\n3\n" + pointRows[len("0 0 0\n"):],
		"plain.csv":       "0,0,0\n1.5, 0, 0\n0,-2.25,0,\n0,0,300\n,,\n",
		"semicolons.csv":  "sep=;\nX;Y;Z\n0;0;0\n1,5;0;0\n0;\u22122,25;0\n0;0;300\n",
		"quoted.csv":      "\"x\",\"y\",\"z\"\n\"0\",\"0\",\"0\"\n\"1,5\",\"0\",\"0\"\n\"0\",\"-2,25\",\"0\"\n\"0\",\"0\",\"300\"\n",
		"headings.csv":    "name,Z (mm),X (mm),Y (mm)\n\"a, b\",0,0,0\nc,0,1.5,0\nd,0,0,-2.25\ne,300,0,0\n",
		"pandas.csv":      ",0,1,2\n0,0,0,0\n1,1.5,0,0\n2,0,-2.25,0\n3,0,0,300\n",
		"labels.txt":      "a 0 0 0\nb 1.5 0 0\nc 0 -2.25 0\nd 0 0 300\n",
		"tabs-commas.txt": "0\t0\t0\n1,5\t0\t0\n0\t-2,25\t0\n0\t0\t300\n",
		"points.off":      "OFF\n4 0 0\n" + pointRows,
		"points.obj":      objPoints + "p 1 2 3 4\n",
		"points.ply":      plyStart + "element face 0\nend_header\n" + pointRows,
		"ascii.pcd":       pcdText,
		"padding.pcd":     "FIELDS _ x y z\nCOUNT 2 1 1 1\nPOINTS 4\nDATA ascii\n7 7 0 0 0\n7 7 1.5 0 0\n7 7 0 -2.25 0\n7 7 0 0 300\n",
		"no-padding.pcd":  "FIELDS _ x y z\nCOUNT 2 1 1 1\nPOINTS 4\nDATA ascii\n" + pointRows,
		"old.pcd":         "COLUMNS x y z\nPOINTS 4\nDATA ascii\n" + pointRows,
		"padded.pcd":      padded + "\x00\x00\x00\x00",
		"compressed.pcd":  pcdCompressed(),
		"alone.vert":      pointRows,
		"rows.npy":        npyFile("{'descr': '>f4', 'fortran_order': False, 'shape': (4, 3), }", pack(big, floats(tetrahedron().Points...))),
		"columns.npy":     npyFile("{'descr': '<f4', 'fortran_order': True, 'shape': (3, 4), }", pack(little, floats(tetrahedron().Points...))),
		"points.mat":      matWriter{little}.file(matWriter{little}.vertices("cloud")),
	}
}

func eachFile(t *testing.T, check func(t *testing.T, name, content string, want *geom.Shape)) {
	t.Helper()
	for name, content := range meshFiles() {
		t.Run(name, func(t *testing.T) { check(t, name, content, tetrahedron()) })
	}
	for name, content := range cloudFiles() {
		t.Run(name, func(t *testing.T) { check(t, name, content, &geom.Shape{Points: tetrahedron().Points}) })
	}
}

func TestContentDecidesTheFormat(t *testing.T) {
	eachFile(t, func(t *testing.T, name, content string, want *geom.Shape) {
		for _, name := range []string{name, strings.ToUpper(name), "a", "a.off", "a.obj", "a.ply", "a.stl", "a.xyz", "a.pcd", "a.mat"} {
			checkGeometry(t, mustRead(t, name, content), want)
		}
		checkGeometry(t, mustRead(t, name+".gz", gzipped(content)), want)
		checkGeometry(t, mustRead(t, name, gzipped(content)), want)
	})
}

func TestTextAsItIsSaved(t *testing.T) {
	replacing := func(old, replacement string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, replacement) }
	}
	ways := map[string]func(string) string{
		"UTF-8 mark":       func(s string) string { return "\ufeff" + s },
		"UTF-16 LE":        func(s string) string { return pack(little, utf16.Encode([]rune("\ufeff"+s))) },
		"UTF-16 BE":        func(s string) string { return pack(big, utf16.Encode([]rune("\ufeff"+s))) },
		"unmarked UTF-16":  func(s string) string { return pack(little, utf16.Encode([]rune(s))) },
		"UTF-32":           func(s string) string { return pack(little, []rune("\ufeff"+s)) },
		"Latin-1 comment":  func(s string) string { return "# caf\xe9\n" + s },
		"title":            func(s string) string { return "Left ear, scanned on Monday\n" + s },
		"no last line end": func(s string) string { return strings.TrimSuffix(s, "\n") },
		"DOS end":          func(s string) string { return s + "\x1a" },
		"CRLF":             replacing("\n", "\r\n"),
		"CR":               replacing("\n", "\r"),
		"CR CR LF":         replacing("\n", "\r\r\n"),
		"padded lines":     replacing("\n", " \n\t"),
		"tabs":             replacing(" ", "\t"),
		"no-break spaces":  replacing(" ", "\u00a0"),
	}
	eachFile(t, func(t *testing.T, name, content string, want *geom.Shape) {
		if strings.Contains(content, "\x00") {
			return
		}
		for way, save := range ways {
			t.Run(way, func(t *testing.T) { checkGeometry(t, mustRead(t, name, save(content)), want) })
		}
	})
}

func TestColors(t *testing.T) {
	orange, plyPoint := color.NRGBA{255, 128, 0, 255}, strings.Replace(plyStart, "4", "1", 1)
	const pcdPoint = "FIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\nPOINTS 1\nDATA "
	for name, content := range map[string]string{
		"bytes.off":     "COFF\n1 0 0\n0 0 0 255 128 0 255\n",
		"plain.off":     "OFF\n1 0 0\n0 0 0 1.0 0.5 0.0\n",
		"normals.off":   "CNOFF\n1 0 0\n0 0 0 0 0 1 255 128 0\n",
		"a.obj":         "v 0 0 0 1 0.5 0\n",
		"order.ply":     plyPoint + "property uchar blue\nproperty uchar red\nproperty uchar green\nproperty uchar alpha\nend_header\n0 0 0 0 255 128 0\n",
		"wide.ply":      plyPoint + "property ushort diffuse_red\nproperty ushort diffuse_green\nproperty ushort diffuse_blue\nend_header\n0 0 0 65535 32896 0\n",
		"a.xyz":         "0 0 0 255 128 0\n",
		"alpha.xyz":     "0 0 0 255 128 0 255\n",
		"intensity.pts": "1\n0 0 0 77 255 128 0\n",
		"a.csv":         "b,g,r,x,y,z\n0,128,255,0,0,0\n",
		"integer.pcd":   pcdPoint + "ascii\n0 0 0 16744448\n",
		"float.pcd":     pcdPoint + "ascii\n0 0 0 2.3463969e-38\n",
		"binary.pcd":    pack(little, pcdPoint, "binary\n", make([]float32, 3), uint32(0xff8000)),
	} {
		if got := mustRead(t, name, content).Colors; !slices.Equal(got, []color.NRGBA{orange}) {
			t.Errorf("%s: got %v", name, got)
		}
	}
	if got := mustRead(t, "normals.xyz", "0 0 0 0 0 1\n1 1 1 1 0 0\n").Colors; got != nil {
		t.Errorf("normals were taken as colours %v", got)
	}
	if got := mustRead(t, "some.obj", "v 0 0 0\nv 0 0 1 1 0.5 0\nv 0 1 0 nan nan nan\nv 1 0 0\n").Colors; len(got) != 4 || got[1] != orange || got[0] != got[2] {
		t.Errorf("partly coloured: got %v", got)
	}
}

func TestCloudsKeepNaNPoints(t *testing.T) {
	want := &geom.Shape{Points: []geom.Vec{{X: math.NaN()}, {X: 1, Y: 2, Z: 3}}}
	for name, content := range map[string]string{
		"a.pcd": "FIELDS x y z\nPOINTS 2\nDATA ascii\nnan nan nan\n1 2 3\n",
		"a.xyz": "NaN -nan(ind) 1.#QNAN\n1 2 3\n",
		"a.csv": "#N/A,#N/A,#N/A\n1,2,3\n",
	} {
		checkGeometry(t, mustRead(t, name, content), want)
	}
}

func TestLineFeedAsFirstByteOfBinaryData(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n"} {
		header := "ply\nformat binary_little_endian 1.0\nelement vertex 1\nproperty uchar x\nproperty uchar y\nproperty uchar z\nend_header\n"
		got := mustRead(t, "a.ply", strings.ReplaceAll(header, "\n", end)+"\n\r\n")
		checkGeometry(t, got, &geom.Shape{Points: []geom.Vec{{X: 10, Y: 13, Z: 10}}})
	}
}

func TestPolygons(t *testing.T) {
	// A dart, whose fan from the first corner would fold over.
	const dart = "0 0 0\n2 1 0\n4 0 0\n2 3 0\n"
	for name, content := range map[string]string{
		"a.off": "OFF\n4 1 0\n" + dart + "4 0 1 2 3\n",
		"a.obj": "v " + strings.ReplaceAll(strings.TrimSpace(dart), "\n", "\nv ") + "\nf 1 2 3 4\n",
		"a.ply": strings.Replace(plyHead, "face 4", "face 1", 1) + dart + "4 0 1 2 3\n",
	} {
		shape, area := mustRead(t, name, content), 0.0
		for _, c := range shape.Triangles {
			area += shape.Points[c[1]].Sub(shape.Points[c[0]]).Cross(shape.Points[c[2]].Sub(shape.Points[c[0]])).Len() / 2
		}
		if len(shape.Triangles) != 2 || area != 4 {
			t.Errorf("%s: triangles %v cover %g, want 4", name, shape.Triangles, area)
		}
	}
}

func TestTriangleStrips(t *testing.T) {
	got := mustRead(t, "a.ply", plyStart+"element tristrips 1\nproperty list int int vertex_indices\nend_header\n"+pointRows+"9 0 1 2 3 3 -1 0 3 1\n")
	if want := [][3]int32{{0, 1, 2}, {2, 1, 3}, {0, 3, 1}}; !slices.Equal(got.Triangles, want) {
		t.Errorf("got %v, want %v", got.Triangles, want)
	}
}

func TestTOSCAPair(t *testing.T) {
	folder := t.TempDir()
	vert, tri := savedIn(t, folder, "cat.0.vert", pointRows), savedIn(t, folder, "cat.0.tri.gz", gzipped("1 2 3\n1 4 2\n2 4 3\n3 4 1\n"))
	for _, path := range []string{vert, tri} {
		got, err := ReadShape(path)
		if err != nil {
			t.Fatal(err)
		}
		checkGeometry(t, got, tetrahedron())
		if files := ShapeFiles(path); !slices.Equal(files, []string{vert, tri}) {
			t.Errorf("the files are %v", files)
		}
	}
	savedIn(t, folder, "cat.0.tri.gz", "1 2 3\n\n1 5 2\n")
	_, err := ReadShape(vert)
	checkRefusal(t, err, tri, "line 3: a face uses vertex 5, out of the range 1 to 4")
}
