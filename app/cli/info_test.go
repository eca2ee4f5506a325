package cli

import (
	"slices"
	"strings"
	"testing"
)

func TestInfoCountsAsTheFileDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	// A 3 by 4 rectangle as one polygon, and a vertex that no face uses.
	putText(t, "quad.off", "OFF\n5 1 0\n0 0 0\n3 0 0\n3 4 0\n0 4 0\n1 1 0\n4 0 1 2 3\n")
	out := kedge(t, exitOK, "info quad.off --json").stdout
	for key, want := range map[string]float64{"vertices": 5, "triangles": 2, "diagonal": 5} {
		if got := jsonAs[float64](t, out, key); got != want {
			t.Errorf("%s is %g, want %g", key, got, want)
		}
	}
	mustContain(t, string(jsonAt(t, out, "repairs")), ": 1")
	mustContain(t, kedge(t, exitOK, "info quad.off").stdout, "quad.off: mesh", "vertices   5", "unused")

	putText(t, "three.xyz", "0 0 0\n1 2 2\n1 1 1\n")
	mustContain(t, kedge(t, exitOK, "info three.xyz").stdout, "point cloud", "diagonal   3", "repaired   nothing")
}

func TestABadFileIsNamedWithItsLineAndCause(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "bad.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 7\n")
	mustContain(t, kedge(t, exitFailure, "info bad.off").stderr, "kedge: bad.off", "line 6", "7")
	// Both files' faults show in one run.
	mustContain(t, kedge(t, exitFailure, "match bad.off gone.off -o map.txt").stderr, "kedge: bad.off", "\nkedge: gone.off")
}

func TestExportedSamplesFitTheirTruths(t *testing.T) {
	t.Chdir(t.TempDir())
	got := kedge(t, exitOK, "demo --export .")
	if got.launch != nil || !slices.Contains(strings.Fields(got.stdout), "dragon-a.xyz") {
		t.Errorf("%+v", got)
	}
	for _, files := range []string{"dragon-a.ply dragon-b.ply dragon-truth.txt", "dragon-patch.ply dragon-b.ply dragon-patch-truth.txt"} {
		if mean := jsonAs[float64](t, kedge(t, exitOK, "eval --partial --json "+files).stdout, "distortion.mean"); mean > 0.1 {
			t.Errorf("%s: the distortion is %g", files, mean)
		}
	}
}
