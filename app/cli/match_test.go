package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/internal/advice"
	"kedge/app/session"
	"kedge/meshio"
)

func numbersIn(t *testing.T, path string) (numbers []float64) {
	t.Helper()
	for word := range strings.FieldsSeq(textOf(t, path)) {
		x, err := strconv.ParseFloat(word, 64)
		succeed(t, err)
		numbers = append(numbers, x)
	}
	return numbers
}

func TestMatchWritesAGoodMapAndEveryOtherOutput(t *testing.T) {
	figure := inFigureFolder(t)
	out := kedge(t, exitOK, "match a.off b.off -o map.txt --base 1 --json --solver-steps 12 "+
		"--positions where.txt --confidence sure.txt --deformed laid.ply --session ab.kedge").stdout
	scored := kedge(t, exitOK, "eval a.off b.off map.txt --base 1 --truth truth.txt --json").stdout
	if mean := jsonAs[float64](t, scored, "error.by_sqrt_area.mean"); mean > 0.02 {
		t.Errorf("the mean error is %g", mean)
	}

	vertices := len(figure.Truth)
	mustBeNear(t, out, map[string]float64{
		"source.vertices": float64(vertices), "matched": float64(vertices), "map.base": 1,
		"options.solver_steps": 12, "options.rounds": float64(algo.Defaults(algo.Auto).Rounds),
	})
	mustContain(t, string(jsonAt(t, out, "stages")), `"read"`, `"seed"`, `"grow"`, `"write"`, `"seconds"`)
	mustContain(t, string(jsonAt(t, out, "hypotheses")), `"cost": 1`)
	if jsonAs[bool](t, out, "doubtful") || string(jsonAt(t, out, "warnings")) != "[]" {
		t.Errorf("a good map comes with doubts:\n%s", out)
	}

	saved, err := session.Load("ab.kedge")
	succeed(t, err)
	laid, err := meshio.ReadShape("laid.ply")
	succeed(t, err)
	mapping, where, sure := numbersIn(t, "map.txt"), numbersIn(t, "where.txt"), numbersIn(t, "sure.txt")
	if len(saved.Run().Steps) < 2 || len(where) != 7*vertices || len(sure) != vertices || !slices.Equal(laid.Triangles, figure.Source.Triangles) {
		t.Fatalf("%d steps, %d numbers of positions, %d confidences, %d triangles", len(saved.Run().Steps), len(where), len(sure), len(laid.Triangles))
	}
	result := saved.Run().Result
	for v, image := range result.Map {
		row := where[7*v:]
		var point geom.Vec
		for k := range 3 {
			corner := int32(row[1+k]) - 1
			if !slices.Contains(figure.Target.Triangles[int(row[0])-1][:], corner) {
				t.Fatalf("vertex %d: the corners of %v are not the triangle's", v, row[:7])
			}
			point = point.AddScaled(row[4+k], figure.Target.Points[corner])
		}
		if mapping[v] != float64(image+1) || point.Dist(figure.Target.Points[image]) > 0.2 ||
			math.Abs(sure[v]-float64(result.Confidence[v])) > 1e-4 || laid.Points[v].Dist(result.Deformed[v]) > 1e-6 {
			t.Fatalf("the outputs disagree at vertex %d", v)
		}
	}
}

func TestLandmarksAreHonouredInEitherBase(t *testing.T) {
	figure := inFigureFolder(t)
	want := float64(figure.Truth[7])
	putText(t, "zero.txt", "7 %g\n", want)
	putText(t, "one.txt", "8 %g\n", want+1)
	for flags, base := range map[string]float64{"zero.txt": 0, "one.txt --base 1": 1, "one.txt --landmarks-base 1": 0} {
		got := kedge(t, exitOK, "match a.off b.off -o map.txt --json --landmarks "+flags)
		pinned := jsonAs[[]algo.Landmark](t, got.stdout, "options.landmarks")
		if !slices.Equal(pinned, []algo.Landmark{{Source: 7, Target: figure.Truth[7]}}) || numbersIn(t, "map.txt")[7] != want+base {
			t.Errorf("--landmarks %s pinned %v", flags, pinned)
		}
		if said := strings.Contains(got.stderr, "read as"); said == strings.Contains(flags, "--landmarks-base") {
			t.Errorf("--landmarks %s said %q", flags, got.stderr)
		}
	}
	putText(t, "far.txt", "0 0\n1 99999\n")
	mustContain(t, kedge(t, exitFailure, "match a.off b.off -o map.txt --landmarks far.txt").stderr, "far.txt", "line 2", "99999")
}

func TestInitStartsFromAMapInEitherBase(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, meshio.WriteMap("start.txt", figure.Truth, 1))
	got := kedge(t, exitOK, "match a.off b.off --init start.txt --session ab.kedge --json")
	mustContain(t, got.stderr, "start.txt: read as 1-based, source to target (assumed)", "--init-direction")
	saved, err := session.Load("ab.kedge")
	succeed(t, err)
	if !slices.Equal(saved.Options.Init, figure.Truth) || jsonAt(t, got.stdout, "options.init") != nil {
		t.Error("the map belongs in the session, 0-based, and not in the JSON")
	}
}

func TestHypothesisTakesAnotherSeed(t *testing.T) {
	inFigureFolder(t)
	const match = "match a.off b.off --skip-grow --skip-complete --skip-refine "
	kedge(t, exitOK, match+"-o best.txt")
	kedge(t, exitOK, match+"-o second.txt --hypothesis 1")
	if textOf(t, "best.txt") == textOf(t, "second.txt") {
		t.Error("the runner-up is the best map again")
	}
	mustContain(t, kedge(t, exitFailure, match+"-o none.txt --hypothesis 999").stderr, "999")
}

func TestMatchSpeaksOfRepairsAndParts(t *testing.T) {
	t.Chdir(t.TempDir())
	patch := sample.Patch()
	patch.Source.Triangles = append(patch.Source.Triangles, patch.Source.Triangles[0])
	succeed(t, meshio.WriteShape("patch.ply", patch.Source))
	succeed(t, meshio.WriteShape("whole.ply", patch.Target))
	const line = "match patch.ply whole.ply -o map.txt --json --skip-grow --skip-refine "
	got := kedge(t, exitOK, line)
	mustContain(t, got.stderr, "patch.ply: repaired", "warning: ", "--partial")
	mustContain(t, string(jsonAt(t, got.stdout, "warnings")), "--partial")
	if stderr := kedge(t, exitOK, line+"--partial").stderr; strings.Contains(stderr, "--partial") || strings.Contains(stderr, "whole.ply") {
		t.Errorf("with --partial: %s", stderr)
	}
}

func TestADoubtfulMapSaysSo(t *testing.T) {
	figure := inFigureFolder(t)
	squashed := &geom.Shape{Triangles: figure.Target.Triangles}
	for _, p := range figure.Target.Points {
		squashed.Points = append(squashed.Points, geom.Vec{X: p.X / 4, Y: p.Y + math.Sin(9*p.X)/2, Z: 4 * p.Z})
	}
	succeed(t, meshio.WriteShape("other.xyz", squashed))
	got := kedge(t, exitOK, "match a.off other.xyz -o map.txt --json")
	doubt := jsonAs[advice.Doubt](t, got.stdout, "doubt")
	warning := doubt.Cause.Warning() + " Try " + doubt.Remedy + "."
	mustContain(t, got.stderr, "warning: "+warning)
	mustContain(t, string(jsonAt(t, got.stdout, "warnings")), warning)
	mustContain(t, doubt.Remedy, "--")
	if !jsonAs[bool](t, got.stdout, "doubtful") || strings.Count(got.stderr, "doubtful") != 1 {
		t.Error(got.stdout)
	}
}

func TestFailuresLeaveTheOldMap(t *testing.T) {
	inFigureFolder(t)
	putText(t, "map.txt", "old")
	putText(t, "tiny.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n")
	succeed(t, os.Symlink("a.off", "link.txt"))
	mustContain(t, kedge(t, exitFailure, "match a.off tiny.off -o map.txt").stderr, "kedge: tiny.off: ")
	mustContain(t, kedge(t, exitUsage, "match a.off b.off -o link.txt").stderr, "would overwrite the input a.off")
	// The outputs are checked first: the missing source is never reached.
	for path, cause := range map[string]string{"no/sure.txt": "folder does not exist", ".": "is a folder"} {
		mustContain(t, kedge(t, exitFailure, "match gone.off b.off -o map.txt --confidence "+path).stderr, fmt.Sprintf("kedge: %s: ", path), cause)
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if status := run(cancelled, newRootCommand(nil), strings.Fields("match a.off b.off -o map.txt"), io.Discard, io.Discard); status != exitFailure {
		t.Errorf("a cancelled match exits with %d", status)
	}
	if files, _ := os.ReadDir("."); textOf(t, "map.txt") != "old" || len(files) != 6 {
		t.Errorf("the folder holds %v", files)
	}
}
