package meshio

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
)

// tetrahedron is what most test files hold.
func tetrahedron() *geom.Shape {
	return &geom.Shape{
		Points:    []geom.Vec{{}, {X: 1.5}, {Y: -2.25}, {Z: 300}},
		Triangles: [][3]int32{{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}},
	}
}

const (
	pointRows = "0 0 0\n1.5 0 0\n0 -2.25 0\n0 0 300\n"
	faceRows  = "3 0 1 2\n3 0 3 1\n3 1 3 2\n3 2 3 0\n"
	offText   = "OFF\n4 4 6\n" + pointRows + faceRows
	objPoints = "v 0 0 0\nv 1.5 0 0\nv 0 -2.25 0\nv 0 0 300\n"
	objText   = objPoints + "f 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n"
	plyStart  = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
	plyHead   = plyStart + "element face 4\nproperty list uchar int vertex_indices\nend_header\n"
	plyText   = plyHead + pointRows + faceRows
	pcdStart  = "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 4\nHEIGHT 1\nPOINTS 4\n"
	pcdText   = pcdStart + "DATA ascii\n" + pointRows
)

// pack encodes strings and fixed-size values one after another.
func pack(order binary.ByteOrder, values ...any) string {
	var b []byte
	for _, value := range values {
		if s, ok := value.(string); ok {
			value = []byte(s)
		}
		var err error
		if b, err = binary.Append(b, order, value); err != nil {
			panic(err)
		}
	}
	return string(b)
}

var little, big = binary.LittleEndian, binary.BigEndian

func floats(points ...geom.Vec) (values []float32) {
	for _, p := range points {
		values = append(values, float32(p.X), float32(p.Y), float32(p.Z))
	}
	return values
}

func stlText(shape *geom.Shape) string {
	var b strings.Builder
	b.WriteString("solid a vertex\n")
	for _, t := range shape.Triangles {
		b.WriteString("facet normal 0 0 1\n  outer loop\n")
		for _, v := range t {
			fmt.Fprintln(&b, "    vertex", shape.Points[v].X, shape.Points[v].Y, shape.Points[v].Z)
		}
		b.WriteString("  endloop\nendfacet\n")
	}
	return b.String() + "endsolid a vertex\n"
}

func stlBinary(title string, shape *geom.Shape) string {
	file := pack(little, fmt.Sprintf("%-80s", title), uint32(len(shape.Triangles)))
	for _, t := range shape.Triangles {
		file += pack(little, floats(geom.Vec{}, shape.Points[t[0]], shape.Points[t[1]], shape.Points[t[2]]), uint16(0))
	}
	return file
}

func plyBinary(order binary.ByteOrder, lineEnd string) string {
	format := map[binary.ByteOrder]string{little: "binary_little_endian", big: "binary_big_endian"}[order]
	file := strings.ReplaceAll(strings.Replace(plyHead, "ascii", format, 1), "\n", lineEnd) + pack(order, floats(tetrahedron().Points...))
	for _, t := range tetrahedron().Triangles {
		file += pack(order, uint8(3), t)
	}
	return file
}

func offBinary() string {
	file := pack(big, "OFF BINARY\n", []int32{4, 4, 0}, floats(tetrahedron().Points...))
	for _, t := range tetrahedron().Triangles {
		file += pack(big, int32(3), t, int32(1), float32(7))
	}
	return file
}

// pcdCompressed holds the tetrahedron's points field by field, with a reference for the middle zeros.
func pcdCompressed() string {
	packed := pack(little, uint8(11), []float32{0, 1.5, 0}, []byte{7 << 5, 3, 0}, uint8(23), []float32{-2.25, 0, 0, 0, 0, 300})
	return pack(little, pcdStart, "DATA binary_compressed\n", uint32(len(packed)), uint32(48), packed)
}

func npyFile(dictionary, body string) string {
	return pack(little, "\x93NUMPY\x01\x00", uint16(len(dictionary)), dictionary, body)
}

func gzipped(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return b.String()
}

func saved(t testing.TB, name, content string) string {
	t.Helper()
	return savedIn(t, t.TempDir(), name, content)
}

func savedIn(t testing.TB, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustRead(t *testing.T, name, content string) *geom.Shape {
	t.Helper()
	shape, err := ReadShape(saved(t, name, content))
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func checkGeometry(t *testing.T, got, want *geom.Shape) {
	t.Helper()
	same := func(a, b geom.Vec) bool { return a == b || math.IsNaN(a.X) && math.IsNaN(b.X) }
	if !slices.EqualFunc(got.Points, want.Points, same) || !slices.Equal(got.Triangles, want.Triangles) {
		t.Errorf("got %v %v\nwant %v %v", got.Points, got.Triangles, want.Points, want.Triangles)
	}
}

// checkRefusal expects an error that starts with the path and holds the cause.
func checkRefusal(t *testing.T, err error, path, cause string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(strings.TrimPrefix(err.Error(), path), cause) {
		t.Errorf("got error %v, want %q about %s", err, cause, path)
	}
}
