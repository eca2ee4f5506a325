package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/app/session"
	"kedge/meshio"
)

func TestMatchTakesLandmarksAsPlaces(t *testing.T) {
	figure := inFigureFolder(t)
	source, target := placesAt(figure.Source, 5, 600), placesAt(figure.Target, figure.Truth[5], figure.Truth[600], 9)
	slices.Reverse(target.List) // the labels pair them
	succeed(t, meshio.WritePlaces("a.mrk.json", source))
	succeed(t, meshio.WritePlaces("b.pp", target))
	a, b := figure.Source.Points[600], figure.Target.Points[figure.Truth[600]]
	putText(t, "both.txt", "%v %v %v %v %v %v\n", a.X, a.Y, a.Z, b.X, b.Y, b.Z)
	for spec, count := range map[string]int{"a.mrk.json,b.pp": 2, "both.txt": 1} {
		o := kedge(t, 0, "match a.off b.off -o map.txt --json --landmarks "+spec)
		pins := jsonAs[[]struct{ Source, Target int32 }](t, o.stdout, "options.landmarks")
		if len(pins) != count || pins[count-1].Source != 600 || pins[count-1].Target != figure.Truth[600] || !jsonAs[bool](t, o.stdout, "landmarks.places") {
			t.Errorf("%s: got %v", spec, pins)
		}
	}
	mustContain(t, kedge(t, 1, "match a.off b.off -o map.txt --landmarks b.pp").stderr, "b.pp: the file holds places on one shape")
}

func TestMatchTakesFeatures(t *testing.T) {
	figure := inFigureFolder(t)
	count := len(figure.Truth)
	source, target := make([]float64, 3*count), make([]float64, 3*count)
	for s, p := range figure.Source.Points {
		copy(source[3*s:], []float64{p.X, p.Y, p.Z})
		copy(target[3*figure.Truth[s]:], source[3*s:][:3])
	}
	for name, values := range map[string]*meshio.Values{
		"a.npy": {Columns: 3, Numbers: source}, "b.csv": {Columns: 3, Numbers: target}, "short.npy": {Columns: 3, Numbers: source[3:]},
		"narrow.npy": {Columns: 2, Numbers: source[:2*count]}, "nan.npy": {Columns: 3, Numbers: append([]float64{math.NaN()}, source[1:]...)},
	} {
		succeed(t, meshio.WriteValues(name, values))
	}
	o := kedge(t, 0, "match a.off b.off --session ab.kedge --json --features a.npy,b.csv")
	s, err := session.Load("ab.kedge")
	succeed(t, err)
	if jsonAs[string](t, o.stdout, "features.target") != "b.csv" || jsonAs[int](t, o.stdout, "features.columns") != 3 ||
		len(s.Options.TargetFeatures) != count || s.Options.TargetFeatures[7][1] != float32(target[3*7+1]) {
		t.Errorf("the features did not reach the match:\n%s", o.stdout)
	}
	for files, cause := range map[string]string{
		"short.npy,b.csv": fmt.Sprintf("short.npy: the file has %d rows", count-1), "a.npy,narrow.npy": "but narrow.npy has 2",
		"a.npy,nan.npy": "nan.npy: the descriptor of vertex 0",
	} {
		mustContain(t, kedge(t, 1, "match a.off b.off -o map.txt --features "+files).stderr, cause)
	}
	mustContain(t, kedge(t, 2, "match a.off b.off -o map.txt --features a.npy").stderr, "A.npy,B.npy")
}

func TestMeshWithALostVertex(t *testing.T) {
	figure := inFigureFolder(t)
	holed := *figure.Source
	holed.Points = slices.Clone(holed.Points)
	holed.Points[40].Y = math.NaN()
	succeed(t, meshio.WriteShape("holed.obj", &holed))
	kedge(t, 0, "match holed.obj b.off -o map.txt --session ab.kedge --deformed laid.obj")
	if lines := strings.Split(textOf(t, "map.txt"), "\n"); len(lines) != len(holed.Points)+1 || lines[40] != "-1" || lines[41] == "-1" {
		t.Errorf("the map has %d lines, with %v round the lost vertex", len(lines), lines[39:42])
	}
	kedge(t, 0, "transfer a.off holed.obj --carry texture -o painted.ply")
	for _, line := range []string{"ab.kedge --show overlay --lines 50", "ab.kedge --morph 0.5 --show own", "b.off holed.obj --show checker --wireframe"} {
		kedge(t, 0, "render "+line+" --size 200x100 --transparent --labels=false -o seen.png")
		picture, err := meshio.ReadPicture("seen.png")
		succeed(t, err)
		var cover [2]int
		for i := range 200 * 100 {
			cover[i%200/100] += min(int(picture.Pixels.Pix[4*i+3]), 1)
		}
		if min(cover[0], cover[1]) < 1000 || max(cover[0], cover[1]) > 8000 {
			t.Errorf("%s: the shapes cover %v pixels", line, cover)
		}
	}
}
