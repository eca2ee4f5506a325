package cli

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/meshio"
)

// inHeadsFolder moves to a new folder, and writes some heads into "in" under their names.
func inHeadsFolder(t *testing.T, heads []sample.Specimen) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeed(t, os.Mkdir("in", 0o777))
	for _, head := range heads {
		succeed(t, meshio.WriteShape("in/"+head.Name, head.Shape))
	}
}

func putLandmarks(t *testing.T, path string, landmarks []sample.Landmark) {
	t.Helper()
	var places meshio.Places
	for _, l := range landmarks {
		places.List = append(places.List, meshio.Place{Label: l.Name, At: l.At})
	}
	succeed(t, meshio.WritePlaces(path, places))
}

// tableOf returns a CSV file's rows by their headings.
func tableOf(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(textOf(t, path))).ReadAll()
	succeed(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, heading := range records[0] {
			row[heading] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// placeIn is not finite for a row without a place.
func placeIn(row map[string]string) geom.Vec {
	coordinate := func(axis string) float64 {
		x, err := strconv.ParseFloat(row[axis], 64)
		if err != nil {
			x, _ = strconv.ParseFloat("NaN", 64)
		}
		return x
	}
	return geom.Vec{X: coordinate("x"), Y: coordinate("y"), Z: coordinate("z")}
}

func namedHeads(names ...string) []sample.Specimen {
	heads := sample.Collection(len(names))
	for k := range heads {
		heads[k].Name = names[k]
	}
	return heads
}

func TestAtlasCarriesLandmarksNamesWhatDisagreesAndResumes(t *testing.T) {
	heads := namedHeads("a.off", "b.ply", "c.obj", "=d.off")
	inHeadsFolder(t, heads)
	heads[0].Landmarks[0].Name, heads[1].Landmarks[0].Name = "<b>snout", "<b>snout"
	putLandmarks(t, "in/a.pp", heads[0].Landmarks)
	putLandmarks(t, "in/b.mrk.json", heads[1].Landmarks[:14])
	putLandmarks(t, "in/c.fcsv", heads[0].Landmarks)
	putText(t, "in/torn.off", "OFF\n10 2 0\n1 2")
	putText(t, "groups.csv", "name;group\na;<i>high\nb.ply;low\nc;<i>high\n=d;low\nnobody;low\n")
	const line = "atlas in -o out --groups groups.csv --no-pictures --json"
	o := kedge(t, 1, line)
	mustContain(t, o.stderr, "torn.off", "1 of 5 shapes could not be read", `b.mrk.json disagrees with a.pp: it has 14 landmarks against 15`,
		"c.fcsv: the file belongs to another specimen: its landmarks lie on a", `not among the shapes: "nobody"`)

	var triangles [][3]int32
	rows := tableOf(t, "out/landmarks.csv")
	for _, head := range heads {
		laid, err := meshio.ReadShape("out/shapes/" + head.Name)
		succeed(t, err)
		if triangles != nil && !slices.Equal(triangles, laid.Triangles) {
			t.Errorf("%s has another mesh", head.Name)
		}
		triangles = laid.Triangles
		own := slices.DeleteFunc(slices.Clone(rows), func(row map[string]string) bool { return !strings.HasSuffix(row["target"], head.Name) })
		if len(own) != len(head.Landmarks) {
			t.Fatalf("%s has %d rows", head.Name, len(own))
		}
		for i, row := range own { // a head is 100 tall
			if gap := placeIn(row).Dist(head.Landmarks[i].At); !(gap < 4) || row["mirrored"] != "false" {
				t.Errorf("%s: %v is %.1f from its truth", head.Name, row, gap)
			}
		}
	}
	mustContain(t, textOf(t, "out/scores.csv"), "\n'=d,", "\ntorn,", ",broken,")
	mustContain(t, textOf(t, "out/landmarks.tps"), "LM3=15", "ID=c")
	if page := textOf(t, "out/report.html"); strings.Contains(page, "<i>high") || strings.Contains(page, "<b>snout") || !strings.Contains(page, "&lt;i&gt;high") {
		t.Error("the page does not keep the user's text as text")
	}
	if p := tableOf(t, "out/differences.csv")[0]; p["from"] != "<i>high" || p["labellings"] != "6" {
		t.Errorf("the groups' difference is %v", p)
	}

	succeed(t, os.Remove("in/torn.off"))
	before := textOf(t, "out/landmarks.csv")
	if matches := jsonAs[int](t, kedge(t, 0, line).stdout, "matches"); matches != 0 || textOf(t, "out/landmarks.csv") != before {
		t.Errorf("a second run made %d matches, or another table", matches)
	}
	succeed(t, meshio.WriteBare("in/e.stl", sample.Head(4).Shape))
	mustContain(t, kedge(t, 1, "atlas in -o out --gather --no-pictures").stderr, "1 of 5 shapes are pending")
	if matches := jsonAs[int](t, kedge(t, 0, line).stdout, "matches"); matches != 3 {
		t.Errorf("a further shape took %d matches", matches)
	}
	if got := kedge(t, 0, "out").launch; got == nil || got.Files[0] != "out" {
		t.Errorf("the window got %v", got)
	}
}

// withoutHorn cuts the left horn and ear off a head.
func withoutHorn(head sample.Specimen) *geom.Shape {
	cut, number := &geom.Shape{}, map[int32]int32{}
	for _, corners := range head.Shape.Triangles {
		if p := head.Rest[corners[0]]; p.X > 0.1 && p.X+p.Y > 1.9 {
			continue
		}
		for k, v := range corners {
			if _, isKnown := number[v]; !isKnown {
				number[v], cut.Points = int32(len(cut.Points)), append(cut.Points, head.Shape.Points[v])
			}
			corners[k] = number[v]
		}
		cut.Triangles = append(cut.Triangles, corners)
	}
	return cut
}

func TestAtlasKeepsAFragmentAndAStrangerOutOfTheMean(t *testing.T) {
	heads := namedHeads("a.off", "b.off", "c.off", "d.off", "fragment.off")
	heads[4].Shape = withoutHorn(heads[4])
	inHeadsFolder(t, heads)
	succeed(t, meshio.WriteShape("in/stranger.off", smallFigure().Source))
	putLandmarks(t, "in/a.pp", heads[0].Landmarks)
	mustContain(t, kedge(t, 0, "atlas in -o out --no-pictures").stdout, "4 whole, 1 fragment, 1 stranger")
	for _, row := range tableOf(t, "out/scores.csv") {
		if isOdd := row["name"] == "fragment" || row["name"] == "stranger"; isOdd != (row["status"] == row["name"]) || isOdd != (row["in_mean"] == "false") {
			t.Errorf("the scores have %v", row)
		}
	}
	var missing []string
	for _, row := range tableOf(t, "out/landmarks.csv") {
		if strings.HasSuffix(row["target"], "fragment.off") && !placeIn(row).IsFinite() {
			missing = append(missing, row["label"])
		}
	}
	// The head is symmetric, so either side may be the one that is missing.
	if got := strings.Join(missing, ", "); got != "left ear, left horn" && got != "right ear, right horn" {
		t.Errorf("the fragment lacks %q", got)
	}
	page := textOf(t, "out/report.html")
	if at := strings.Index(page, "stranger.off"); at < 0 || at > strings.Index(page, "fragment.off") || strings.Index(page, "fragment.off") > strings.Index(page, "/b.off") {
		t.Error("the most suspect shapes do not come first")
	}
}

func TestAtlasSortsOutLeftAndRight(t *testing.T) {
	heads := namedHeads("a.off", "b.off", "c.off")
	for k := range heads {
		heads[k].Shape = withoutHorn(heads[k])
	}
	other := heads[1].Shape
	for v := range other.Points {
		other.Points[v].X *= -1
	}
	for f, c := range other.Triangles {
		other.Triangles[f] = [3]int32{c[0], c[2], c[1]}
	}
	inHeadsFolder(t, heads)
	putLandmarks(t, "in/a.pp", heads[0].Landmarks[:5])
	kedge(t, 0, "atlas in -o out --template a --no-pictures")
	for _, row := range tableOf(t, "out/landmarks.csv") {
		if row["mirrored"] != strconv.FormatBool(strings.HasSuffix(row["target"], "b.off")) {
			t.Errorf("the table has %v", row)
		}
	}
	for _, row := range tableOf(t, "out/scores.csv") {
		if distance, err := strconv.ParseFloat(row["distance"], 64); err != nil || distance > 0.12 {
			t.Errorf("%s is %s from the mean", row["name"], row["distance"])
		}
	}
}

func TestAtlasRefusesWrongCallsBeforeAnyMatch(t *testing.T) {
	inHeadsFolder(t, namedHeads("a.off", "b.off"))
	putText(t, "groups.csv", "x,y\n")
	for line, want := range map[string]string{
		"atlas in -o in":                        "among the inputs",
		"atlas in -o out --template z":          "z: the template is neither",
		"atlas in -o out --groups groups.csv":   "groups.csv: each row must have",
		"atlas in -o out --landmarks elsewhere": "elsewhere: there is no such folder",
		"atlas in -o out --gather":              "has finished the atlas's core",
	} {
		mustContain(t, kedge(t, 1, line).stderr, want)
	}
	for _, line := range []string{"atlas in", "atlas in -o out --format doc", "atlas in -o out --scale 2", "atlas in -o out --shard 3/2", "atlas in -o out --mirror always"} {
		kedge(t, 2, line)
	}
}
