package cargo

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/meshio"
)

const vertices = 12

func icosahedron(t *testing.T) *geom.Shape {
	t.Helper()
	shape, err := meshio.ReadShape("testdata/ico.off")
	if err != nil {
		t.Fatal(err)
	}
	return shape
}

func saved(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// rows returns a line for each vertex, in which V stands for its number, W for that from 1, P for its position
// and L for its label. A negative step lists them from the last.
func rows(t *testing.T, pattern string, step int) string {
	t.Helper()
	var lines []string
	for v, p := range icosahedron(t).Points {
		lines = append(lines, strings.NewReplacer("V", fmt.Sprint(v), "W", fmt.Sprint(v+1), "P", fmt.Sprintf("%.1f,%.1f,%.1f", p.X, p.Y, p.Z),
			"L", []string{"head", "tail"}[v/6]).Replace(pattern)+"\n")
	}
	if step < 0 {
		slices.Reverse(lines)
	}
	return strings.Join(lines, "")
}

// carried returns the file that a cargo gives on the icosahedron, along a map from vertex i to itself or to 11 - i.
func carried(t *testing.T, c *Cargo, name string, step int) string {
	t.Helper()
	shape, mapping := icosahedron(t), make([]int32, vertices)
	for v := range mapping {
		mapping[v] = int32(v)
	}
	if step < 0 {
		slices.Reverse(mapping)
	}
	along, err := transfer.New(shape, shape, &algo.Result{Map: mapping})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	delivery, err := c.Deliver(t.Context(), along, shape, path)
	if err == nil {
		err = delivery.Write()
	}
	content, _ := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	for name, want := range map[string]struct {
		kind           Kind
		start, reading string
	}{
		"values-sorted.csv":          {Values, "thickness\n11.5\n10.5\n", `column "vertex" as vertex numbers; column "thickness" as values`},
		"values-remarks.csv":         {Values, "thickness,curvature\n11.5,-1.375\n", `columns "thickness", "curvature" as values; column "remarks" left out`},
		"values-point-id.csv":        {Values, "thickness\n11.5\n", `column "Point ID" as vertex numbers`},
		"labels-last-blank.csv":      {Labels, "region\nNA\n" + strings.Repeat("tail\n", 5) + strings.Repeat("head\n", 6), `column "region" as labels`},
		"labels-with-xyz.csv":        {Labels, "region\nhead\n", `columns "x", "y", "z" as positions`},
		"labels-two-columns.csv":     {Labels, "region,side\nhead,R\nhead,L\n", `columns "region", "side" as labels`},
		"labels-name-first.csv":      {Labels, "name\ntail\nhead\n", `column "name" as labels; column "vertex" as vertex numbers`},
		"labels-number-and-name.csv": {Labels, "label,name\n6,tail\n5,head\n", `columns "label", "name" as labels`},
		"mask.npy":                   {Labels, strings.Repeat("1\n", 6) + "0\n", ""},
		"landmarks-label-last.csv":   {Landmarks, "label,x,y,z,confidence,status\nnasion,14.07,20.5,22.75,NA,ok\nbregma,", `column "description" as labels`},
	} {
		c, err := Read("testdata/"+name, Auto, icosahedron(t))
		if err != nil {
			t.Fatal(err)
		}
		if got := carried(t, c, "a.csv", -1); c.Kind != want.kind || !strings.HasPrefix(got, want.start) || !strings.Contains(c.Reading.String(), want.reading) || c.Warnings != nil {
			t.Errorf("%s: %s, with %v and the warnings %v:\n%s", name, c.Kind, c.Reading, c.Warnings, got)
		}
	}
	if c, err := Read("testdata/labels-cp1252.txt", Auto, icosahedron(t)); err != nil || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "not in UTF-8") {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestLayoutsOfValuesAndLabels(t *testing.T) {
	values, labels := rows(t, "V.5", 1), rows(t, "L", 1)
	var wide []byte
	for _, letter := range strings.ReplaceAll(labels, "\n", "\x00") {
		wide = binary.LittleEndian.AppendUint32(wide, uint32(letter))
	}
	const npyHeader = "{'descr': '<U5', 'shape': (12,), }"
	for content, want := range map[string]string{
		"Study 2026;\n;\nNode;depth (mm)\n" + rows(t, "W;V,5", -1) + ";\n": "depth (mm)\n" + values,
		"depth\n(mm)\n" + rows(t, "V,5", 1):                                "depth\n" + values,
		"vertex,depth\n,mm\n" + rows(t, "V,V.5\n", -1):                     "depth\n" + values,
		",vertex,depth\n" + rows(t, "V,V,V.5", -1):                         "depth\n" + values,
		",0\n" + rows(t, "V,V.5", -1):                                      "0\n" + values,
		"#,depth\n" + rows(t, "W,V.5", -1):                                 "depth\n" + values,
		"\"depth\"\n" + rows(t, `"W" V.5`, 1):                              "depth\n" + values,
		"# vertex depth\n" + rows(t, "V V.5 # fine", -1):                   values,
		"vertex depth remarks\n" + rows(t, "V V.5 looks odd", -1):          "depth\n" + values,
		"Points:0,Points:1,Points:2,depth\n" + rows(t, "P,V.5", -1):        "depth\n" + values,
		"depth\n\n" + rows(t, "V.5", 1)[len("0.5\n"):]:                     "depth\nNaN\n" + values[len("0.5\n"):],
		strings.ReplaceAll(values, "\n", "\t"):                             values,
		rows(t, "P", 1):                                                    rows(t, "P", 1)[:len("20.2,38.3")],
		`"","part"` + "\n" + rows(t, `"W","L"`, -1):                        "part\n" + labels,
		"Study,\npart,\n" + rows(t, "L,", 1):                               "part\n" + labels,
		rows(t, "L, left", 1):                                              rows(t, `"L, left"`, 1),
		"part, side\n" + rows(t, "L, left", 1):                             "part,side\n" + rows(t, "L,left", 1),
		labels + "\n\n":                                                    labels,
		"Skull 7\n\nBone\n" + labels:                                       "Bone\n" + labels,
		"# by hand\n" + rows(t, "L\n", 1):                                  labels,
		rows(t, "rib 7", 1):                                                rows(t, "rib 7", 1),
		rows(t, "7 L", 1):                                                  rows(t, "7 L", 1),
		rows(t, "#L", 1):                                                   rows(t, "'#L", 1),
		rows(t, "W left L", -1):                                            rows(t, "left L", 1),
		rows(t, "P,L", -1):                                                 labels,
		"id\tpart\tnotes\r" + rows(t, "V\t\"L, left\"\tseen", -1):          "part\n" + rows(t, `"L, left"`, 1),
		"\x93NUMPY\x01\x00" + string(rune(len(npyHeader))) + "\x00" + npyHeader + string(wide): labels,
	} {
		c, err := Read(saved(t, content), Auto, icosahedron(t))
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if got := carried(t, c, "a.csv", 1); !strings.HasPrefix(got, want) || c.Warnings != nil {
			t.Errorf("%q: got %q, with the warnings %v", content, got, c.Warnings)
		}
	}
}

func TestTwoReadingsNameTheFlagThatDecides(t *testing.T) {
	values, labels := rows(t, "V.5", 1), rows(t, "L", 1)
	lastBlank := strings.TrimSuffix(labels, "tail\n")
	for _, c := range []struct {
		content, flag string
		isRefused     bool
		as            Kind
		options       meshio.ValueOptions
		want          string
	}{
		{"Bone\n" + lastBlank + "\n", "--header-rows", true, Auto, meshio.ValueOptions{HeaderRows: new(1)}, "Bone\n" + lastBlank + "NA\n"},
		{"region\n" + lastBlank, "--header-rows", true, Auto, meshio.ValueOptions{HeaderRows: new(0)}, "region\n" + lastBlank},
		{"0\n" + values, "--header-rows", true, Auto, meshio.ValueOptions{HeaderRows: new(1)}, "0\n" + values},
		{"Sommet,depth\n" + rows(t, "V,V.5", -1), "--vertex-column", true, Auto, meshio.ValueOptions{VertexColumn: "sommet"}, "depth\n" + values},
		{rows(t, "V V.5", 1), "--columns", false, Auto, meshio.ValueOptions{Carried: []string{"2", "1"}}, rows(t, "V.5,V", 1)},
		{"vertex,depth\n3,0.5\n2,1.5\n", "--vertex-base", false, Auto, meshio.ValueOptions{Base: meshio.BaseOne}, "depth\nNaN\n1.5\n0.5\n" + strings.Repeat("NaN\n", 9)},
		{"name,x,y,z\n" + rows(t, "pV,P", 1), "--as", false, Labels, meshio.ValueOptions{}, "name\n" + rows(t, "pV", 1)},
		{strings.Repeat("1\n", 11) + "wall\n", "--as", true, Labels, meshio.ValueOptions{}, strings.Repeat("1\n", 11) + "wall\n"},
		{"depth,part\n" + rows(t, "V.5,L", 1), "--as", false, Labels, meshio.ValueOptions{}, "part\n" + labels},
		{"x,y,z,part\n" + rows(t, "20,38,10.5,L", 1), "--as", true, Labels, meshio.ValueOptions{}, "part\n" + labels},
	} {
		path := saved(t, c.content)
		load, err := Read(path, Auto, icosahedron(t))
		said := fmt.Sprint(err)
		if err == nil {
			said = strings.Join(load.Warnings, " ")
		}
		if (err != nil) != c.isRefused || !strings.HasPrefix(said, path) || !strings.Contains(said, c.flag) {
			t.Errorf("%q: got %q, want %s", c.content, said, c.flag)
		}
		if load, err = ReadWith(path, c.as, icosahedron(t), c.options); err != nil {
			t.Errorf("%q with %s: %v", c.content, c.flag, err)
		} else if got := carried(t, load, "a.csv", 1); got != c.want {
			t.Errorf("%q with %s: got %q", c.content, c.flag, got)
		}
	}
}

func TestAFaultyTableIsRefused(t *testing.T) {
	numbered, placed := "vertex,depth\n"+rows(t, "V,V.5", 1), "x,y,z,part\n"+rows(t, "P,L", 1)
	for content, cause := range map[string]string{
		strings.Replace(numbered, "3,3.5", "2,3.5", 1):                               "line 5: vertex 2 has a row already, in line 4",
		strings.Replace(numbered, "3,3.5", "12,3.5", 1):                              "line 5: column \"vertex\" holds no vertex number from 0 to 11",
		strings.Replace(numbered, "3,3.5", "3,3.S", 1):                               `line 5: "3.S" is not a number`,
		strings.Replace(numbered, "3,3.5", `3,"3,500"`, 1):                           "line 5: the file mixes points and commas",
		strings.Replace(numbered, "3,3.5", "3,3,5", 1):                               "line 5: the row has 3 values, but the others have 2",
		strings.TrimSuffix(numbered, "11,11.5\n"):                                    "11 rows, but the shape has 12 vertices",
		strings.TrimSuffix(numbered, ",11.5\n"):                                      "cut off",
		strings.Replace(placed, "head", "#REF!", 1):                                  `line 2: "#REF!" is not a number`,
		placed[:strings.LastIndex(placed[:len(placed)-1], "\n")]:                     "11 rows, but the shape has 12 vertices",
		numbered + "Total,72\n":                                                      `line 14: the row "Total" sums up`,
		rows(t, strings.Repeat("L\n", 99)+"L", 1):                                    "1200 rows, but the shape has 12 vertices",
		"vertex" + strings.Repeat(",a", 1<<16) + "\n3" + strings.Repeat(",1", 1<<16): "more than the limit",
		"share\n" + rows(t, "V%", 1):                                                 `line 2: "0%" is not a number`,
		rows(t, "L\nL", 1):                                                           "24 rows, but the shape has 12 vertices",
	} {
		path := saved(t, content)
		if _, err := Read(path, Auto, icosahedron(t)); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.300q: got %v, want %q", content, err, cause)
		}
	}
}

func TestWhatIsWrittenIsReadAgain(t *testing.T) {
	for _, content := range []string{
		"body part,side\n" + rows(t, `"L, upper",=L`, 1), "mean depth,area (mm)\n" + rows(t, "V.5,", 1), "part\n" + rows(t, "-L #V", 1),
	} {
		want, err := Read(saved(t, content), Auto, icosahedron(t))
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"a.txt", "a.csv"} {
			written := carried(t, want, name, 1)
			if got, err := Read(saved(t, written), Auto, icosahedron(t)); err != nil || carried(t, got, "a.csv", 1) != carried(t, want, "a.csv", 1) {
				t.Errorf("%q: got %+v, %v", written, got, err)
			}
		}
	}
}
