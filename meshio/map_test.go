package meshio

import (
	"slices"
	"testing"
)

var threeToFive = MapOptions{SourceVertices: 3, TargetVertices: 5}

func withOptions(base Base, direction Direction) MapOptions {
	return MapOptions{SourceVertices: 3, TargetVertices: 5, Base: base, Direction: direction}
}

// Each of these files holds the map 4, none, 0.
func mapFiles() map[string]string {
	return map[string]string{
		"plain.txt":    "4\n-1\n0\n",
		"one.txt":      "5\nNaN\n1\n",
		"savetxt.txt":  "# map\n4.000000000000000000e+00\nnan\n0.000000000000000000e+00\n",
		"row.txt":      "4, -1, 0\n",
		"header.csv":   "\ufefftarget\r\n4\r\n\"\"\r\n0\r\n",
		"frame.csv":    ",map\n0,4.0\n1,\n2,0.0\n",
		"pairs.txt":    "2 0\n0 4\n0 4\n",
		"pairs1.csv":   "3;1\n1;5\n2;-1\n",
		"headed.csv":   "score,Target,Source\n0.5,4,0\n0.9,0,2\n",
		"labelled.txt": "0 4 nose\n2 0 tail\n",
		"a.npy":        npyFile("{'descr': '<i8', 'fortran_order': False, 'shape': (3,), }", pack(little, []int64{4, -1, 0})),
		"row.npy":      npyFile("{'descr': '>i2', 'fortran_order': False, 'shape': (1, 3), }", pack(big, []int16{4, -1, 0})),
		"pairs.npy":    npyFile("{'descr': '|i1', 'fortran_order': False, 'shape': (2, 3), }", pack(big, []int8{0, 1, 2, 4, -1, 0})),
		"a.txt.gz":     gzipped("4\n-1\n0\n"),
	}
}

func TestMapLayouts(t *testing.T) {
	for name, content := range mapFiles() {
		got, info, err := ReadMap(saved(t, name, content), threeToFive)
		if err != nil || !slices.Equal(got, []int32{4, none, 0}) || info.BaseAssumed || info.Direction != Forward {
			t.Errorf("%s: got %v, %v, %v", name, got, info, err)
		}
	}
}

func TestBaseAndDirection(t *testing.T) {
	for _, c := range []struct {
		name, content string
		options       MapOptions
		want          []int32
		info          string
	}{
		{"m.txt", "1\n2\n3\n", threeToFive, []int32{1, 2, 3}, "0-based (assumed), source to target"},
		{"m.txt", "1\n2\n3\n", withOptions(BaseOne, Forward), []int32{0, 1, 2}, "1-based, source to target"},
		{"m.txt", "2\n2\n-1\n0\n0\n", threeToFive, []int32{3, none, 0}, "0-based, target to source (assumed)"},
		{"m.txt", "1\n2\n0\n", MapOptions{SourceVertices: 3, TargetVertices: 3}, []int32{1, 2, 0}, "0-based, source to target (assumed)"},
		{"m.txt", "1\n2\n0\n", MapOptions{SourceVertices: 3, TargetVertices: 3, Direction: Reverse}, []int32{2, 0, 1}, "0-based, target to source"},
		{"m.txt", "4 0\n4 1\n", withOptions(BaseAuto, Reverse), []int32{4, 4, none}, "0-based, target to source"},
	} {
		got, info, err := ReadMap(saved(t, c.name, c.content), c.options)
		if err != nil || !slices.Equal(got, c.want) || info.String() != c.info {
			t.Errorf("%q: got %v, %q, %v; want %v, %q", c.content, got, info, err, c.want, c.info)
		}
	}
}

func TestMapRefusals(t *testing.T) {
	for _, c := range []struct {
		content string
		options MapOptions
		cause   string
	}{
		{"", threeToFive, "the file is empty"},
		{"1\n2\n", threeToFive, "wrong length: 2 entries, but the source has 3 vertices"},
		{"1\n2\n0\n0\n0\n", withOptions(BaseAuto, Forward), "wrong length"},
		{"0\n5\n1\n", threeToFive, "line 2: vertex 5 is out of range: the target's vertices are 0 to 4"},
		{"0\n2\n1\n", withOptions(BaseOne, Forward), "line 1: vertex 0 is out of range"},
		{"0\n-2\n1\n", threeToFive, "line 2: -2 is not a vertex number"},
		{"0\n4294967296\n1\n", threeToFive, "line 2: 4.294967296e+09 is not a vertex number"},
		{"0\n1.5\n1\n", threeToFive, `line 2: "1.5" is not a vertex number`},
		{"0\nten\n1\n", threeToFive, `line 2: "ten" is not a number`},
		{"0 1\n0 2\n", threeToFive, "line 2: source vertex 0 already has another counterpart"},
		{"source,target\nabout 0,1\n1,2\n", threeToFive, `line 2: "about 0" is not a number`},
		{"source\n0\n1\n2\n", threeToFive, "none for the target"},
		{"0 1 2\n1 2 0\n2 0 1\n", threeToFive, "line 1: the row has 3 numbers"},
		{"0\n1\n2\n", MapOptions{}, "sizes of both shapes"},
	} {
		path := saved(t, "m.txt", c.content)
		_, _, err := ReadMap(path, c.options)
		checkRefusal(t, err, path, c.cause)
	}
}

func TestTruths(t *testing.T) {
	folder := t.TempDir()
	a, b := savedIn(t, folder, "a,1.vts", "3\n1\n3\n"), savedIn(t, folder, "b.vts", "2\n5\n4\n")
	for spec, want := range map[string][]int32{
		a + "," + b: {4, none, 1},
		savedIn(t, folder, "x,y.txt", "0\n4\n4\n"): {0, 4, 4},
	} {
		if got, _, err := ReadTruth(spec, threeToFive); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", spec, got, err)
		}
	}
	if got, _, err := ReadTruth("identity", MapOptions{SourceVertices: 2, TargetVertices: 2}); err != nil || !slices.Equal(got, []int32{0, 1}) {
		t.Errorf("identity: got %v, %v", got, err)
	}
	if _, _, err := ReadTruth("identity", threeToFive); err == nil {
		t.Error("the identity was accepted between shapes of different sizes")
	}
	_, _, err := ReadTruth(b+","+a, threeToFive)
	checkRefusal(t, err, b, "line 2: vertex 5 is out of range")
	if _, _, err := ReadTruth(a+","+savedIn(t, folder, "short.vts", "1\n"), threeToFive); err == nil {
		t.Error("lists of different lengths were accepted")
	}
}

func TestLandmarks(t *testing.T) {
	for content, options := range map[string]MapOptions{
		"2 4\n1 1\n2 4\n":           threeToFive,
		"# nose\n2,4 # tip\n1,1\n":  threeToFive,
		"target;source\n4;2\n1;1\n": threeToFive,
		"3 5\n2 2\n":                withOptions(BaseOne, DirectionAuto),
		"4 2\n1 1\n":                withOptions(BaseAuto, Reverse),
	} {
		got, err := ReadLandmarks(saved(t, "l.txt", content), options)
		if err != nil || !slices.Equal(got, [][2]int32{{2, 4}, {1, 1}}) {
			t.Errorf("%q: got %v, %v", content, got, err)
		}
	}
	for content, cause := range map[string]string{
		"1 1\n3 5\n": "line 2: vertex 3 is out of range: the source's vertices are 0 to 2",
		"1 -1\n":     "line 1: a landmark needs a vertex of each shape",
		"1\n2\n":     "line 1: a landmark is a row of two",
		"1 1\n1 2\n": "line 2: source vertex 1 already has another counterpart, at line 1",
	} {
		path := saved(t, "l.txt", content)
		_, err := ReadLandmarks(path, threeToFive)
		checkRefusal(t, err, path, cause)
	}
}

func TestBaseAndDirectionAsFlags(t *testing.T) {
	var options MapOptions
	if options.Base.Set("1") != nil || options.Direction.Set("reverse") != nil || options.Base != BaseOne || options.Direction != Reverse {
		t.Errorf("got %+v", options)
	}
	if options.Base.Set("2") == nil {
		t.Error("base 2 was accepted")
	}
}
