package meshio

import (
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
)

func TestNamesOfMaps(t *testing.T) {
	for statement, want := range map[string]color.NRGBA{
		"file:///C:/me/a%20-b%20%231.png": red, "file://elsewhere/a -b #1.png": red, "a -b #1.png # diffuse": red, `"a -b #1.png" #diffuse`: red,
		"a -b #1.png -o 0 0.5 0 -clamp off # shifted": blue,
	} {
		folder := t.TempDir()
		savedIn(t, folder, "a -b #1.png", flagPNG(t))
		savedIn(t, folder, "a.mtl", "newmtl Material #25 # first\nmap_Kd "+statement+"\nnewmtl Material #26\nKd 0 1 0\n")
		path := savedIn(t, folder, "a.obj", "mtllib a.mtl # ours\nusemtl Material #25\nvt 0.5 0.75\n"+objPoints+"f 1/1 2/1 3/1\n")
		if got := centres(mustReadTextured(t, path))[0]; got != want {
			t.Errorf("%s: got %v", statement, got)
		}
	}
}

func TestAnOBJKeepsItsTransparency(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.obj")
	if err := WriteShape(path, mustReadTextured(t, cases+"cutout.gltf")); err != nil {
		t.Fatal(err)
	}
	if got := mustReadTextured(t, path).Texture.Materials[0].Alpha; got != geom.Blend {
		t.Errorf("the alpha mode is %v", got)
	}
}

func TestAMovedFileStatesItsNewSpace(t *testing.T) {
	marked := func(content, format string) string { return string(withSpace([]byte(content), format, geom.RAS)) }
	for name, content := range map[string]string{
		"a.obj": objText, "ras.obj": "# 3D Slicer output. SPACE=RAS\n" + objText,
		"a.ply": plyText, "crlf.ply": plyBinary(little, "\r\n"), "ras.ply": marked(plyBinary(big, "\n"), ".ply"),
	} {
		for _, space := range []geom.Space{geom.LPS, geom.RAS, ""} {
			original, path := saved(t, name, content), filepath.Join(t.TempDir(), name)
			shape := shapeAt(t, original)
			want := space
			if want == "" && shape.Space != "" {
				want = geom.LPS
			}
			shape.Space = space
			if warning, err := WriteMoved(path, original, shape, shape.Points); err != nil || warning != "" {
				t.Fatal(name, err, warning)
			}
			if got := shapeAt(t, path).Space; got != want || strings.Count(contentOf(t, path), spaceMark) > 1 {
				t.Errorf("%s in %q: got %q", name, space, contentOf(t, path))
			}
		}
	}
}

func TestSlicersOwnHabits(t *testing.T) {
	if got, err := ReadPlaces(cases + "nan-measurement.mrk.json"); err != nil || !slices.Equal(got.List, []Place{{"a", geom.Vec{X: 20.25, Y: 38.3, Z: 10.75}}}) {
		t.Errorf("got %v, %v", got, err)
	}
	got, err := ReadPlaces(saved(t, "a", `{"markups": [{"controlPoints": [{"label": "\" NaN", "position": [NaN, 1, -Infinity]}]}]}`))
	if err != nil || !samePlace(got.List[0], Place{`" NaN`, nowhere()}) {
		t.Errorf("got %v, %v", got, err)
	}
	signs, err := ReadPlaces(cases + "signs.mrk.json")
	if err != nil {
		t.Fatal(err)
	}
	signs.List[0].At = geom.Vec{X: 2.5, Y: -3, Z: 1e21}
	for name, wanted := range map[string][]string{
		"a.mrk.json": {"2.5,", "-3.0,", "1e+21\n"}, "a.fcsv": {",#1,", ",+X,", ",=1+1,", `," =2+2",`, ",-,"}, "a.csv": {"\n'=1+1,", "\n' =2+2,"},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := WritePlaces(path, signs); err != nil {
			t.Fatal(err)
		}
		for _, want := range wanted {
			if !strings.Contains(contentOf(t, path), want) {
				t.Errorf("%q is not in\n%s", want, contentOf(t, path))
			}
		}
	}
}

func TestArraysAsPythonSavesThem(t *testing.T) {
	want := shapeAt(t, cases+"ico.off")
	for _, name := range []string{"pyvista-faces.npz", "smpl-names.npz", "half.npz"} {
		got := shapeAt(t, cases+name)
		if !slices.Equal(got.Triangles, want.Triangles) || !slices.EqualFunc(got.Points, want.Points, func(a, b geom.Vec) bool { return a.Dist(b) < 0.03 }) {
			t.Errorf("%s: got %v", name, got)
		}
	}
	for faces, triangles := range map[string][][3]int32{
		npyFloats("9,", 3, 0, 1, 2, 4, 0, 1, 3, 2): {{0, 1, 2}, {0, 1, 3}, {0, 3, 2}},
		npyFloats("6,", 3, 0, 1, 0, 1, 2):          {{3, 0, 1}, {0, 1, 2}},
		npyFloats("2, 4", 3, 0, 1, 2, 3, 0, 3, 1):  {{0, 1, 2}, {0, 3, 1}},
	} {
		square := npyFloats("4, 3", 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0.5)
		if got := mustRead(t, "a.npz", npzFile(t, map[string]string{"points": square, "faces": faces})); !slices.Equal(got.Triangles, triangles) {
			t.Errorf("got %v, want %v", got.Triangles, triangles)
		}
	}
	mask := saved(t, "a.npy", npyFile("{'descr': '|b1', 'fortran_order': False, 'shape': (3,), }", "\x00\x01\x01"))
	_, _, err := ReadMap(mask, MapOptions{SourceVertices: 3, TargetVertices: 3})
	checkRefusal(t, err, mask, "a mask")
	halves := npyFile("{'descr': '>f2', 'fortran_order': False, 'shape': (4,), }", pack(big, []uint16{0x0001, 0xc100, 0x7bff, 0xfc00}))
	if got, err := ReadValues(saved(t, "a.npy", halves), 4); err != nil || !slices.Equal(got.Numbers, []float64{0x1p-24, -2.5, 65504, math.Inf(-1)}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestVTKFieldsAndMixedCells(t *testing.T) {
	bits, rgb := shapeAt(t, cases+"bit-field.vtk"), shapeAt(t, cases+"rgb-field.vtk")
	if len(bits.Points) != 98 || len(bits.Triangles) != 192 || len(rgb.Colors) != 98 || len(bits.Colors) != 98 || rgb.Colors[0] != (color.NRGBA{56, 147, 148, 255}) {
		t.Errorf("got %d vertices, %d triangles, and the colours %v and %v", len(bits.Points), len(bits.Triangles), bits.Colors, rgb.Colors)
	}
	binary := pack(big, "# vtk DataFile Version 4.2\n\nBINARY\nDATASET POLYDATA\nFIELD f 1\nflags 1 9 bit\n\xff\x80\nPOINTS 1 float\n", []float32{1, 2, 3},
		"\nPOINT_DATA 1\nGLOBAL_IDS ids vtkIdType\n", int32(7), "\nFIELD f 2\nmask 1 1 bit\n\x80\nRGB 3 1 unsigned_char\n\x00\x00\xff\n")
	if got := mustRead(t, "a.vtk", binary); !slices.Equal(got.Colors, []color.NRGBA{blue}) {
		t.Errorf("got %v", got)
	}
	mixed := contentOf(t, cases+"solid-and-shell.vtk")
	if got := mustRead(t, "a.vtk", mixed).Triangles; len(got) != 5 || got[4] != [3]int32{4, 5, 6} {
		t.Errorf("a solid and a shell give %v", got)
	}
	if got := mustRead(t, "a.vtk", strings.Replace(mixed, "3 4 5 6", "3 2 1 3", 1)).Triangles; len(got) != 4 {
		t.Errorf("a solid with one of its faces gives %v", got)
	}
}

func TestAVolumeIsRefusedByName(t *testing.T) {
	nifti := pack(little, int32(348), make([]byte, 340), "n+1\x00", make([]byte, 100))
	for _, c := range [][3]string{
		{"a", "NRRD0004\ntype: short\nsizes: 1 1 3\nencoding: ascii\n\n1 2 3\n", "an NRRD volume"}, {"a", gzipped(nifti), "a NIfTI volume"},
		{"IM0001", pack(little, make([]byte, 128), "DICM\x02\x00\x00\x00UL"), "a DICOM volume"}, {"old.dcm", "\x08\x00\x05\x00\x00\x00\x00\x00", "a DICOM volume"},
		{"a.mha", "ObjectType = Image\nNDims = 3\n", "Segment Editor"},
	} {
		path := saved(t, c[0], c[1])
		_, err := ReadShape(path)
		checkRefusal(t, err, path, c[2])
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "1.DCM"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := ReadShape(folder)
	checkRefusal(t, err, folder, "a folder with a DICOM volume")
}
