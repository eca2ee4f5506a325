package cli

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio"
)

func placesAt(shape *geom.Shape, vertices ...int32) (places meshio.Places) {
	for i, v := range vertices {
		places.List = append(places.List, meshio.Place{Label: fmt.Sprint("mark ", i), At: shape.Points[v]})
	}
	return places
}

func readPlaces(t *testing.T, path string) meshio.Places {
	t.Helper()
	places, err := meshio.ReadPlaces(path)
	succeed(t, err)
	return places
}

func TestTransferLandmarksToSeveralTargets(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, os.Mkdir("other", 0o777))
	succeed(t, meshio.WriteShape("other/b.ply", figure.Source))
	places := placesAt(figure.Source, 5, 600, 1200)
	places.List[2].At.X += 50
	places.Space = geom.LPS
	succeed(t, meshio.WritePlaces("a.fcsv", places.Flipped()))

	o := kedge(t, 1, "transfer a.off b.off gone.off other/b.ply --carry a.fcsv -o out --json")
	mustContain(t, o.stderr, "gone.off", `far from the surface, and left out: "mark 2"`)
	for name, want := range map[string]geom.Vec{"out/b.fcsv": figure.Target.Points[figure.Truth[600]], "out/b-2.fcsv": figure.Source.Points[600]} {
		if got := readPlaces(t, name); got.Space != geom.LPS || got.List[1].Label != "mark 1" || got.List[1].At.Dist(want) > 0.02 || got.List[2].At.IsFinite() {
			t.Errorf("%s: got %v, want %v second", name, got, want)
		}
	}
	table := textOf(t, "out/landmarks.csv")
	mustContain(t, table, "target,number,label,x,y,z,confidence,status,mirrored\n", "other/b.ply,3,mark 2,NA,NA,NA,0.0000,missing,false\n")
	targets := jsonAs[[]struct {
		Carried int
		Error   string
	}](t, o.stdout, "targets")
	if strings.Count(table, "\n") != 7 || len(targets) != 3 || targets[0].Carried != 2 || targets[1].Error == "" {
		t.Errorf("got %+v and\n%s", targets, table)
	}
}

func TestLandmarksOfAnUnmarkedMeshInRAS(t *testing.T) {
	figure := inFigureFolder(t)
	places := placesAt(figure.Source, 5, 600, 1200)
	places.Space = geom.RAS
	succeed(t, meshio.WritePlaces("a.mrk.json", places))
	mustContain(t, kedge(t, 0, "transfer a.off b.off --map truth.txt --carry a.mrk.json -o b.mrk.json").stderr, "only if the shape is in RAS")
	if got := readPlaces(t, "b.mrk.json"); got.Space != geom.RAS || got.List[0].At.Dist(figure.Target.Points[figure.Truth[5]]) > 1e-6 {
		t.Errorf("got %v", got)
	}
}

func TestOfSeveralSpecimensTheOneOnTheShapeIsTaken(t *testing.T) {
	figure := inFigureFolder(t)
	p := figure.Source.Points[600]
	putText(t, "all.tps", "LM3=1\n5 5 5\nID=other\nLM3=1\n%v %v %v\nID=ours\n", p.X, p.Y, p.Z)
	mustContain(t, kedge(t, 0, "transfer a.off b.off --map truth.txt --carry all.tps -o b.tps").stderr, `number 2 (ID "ours")`)
	if got := readPlaces(t, "b.tps"); got.List[0].At.Dist(figure.Target.Points[figure.Truth[600]]) > 1e-6 {
		t.Errorf("got %v", got)
	}
	putText(t, "all.tps", "LM3=1\n5 5 5\nLM3=1\n6 6 6\n")
	mustContain(t, kedge(t, 1, "transfer a.off b.off --map truth.txt --carry all.tps -o b.tps").stderr, "all.tps: none of its 2 specimens")
}

func TestTransferValuesAndLabels(t *testing.T) {
	inSquareFolder(t)
	// The left half of the square is stretched over a finer one, and the right half has no counterpart.
	var mapping, numbers, words strings.Builder
	for v := range 121 {
		x, y := v%11, v/11
		fmt.Fprintln(&mapping, map[bool]int{true: 2*x + 11*y, false: -1}[x <= 4])
		fmt.Fprintln(&numbers, 10*x)
		fmt.Fprintln(&words, map[bool]string{true: "lower half", false: "upper half"}[y < 5])
	}
	putText(t, "map.txt", "%s", &mapping)
	putText(t, "numbers.txt", "%s", &numbers)
	putText(t, "words.txt", "%s", &words)
	firstRow := func(flags string) []string {
		kedge(t, 0, "transfer square.off square.off --map map.txt --direction forward -o out.txt --carry "+flags)
		return strings.Split(textOf(t, "out.txt"), "\n")[:11]
	}
	if got := strings.Join(firstRow("numbers.txt --as values"), " "); got != "0 5 10 15 20 25 30 35 40 NaN NaN" {
		t.Errorf("the values are %s", got)
	}
	if got := firstRow("numbers.txt"); got[2] != "10" || got[3] != "10" && got[3] != "20" || got[10] != "-1" {
		t.Errorf("the labels are %v", got)
	}
	if got := firstRow("words.txt"); got[3] != "lower half" || got[10] != "NA" {
		t.Errorf("the words are %v", got)
	}
	putText(t, "some.csv", "Study,,\nSommet,depth,area\n3,0.5,7\n1,2.5,8\n")
	const chosen = "some.csv --vertex-column Sommet --vertex-base 1 --header-rows 2 --columns depth"
	if got := firstRow(chosen); got[0] != "depth" || got[1] != "2.5" || got[5] != "0.5" {
		t.Errorf("the chosen column is %v", got)
	}
	o := kedge(t, 0, "transfer square.off square.off --map map.txt -o out.txt --json --carry "+chosen)
	mustContain(t, o.stderr, `some.csv: column "Sommet" as vertex numbers; column "depth" as values; column "area" left out`)
	mustContain(t, string(jsonAt(t, o.stdout, "columns")), `"depth"`, `"values"`)
	putText(t, "short.txt", "1\n2\n")
	mustContain(t, kedge(t, 1, "transfer square.off square.off --map map.txt --carry short.txt -o out.txt").stderr, "short.txt: the file has 2 rows, but the shape has 121 vertices")
}

func TestTransferPictureAndTexture(t *testing.T) {
	figure := inFigureFolder(t)
	pixels := image.NewGray(image.Rect(0, 0, 64, 64))
	for i := range pixels.Pix {
		pixels.Pix[i] = uint8(4 * (i / 64))
	}
	succeed(t, meshio.WriteFile("ramp.png", func(w io.Writer) error { return png.Encode(w, pixels) }))
	succeed(t, meshio.WriteMap("same.txt", func() (same []int32) {
		for v := range figure.Truth {
			same = append(same, int32(v))
		}
		return same
	}(), 0))
	kedge(t, 0, "transfer a.off a.off --map same.txt --carry ramp.png --project-from z -o painted.obj")
	mustContain(t, kedge(t, 0, "info painted.obj").stdout, "with a texture")
	kedge(t, 0, "transfer painted.obj b.off --map truth.txt --carry texture -o carried.ply")

	greys := func(path string) []float64 {
		shape, _, err := meshio.ReadTextured(path)
		succeed(t, err)
		values := make([]float64, len(shape.Points))
		for i, corners := range shape.Triangles {
			c, _ := shape.Texture.ColorAt(int32(i), [3]float32{1, 0, 0})
			values[corners[0]] = float64(c.R) + 1
		}
		return values
	}
	source, target := greys("painted.obj"), greys("carried.ply")
	for s, grey := range source {
		if other := target[figure.Truth[s]]; grey > 0 && other > 0 && math.Abs(grey-other) > 6 {
			t.Fatalf("vertex %d is %v, and its counterpart %v", s, grey, other)
		}
	}
	if slices.Max(target) < 240 {
		t.Errorf("the picture does not cover the shape: its brightest is %v", slices.Max(target))
	}
	kedge(t, 0, "transfer a.off b.off --map truth.txt --carry ramp.png -o seen.glb")
	mustContain(t, kedge(t, 0, "info seen.glb").stdout, "with a texture")
	succeed(t, os.Remove("painted-texture1.png"))
	mustContain(t, kedge(t, 0, "info painted.obj").stderr, "warning: painted.obj", "painted-texture1.png", "grey")
	mustContain(t, kedge(t, 1, "transfer b.off a.off --carry texture -o c.glb").stderr, "b.off: the shape has neither a texture")
}

func TestTransferRefusesAWrongCall(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, meshio.WritePlaces("a.pp", placesAt(figure.Source, 1)))
	for line, cause := range map[string]string{
		"a.off --carry a.pp -o b.pp":                            "TARGET",
		"a.off b.off --carry a.pp -o a.pp":                      "would overwrite the input",
		"a.off b.off --carry texture -o b.off":                  "would overwrite the input",
		"a.off b.off --carry a.pp -o c.ply":                     "for landmarks the name must end in",
		"a.off b.off a.off --carry a.pp -o b.pp":                "must name a folder",
		"a.off b.off a.off --carry a.pp -o out --map truth.txt": "belong to one pair",
	} {
		mustContain(t, kedge(t, 2, "transfer "+line).stderr, cause)
	}
}

func TestTransferSaysWhatTheTargetLoses(t *testing.T) {
	t.Chdir(t.TempDir())
	const corners = "v 0 0 0%[1]s\nv 1 0 0%[1]s\nv 1 1 0%[1]s\nv 0 1 0%[1]s\nf 1 2 3 4\n"
	putText(t, "red.obj", corners, " 1 0 0")
	putText(t, "quad.obj", "mtllib gone.mtl\n"+corners, "")
	putText(t, "map.txt", "0\n1\n2\n3\n")
	stderr := kedge(t, 0, "transfer red.obj quad.obj --map map.txt --carry texture -o out.glb").stderr
	mustContain(t, stderr, "warning: out.glb is written anew, without the polygons")
	if strings.Contains(stderr, "gone.mtl") {
		t.Errorf("the target's materials were loaded:\n%s", stderr)
	}
	if stderr := kedge(t, 0, "transfer red.obj out.glb --map map.txt --carry texture -o again.gltf").stderr; strings.Contains(stderr, "warning") {
		t.Errorf("a glTF target is not kept:\n%s", stderr)
	}
}

func TestAWrappedTemplateIsInTheTargetsSpace(t *testing.T) {
	figure := inFigureFolder(t)
	source, target := *figure.Source, *figure.Source
	source.Space, target.Space = geom.RAS, geom.LPS
	succeed(t, meshio.WriteShape("ras.obj", &source))
	succeed(t, meshio.WriteShape("lps.obj", &target))
	kedge(t, 0, "match ras.obj lps.obj --deformed laid.obj")
	mustContain(t, textOf(t, "laid.obj"), "# SPACE=LPS\n")
}
