package cli

import (
	"slices"
	"testing"

	"kedge/algo/geom"
	"kedge/meshio"
)

func TestTheReverseIsTheSwappedMatchAndEvalScoresBoth(t *testing.T) {
	figure := inFigureFolder(t)
	kedge(t, exitOK, "match a.off b.off -o ab.txt --reverse back.txt --positions there.txt --reverse-positions home.txt --seams seams.txt --deformed laid.ply")
	kedge(t, exitOK, "match b.off a.off -o ba.txt --positions ba-places.txt")
	if textOf(t, "back.txt") != textOf(t, "ba.txt") || textOf(t, "home.txt") != textOf(t, "ba-places.txt") || textOf(t, "seams.txt") != "" {
		t.Error("the reverse is not the swapped match, or two poses of one mesh have a seam")
	}
	for _, given := range []string{"there.txt --reverse home.txt", "laid.ply --reverse back.txt"} {
		out := kedge(t, exitOK, "eval a.off b.off --json "+given).stdout
		if jsonAs[int](t, out, "folds.measured") != len(figure.Source.Triangles) || jsonAs[float64](t, out, "folds.share") > 0.01 ||
			jsonAs[float64](t, out, "stretch.median") > 1.2 || jsonAs[float64](t, out, "round_trip.mean") > 0.001 {
			t.Errorf("%s: %s", given, out)
		}
	}
	mustContain(t, kedge(t, exitOK, "eval a.off b.off there.txt --reverse ab.txt").stdout, "folds  ", "stretch  ", "round trip  ")
	if out := kedge(t, exitOK, "eval a.off b.off ab.txt --json").stdout; jsonAt(t, out, "folds") != nil || jsonAt(t, out, "round_trip") != nil {
		t.Errorf("a map to vertices: %s", out)
	}
	putText(t, "short.txt", "1\n2\n3\n")
	mustContain(t, kedge(t, exitFailure, "eval a.off b.off ab.txt --reverse short.txt").stderr, "short.txt", "wrong length")
	mustContain(t, kedge(t, exitUsage, "match a.off b.off -o map.txt --reverse map.txt").stderr, "--reverse")

	kedge(t, exitOK, "match a.off b.off --preset paper --skip-grow --skip-complete --reverse paper.txt")
	if rows := len(numbersIn(t, "paper.txt")); rows != len(figure.Target.Points) {
		t.Errorf("the paper preset's reverse has %d rows", rows)
	}
}

func TestInsideCarriesPointsAndAMeshAtTheirDepth(t *testing.T) {
	figure := inFigureFolder(t)
	by := geom.Vec{X: -2, Y: 2, Z: 2}
	succeed(t, meshio.WriteShape("large.off", transformed(figure.Source, by)))
	same := make([]int32, len(figure.Truth))
	for v := range same {
		same[v] = int32(v)
	}
	succeed(t, meshio.WriteMap("same.txt", same, 0))
	low, high := figure.Source.Bounds()
	stem := &geom.Shape{Triangles: [][3]int32{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}}
	for _, corner := range []geom.Vec{{}, {X: 0.3}, {Y: 0.3}, {Z: 0.3}} {
		stem.Points = append(stem.Points, low.Add(high).Scale(0.5).AddScaled(figure.Source.Diagonal(), corner))
	}
	succeed(t, meshio.WriteShape("stem.obj", stem))
	succeed(t, meshio.WritePlaces("deep.mrk.json", placesAt(stem, 0, 1, 2, 3)))
	const line = "transfer a.off large.off --map same.txt --carry "

	mustContain(t, kedge(t, exitOK, line+"deep.mrk.json -o flat.txt").stderr, "far from the surface", "--inside")
	mustContain(t, kedge(t, exitUsage, line+"stem.obj -o out.obj").stderr, "--inside")
	mustContain(t, kedge(t, exitUsage, line+"texture --inside -o out.obj").stderr, "--inside")
	kedge(t, exitOK, line+"deep.mrk.json --inside -o deep.txt")
	kedge(t, exitOK, line+"stem.obj --inside -o out.obj")
	got, err := meshio.ReadShape("out.obj")
	succeed(t, err)
	want := transformed(stem, by)
	for v, place := range readPlaces(t, "deep.txt").List {
		if !(max(place.At.Dist(want.Points[v]), got.Points[v].Dist(want.Points[v])) < 1e-3) {
			t.Errorf("point %d goes to %v and %v, not to %v", v, place.At, got.Points[v], want.Points[v])
		}
	}
	if slices.Equal(got.Triangles, stem.Triangles) || volumeOf(got) < 0 {
		t.Error("the mirrored mesh is inside out")
	}
	succeed(t, meshio.WriteShape("far.obj", transformed(stem, geom.Vec{X: 1000, Y: 1000, Z: 1000})))
	mustContain(t, kedge(t, exitFailure, line+"far.obj --inside -o out.obj").stderr, "far.obj", "same coordinates")
}
