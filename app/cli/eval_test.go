package cli

import (
	"math"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/meshio"
)

// putSquareMap writes a map of the square's vertices.
func putSquareMap(t *testing.T, path string, base int, image func(v int32) int32) {
	t.Helper()
	mapping := make([]int32, 121)
	for v := range int32(121) {
		mapping[v] = image(v)
	}
	succeed(t, meshio.WriteMap(path, mapping, base))
}

func mustBeNear(t *testing.T, out string, want map[string]float64) {
	t.Helper()
	for path, value := range want {
		if got := jsonAs[float64](t, out, path); math.Abs(got-value) > 1e-5 {
			t.Errorf("%s is %g, want %g", path, got, value)
		}
	}
}

// shiftedLeft is one unit off, but for the 11 vertices of the left side.
func shiftedLeft(v int32) int32 { return v - min(v%11, 1) }

func TestEvalAgainstClosedForms(t *testing.T) {
	inSquareFolder(t)
	putSquareMap(t, "map.txt", 0, shiftedLeft)
	const line = "eval square.off square.off map.txt --truth identity "
	mustBeNear(t, kedge(t, exitOK, line+"--json --curve curve.csv").stdout, map[string]float64{
		"error.known": 121, "error.exact": 1.0 / 11, "coverage": 0.95,
		"error.by_sqrt_area.divisor": 10, "error.by_sqrt_area.mean": 0.1 * 10 / 11,
		"error.by_geodesic_diameter.divisor": 20, "error.by_geodesic_diameter.median": 0.05,
	})
	mustContain(t, textOf(t, "curve.csv"), "error,share_by_sqrt_area,share_by_geodesic_diameter\n0.0000,0.090909,0.090909\n",
		"\n0.0750,0.090909,1.000000\n", "\n0.2500,1.000000,1.000000\n")
	text := strings.Join(strings.Fields(kedge(t, exitOK, line).stdout), " ")
	mustContain(t, text, "in % of sqrt(area) geodesic diameter", "mean 9.091 4.545", "exact 9.1%", "25% of 100.0 100.0")
}

func TestEvalWithoutTruthGivesDistortion(t *testing.T) {
	inSquareFolder(t)
	putSquareMap(t, "turned.txt", 0, func(v int32) int32 { return 120 - v })
	putSquareMap(t, "scrambled.txt", 0, func(v int32) int32 { return v * 47 % 121 })
	turned := kedge(t, exitOK, "eval square.off square.off turned.txt --json").stdout
	mustBeNear(t, turned, map[string]float64{"distortion.mean": 0, "distortion.measured": 121, "coverage": 1})
	if jsonAt(t, turned, "error") != nil {
		t.Errorf("an error with no truth:\n%s", turned)
	}
	if torn := jsonAs[float64](t, kedge(t, exitOK, "eval square.off square.off scrambled.txt --json").stdout, "distortion.torn"); torn < 0.5 {
		t.Errorf("a scrambled map is torn at only %g of its vertices", torn)
	}
}

func TestEvalReportsTheOverlap(t *testing.T) {
	inSquareFolder(t)
	rows := func(from, to int32) func(int32) int32 {
		return func(v int32) int32 {
			if v/11 < from || v/11 >= to {
				return algo.None
			}
			return v
		}
	}
	putSquareMap(t, "map.txt", 0, rows(0, 4))
	putSquareMap(t, "truth.txt", 0, rows(1, 7))
	const line = "eval square.off square.off map.txt --partial --truth "
	mustBeNear(t, kedge(t, exitOK, line+"truth.txt --json").stdout, map[string]float64{
		"overlap.precision": 0.75, "overlap.recall": 0.5, "error.missed": 33, "error.by_sqrt_area.mean": 0.25,
	})
	mustContain(t, kedge(t, exitOK, line+"truth.txt").stdout, "precision 75.0%, recall 50.0%", "missed      33")

	putText(t, "a.vts", "1\n2\n")
	putText(t, "b.vts", "1\n3\n")
	sampled := kedge(t, exitOK, line+"a.vts,b.vts --json").stdout
	mustBeNear(t, sampled, map[string]float64{"error.known": 2, "error.exact": 0.5})
	if jsonAt(t, sampled, "overlap") != nil {
		t.Errorf("samples say nothing of the overlap:\n%s", sampled)
	}
}

func TestEvalSaysWhatItAssumed(t *testing.T) {
	inSquareFolder(t)
	// Counted from 1, this map never names the last vertex, so it could be counted from 0.
	putSquareMap(t, "map.txt", 1, shiftedLeft)
	const line = "eval square.off square.off map.txt --truth identity --json "
	guessed := kedge(t, exitOK, line)
	mustContain(t, guessed.stderr, "map.txt: read as 0-based (assumed)", "--base")
	told := kedge(t, exitOK, line+"--base 1 --direction forward")
	mustBeNear(t, told.stdout, map[string]float64{"map.base": 1, "error.exact": 1.0 / 11})
	if !jsonAs[bool](t, guessed.stdout, "map.base_assumed") || strings.Contains(told.stderr, "assumed") {
		t.Errorf("guessed:\n%s\ntold:\n%s", guessed.stdout, told.stderr)
	}
}

func TestEvalRefusesAMapOfTheWrongLength(t *testing.T) {
	inSquareFolder(t)
	putText(t, "short.txt", "0\n1\n2\n")
	mustContain(t, kedge(t, exitFailure, "eval square.off square.off short.txt").stderr, "short.txt", "3 entries", "121")
}
