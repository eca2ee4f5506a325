package meshio

import (
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	edit := func(content, old, replacement string) string { return strings.Replace(content, old, replacement, 1) }
	for _, c := range []struct{ name, content, cause string }{
		{"a.off", "", "the file is empty"},
		{"a.off.gz", gzipped(""), "the file is empty"},
		{"a.obj", "\n# nothing\n", "the file is empty but for"},
		{"a.obj", "o thing\n", "no vertices"},
		{"a.txt", "Dear reader,\nhello.\n", "no rows of numbers"},
		{"a.off", "\x01\x02\x00\x00\xff\x00\x03\x04", "binary data"},
		{"a.off", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
		{"a.npz", "PK\x03\x04", "ZIP archive"},
		{"a.tri", "1 2 3\n", "in a .vert file"},
		{"a.off", "OFF\n", "line 1: the file is cut off"},
		{"a.off", "OFF\n-4 4 0\n", "line 2: the header claims -4 vertices"},
		{"a.off", offText[:len(offText)-8], "line 9: the file is cut off after 3 of its 4 faces"},
		{"a.off", offText[:len(offText)-3], "line 10: a number is missing"},
		{"a.off", edit(offText, "3 1 3 2", "3 1 4 2"), "line 9: a face uses vertex 4, out of the range 0 to 3"},
		{"a.off", edit(offText, "3 1 3 2", "3 1 -1 2"), "line 9: a face uses vertex -1"},
		{"a.off", edit(offText, "3 1 3 2", "3 1 4294967297 2"), `line 9: "4294967297" is too large`},
		{"a.off", edit(offText, "1.5", "1.5x"), `line 4: "1.5x" is not a number`},
		{"a.off", strings.ReplaceAll(edit(offText, "1.5 0", "1.5"), "\n", "\r"), "line 4: the line has too few numbers"},
		{"a.off", edit(offText, "4 4", "4 3"), "line 10: the file goes on"},
		{"a.off", "nOFF\n2\n1 0 0\n1 1\n", "2 dimensions"},
		{"a.obj", objText + "f 1 2 5\n", "line 9: a face uses vertex 5, out of the range 1 to 4"},
		{"a.obj", objText + "f 0 1 2\n", "line 9: a face uses vertex 0"},
		{"a.obj", objText + "f -5 1 2\n", "line 9: a face uses vertex -5"},
		{"a.obj", objText + "f 1 2.5 3\n", `line 9: "2.5" is not a vertex number`},
		{"a.obj", edit(objText, "v 1.5", "v1.5"), `line 2: "v1.5" is not an OBJ statement`},
		{"a.obj", objText + "f 1 2", "line 9: the last face has 2 corners"},
		{"a.ply", plyStart, "no end_header"},
		{"a.ply", edit(plyText, "float y", "real y"), `line 5: "real" is not a PLY type`},
		{"a.ply", edit(plyText, "float y", "float w"), "line 3: the vertex element needs the properties x, y and z"},
		{"a.ply", edit(plyText, "3 1 3 2", "3 1 3 7"), "line 16: a face uses vertex 7"},
		{"a.ply", edit(plyText, "face 4", "face 3"), "line 17: the file goes on"},
		{"a.ply", plyBinary(little, "\n")[:len(plyBinary(little, "\n"))-1], "cut off after 3 of its 4 faces"},
		{"a.stl", edit(stlText(tetrahedron()), "    vertex 0 0 0\n", ""), "line 7: the facet has 2 corners"},
		{"a.stl", edit(stlText(tetrahedron()), "endsolid a vertex\n", ""), "cut off"},
		{"a.stl", stlBinary("solid", tetrahedron())[:200], "the header claims 4 triangles"},
		{"a.pcd", edit(pcdText, "x y z", "x y w"), "needs the fields x, y and z"},
		{"a.pcd", edit(pcdText, "SIZE 4 4 4", "SIZE 4 4"), "line 3: there are fewer values than fields"},
		{"a.pcd", edit(pcdText, "POINTS 4", "POINTS 5"), "cut off after 4 of its 5 points"},
		{"a.pts", "5\n" + pointRows, "line 1: the header claims 5 points, but 4 follow"},
		{"a.xyz", "1 2\n3 4\n", "line 1: a point needs 3 coordinates"},
		{"a.xyz", pointRows + "1 2", "line 5: the last row has 2 of its 3 values"},
		{"a.xyz", "0 0 0\n1 2\n0 0 0\n", "line 2: the row has 2 values"},
		{"a.xyz", "x y z\n0 O 0\n" + pointRows, `line 2: "O" is not a number`},
		{"a.csv", "x,y,z\n#DIV/0!,1,2\n1,2,3\n", `line 2: "#DIV/0!" is not a number`},
		{"a.csv", "1,2,3\n\n1,,3\n", "line 3: column 2 is empty"},
		{"a.csv", "1,5;2;3\n1.250;2;3\n", "line 2: the file mixes points and commas"},
		{"a.csv", "a,1,2,3\nTotal,1,2,3\n", `line 2: the row "Total" sums up`},
		{"a.npy", npyFile("{'descr': '|O', 'shape': (3,)}", "xxx"), "neither integers nor"},
	} {
		path := saved(t, c.name, c.content)
		_, err := ReadShape(path)
		checkRefusal(t, err, path, c.cause)
	}
}

func TestMissingFileAndFolder(t *testing.T) {
	folder := t.TempDir()
	_, err := ReadShape(folder)
	checkRefusal(t, err, folder, "a folder")
	if _, err := ReadShape(filepath.Join(folder, "absent.off")); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "absent.off") != 1 {
		t.Errorf("got %v", err)
	}
}

// Formats with counts or checksums show every cut that takes away more than part of a last number.
func TestEveryCutIsRefused(t *testing.T) {
	m := matWriter{little}
	for name, content := range map[string]string{
		"a.off": strings.TrimSpace(offText), "b.off": offBinary(), "a.ply": strings.TrimSpace(plyText), "b.ply": plyBinary(big, "\n"),
		"a.stl": stlBinary("solid", tetrahedron()), "b.stl": strings.TrimSuffix(stlText(tetrahedron()), " a vertex\n"),
		"a.pcd": pcdCompressed(), "a.mat": m.file(m.tosca()), "b.mat": m.file(m.compressed(m.tosca())),
		"a.npy": cloudFiles()["rows.npy"], "a.obj.gz": gzipped(objText),
	} {
		folder := t.TempDir()
		for size := range len(content) {
			if _, err := ReadShape(savedIn(t, folder, name, content[:size])); err == nil {
				t.Errorf("%s was read from %d of its %d bytes", name, size, len(content))
			}
		}
	}
}

func boastfulFiles() map[string]string {
	const many = "19000000"
	binaryPLY := plyBinary(little, "\n")
	return map[string]string{
		"vertices.off": "OFF\n" + many + " 0 0\n0 0 0\n",
		"faces.off":    "OFF\n4 " + many + " 0\n" + pointRows,
		"binary.off":   pack(big, "OFF BINARY\n", []int32{19e6, 19e6, 0}),
		"ascii.ply":    strings.Replace(plyText, "vertex 4", "vertex "+many, 1),
		"vertices.ply": strings.Replace(binaryPLY, "vertex 4", "vertex "+many, 1),
		"faces.ply":    strings.Replace(binaryPLY, "face 4", "face "+many, 1),
		"absurd.ply":   strings.Replace(binaryPLY, "vertex 4", "vertex 99999999999999999999", 1),
		"a.stl":        pack(little, make([]byte, 80), uint32(50e6), strings.Repeat("\x01", 50)),
		"zeros.stl":    pack(little, strings.Repeat(" ", 80), uint32(4e9), make([]byte, 50)),
		"ascii.pcd":    strings.Replace(pcdText, "POINTS 4", "POINTS "+many, 1),
		"binary.pcd":   "FIELDS x y z\nWIDTH 4000\nHEIGHT 4000\nDATA binary\n1234",
		"wide.pcd":     "FIELDS x y z h\nCOUNT 1 1 1 2000000000\nPOINTS 1\nDATA ascii\n1 2 3 4\n",
		"packed.pcd":   pack(little, "FIELDS x y z\nPOINTS "+many+"\nDATA binary_compressed\n", uint32(2), uint32(12*19e6), "\x00\x01"),
		"a.pts":        many + "\n" + pointRows,
		"a.npy":        npyFile("{'descr': '<f8', 'shape': ("+many+", 3)}", "12345678"),
		"a.mat":        matWriter{little}.file(pack(little, uint32(14), uint32(2e9))),
	}
}

// This counts bytes, not time, so that it holds on a loaded machine.
func TestClaimsAreRefusedBeforeAllocating(t *testing.T) {
	for name, content := range boastfulFiles() {
		path := saved(t, name, content)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadShape(path)
		runtime.ReadMemStats(&after)
		checkRefusal(t, err, path, "claims")
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 4<<20 {
			t.Errorf("%s: %d bytes were allocated", name, allocated)
		}
	}
}

func TestLimits(t *testing.T) {
	if err := checkClaim(maxVertices+1, "vertices", 1, 2*maxVertices, maxVertices); err == nil || !strings.Contains(err.Error(), "limit of 20000000 vertices") {
		t.Errorf("got %v", err)
	}
	path := saved(t, "bomb.xyz.gz", strings.Repeat(gzipped(strings.Repeat("\n", 1<<20)), 80))
	_, err := ReadShape(path)
	checkRefusal(t, err, path, "larger than the limit")
}
