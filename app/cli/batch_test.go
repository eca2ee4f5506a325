package cli

import (
	"os"
	"slices"
	"strings"
	"testing"

	"kedge/meshio"
)

const quickBatch = "batch pairs.txt -o out --no-pictures --preset paper --skip-grow --skip-complete"

func TestBatchGoesOnPastABadPairAndResumes(t *testing.T) {
	inFigureFolder(t)
	putText(t, "pairs.txt", "a.off late.off\na.off b.off truth.txt\n")
	o := kedge(t, exitFailure, quickBatch)
	mustContain(t, o.stderr, "[1/2] a_late: failed: late.off", "[2/2] a_b: ", "1 of 2 matches failed")
	mustContain(t, o.stdout, "1 done (0 from before), 1 failed", "report.html")

	putText(t, "late.off", "%s", textOf(t, "b.off"))
	o = kedge(t, exitOK, quickBatch+" --json")
	if done, kept := jsonAs[int](t, o.stdout, "done"), jsonAs[int](t, o.stdout, "kept"); done != 2 || kept != 1 {
		t.Errorf("%d done, %d kept", done, kept)
	}
	kedge(t, exitOK, "match a.off b.off -o map.txt --preset paper --skip-grow --skip-complete")
	if textOf(t, "map.txt") != textOf(t, "out/maps/a_b.txt") {
		t.Error("batch and match give different maps")
	}
}

func TestBatchGathersWithTheShardsSettings(t *testing.T) {
	inFigureFolder(t)
	putText(t, "pairs.txt", "a.off b.off\nb.off a.off\n")
	const gather = "batch pairs.txt -o out --gather --no-pictures"
	mustContain(t, kedge(t, exitFailure, gather).stderr, "no batch has been run")
	kedge(t, exitOK, quickBatch+" --shard 2/2")
	mustContain(t, kedge(t, exitFailure, gather).stderr, "1 of 2 matches are pending")
	kedge(t, exitOK, quickBatch+" --shard 1/2")
	kedge(t, exitOK, gather)
	mustContain(t, textOf(t, "out/report.html"), "--preset paper --skip-grow --skip-complete")
	kedge(t, exitOK, quickBatch+" --gather")
	mustContain(t, kedge(t, exitFailure, gather+" --preset auto").stderr, "2 of 2 matches are pending")
}

func TestBatchDrawsEachPair(t *testing.T) {
	inFigureFolder(t)
	putText(t, "pairs.txt", "a.off b.off\n")
	o := kedge(t, exitOK, strings.Replace(quickBatch, "--no-pictures", "", 1))
	if strings.Contains(o.stderr, "No pictures can be drawn") {
		t.Skip(o.stderr)
	}
	mustContain(t, textOf(t, "out/report.html"), `<img src="data:image/jpeg;base64,`)
}

func TestBatchRefusesWrongCalls(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "results.csv", "a.off,b.off\n")
	for line, cause := range map[string]string{
		"":                                     "missing -o",
		"-o .":                                 "would overwrite the list",
		"-o out --shard 0/2":                   "I from 1 to N",
		"-o out --shard 3/2":                   "I from 1 to N",
		"-o out --shard 1/2 --gather":          "gather",
		"-o out --methods best":                `"best" is not a method`,
		"-o out --methods mesh --preset paper": "preset",
		"-o out --map-format off":              "txt|npy|mat|csv",
	} {
		mustContain(t, kedge(t, exitUsage, "batch results.csv "+line).stderr, cause)
	}
}

func TestBatchTakesItsShapesFromADataFolder(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, os.MkdirAll("set/shapes", 0o777))
	succeed(t, os.Rename("a.off", "set/shapes/a.off"))
	succeed(t, os.Rename("b.off", "set/shapes/b.off"))
	// A 1-based map named .vts, as in PSMAL, that does not show its base.
	truth := slices.Clone(figure.Truth)
	truth[slices.Index(truth, int32(len(figure.Target.Points)-1))] = -1
	succeed(t, meshio.WriteMap("set/shapes/a_b.vts", truth, 1))
	putText(t, "pairs.txt", "a b a_b\n")

	const line = "batch pairs.txt -o out --no-pictures --data "
	mustContain(t, kedge(t, exitFailure, line+"gone").stderr, "--data gone: no such file")
	mustContain(t, kedge(t, exitFailure, line+"pairs.txt").stderr, "not a folder")
	mustContain(t, kedge(t, exitUsage, "batch set -o out --data set").stderr, "--data is for a list")
	mustContain(t, kedge(t, exitFailure, line+"set").stderr, "a_b.vts", "is no map")
	mustContain(t, kedge(t, exitOK, line+"set --truth-direction forward").stderr, "% exact", "read as 1-based")
	kedge(t, exitOK, line+"set --gather")
}
