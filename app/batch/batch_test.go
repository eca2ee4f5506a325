package batch

import (
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/meshio"
)

const results = "out/results.csv"

func TestResultsAreThoseOfSingleMatches(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off a.off identity\na.off b.off truth.txt\nb.off a.off\n")
	b.Settings.Options, b.Settings.MapFormat, b.Settings.MapBase = algo.Options{}, "npy", 1
	run(t, b, Shard{}, "a_a", "a_b", "b_a")
	summary := gather(t, b)
	checkColumn(t, results, "reused_shapes", "0", "1", "2")

	figure := smallFigure()
	want, err := algo.Match(t.Context(), figure.Source, figure.Target, algo.Options{})
	must(t, err)
	got, _, err := meshio.ReadMap("out/maps/a_b.npy", meshio.MapOptions{SourceVertices: len(want.Map), TargetVertices: len(figure.Target.Points), Base: meshio.BaseOne})
	if err != nil || !slices.Equal(got, want.Map) {
		t.Fatalf("the map differs from that of a single match (%v)", err)
	}
	target, err := algo.NewSurface(figure.Target)
	must(t, err)
	errs, err := metrics.Compare(target, got, figure.Truth)
	must(t, err)
	mean := errs.Summary(metrics.Diameter).Mean
	checkColumn(t, results, "mean_error_by_geodesic_diameter", "0.000000", numberCells(mean)[0], "")
	if m := summary.Methods[0]; m.Scored != 2 || math.Abs(m.ErrorByDiameter-mean/2) > 1e-12 {
		t.Errorf("the summary is %+v", m)
	}
	first, err := strconv.ParseFloat(column(t, "out/curves.csv", "share_by_sqrt_area")[0], 64)
	if want := (1 + errs.ExactShare()) / 2; err != nil || math.Abs(first-want) > 1e-6 {
		t.Errorf("the curve starts at %v, want %v", first, want)
	}
}

func TestBadPairsArePassedOverAndTriedAgain(t *testing.T) {
	inData(t)
	put(t, "tiny.xyz", "0 0 0\n1 0 0\n0 1 0\n")
	put(t, "short.txt", "0\n")
	b := batchOf(t, "a.off late.off\ntiny.xyz a.off\na.off b.off short.txt\nb.off a.off\n")
	if tally := run(t, b, Shard{}, "a_late", "tiny_a", "a_b", "b_a"); tally != (Tally{Done: 1, Failed: 3}) {
		t.Errorf("the tally is %+v", tally)
	}
	for i, cause := range []string{"late.off: ", "tiny.xyz: too few points", "short.txt: the map has the wrong length"} {
		if failures := gather(t, b).Failures; !strings.Contains(failures[i], cause) {
			t.Errorf("%q lacks %q", failures[i], cause)
		}
	}
	put(t, "late.off", contentOf(t, "b.off"))
	run(t, b, Shard{}, "a_late", "tiny_a", "a_b")
	gather(t, b)
	checkColumn(t, results, "status", "done", "failed", "failed", "done")
}

func TestResumeAfterCancelling(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off\nb.off a.off\na.off a.off\n")
	ctx, cancel := context.WithCancel(t.Context())
	b.OnOutcome = func(Outcome) { cancel() }
	if _, err := b.Run(ctx, Shard{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if tally := gather(t, b).Tally; tally.Done != 1 || tally.Pending != 2 {
		t.Errorf("the tally is %+v", tally)
	}
	if tally := run(t, b, Shard{}, "b_a", "a_a"); tally != (Tally{Done: 3, Kept: 1}) {
		t.Errorf("the tally is %+v", tally)
	}
	run(t, b, Shard{})
}

func TestOnlyWhatChangedIsRedone(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off truth.txt\na.off a.off\n")
	both := []string{"a_b", "a_a"}
	run(t, b, Shard{}, both...)
	for _, c := range []struct {
		name   string
		change func()
		redone []string
	}{
		{"a file's date", func() { must(t, os.Chtimes("a.off", time.Time{}, time.Unix(1e9, 0))) }, nil},
		{"a shape", func() { put(t, "b.off", contentOf(t, "b.off")+"\n") }, both[:1]},
		{"a truth", func() { put(t, "truth.txt", contentOf(t, "truth.txt")+"\n") }, both[:1]},
		{"the usual truth", func() { b.Settings.Truth = IdentityTruth }, both[1:]},
		{"a line's option", func() { b.Pairs[1].Partial = true }, both[1:]},
		{"an option", func() { b.Settings.Options.SHOTRadius = 0.1 }, both},
		{"the maps' base", func() { b.Settings.MapBase = 1 }, both},
		{"the program", func() { b.Settings.Build = "newer" }, both},
		{"a damaged map", func() { put(t, "out/maps/a_a.txt", "0\n") }, both[1:]},
		{"a missing map", func() { must(t, os.Remove("out/maps/a_b.txt")) }, both[:1]},
		{"a damaged record", func() { put(t, "out/records/a_b.json", "{") }, both[:1]},
	} {
		c.change()
		t.Run(c.name, func(t *testing.T) { run(t, b, Shard{}, c.redone...) })
	}
}

func TestAFileThatIsAwayCostsNoResult(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off\n")
	run(t, b, Shard{}, "a_b")
	must(t, os.Rename("b.off", "away"))
	if tally := run(t, b, Shard{}, "a_b"); tally.Failed != 1 {
		t.Errorf("the tally is %+v", tally)
	}
	must(t, os.Rename("away", "b.off"))
	run(t, b, Shard{})
}

func TestAMapNeverReplacesAnInput(t *testing.T) {
	inData(t)
	truth := contentOf(t, "truth.txt")
	put(t, "out/maps/a_b.txt", truth)
	if tally := run(t, batchOf(t, "a.off b.off out/maps/a_b.txt\n"), Shard{}, "a_b"); tally.Failed != 1 || contentOf(t, "out/maps/a_b.txt") != truth {
		t.Errorf("the tally is %+v", tally)
	}
}

func TestShardsShareAFolder(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off\nb.off a.off\na.off b.off\n")
	run(t, b, Shard{2, 2}, "b_a")
	if exists("out/" + ReportFile) {
		t.Error("a shard wrote a report")
	}
	gather(t, b)
	checkColumn(t, results, "status", "pending", "done", "pending")
	run(t, b, Shard{1, 2}, "a_b", "a_b-2")
	run(t, b, Shard{9, 9})

	var err error
	b.Settings, err = SavedSettings("out")
	must(t, err)
	gather(t, b)
	checkColumn(t, results, "status", "done", "done", "done")
}

func TestAbandonedFilesAreSweptUp(t *testing.T) {
	inData(t)
	put(t, "out/maps/.kedge-old.tmp", "")
	put(t, "out/maps/.kedge-new.tmp", "")
	must(t, os.Chtimes("out/maps/.kedge-old.tmp", time.Time{}, time.Unix(1e9, 0)))
	run(t, batchOf(t, "a.off b.off\n"), Shard{2, 2})
	if exists("out/maps/.kedge-old.tmp") || !exists("out/maps/.kedge-new.tmp") {
		t.Error("only the old file should be gone")
	}
}

func TestThePapersMethods(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off truth.txt\n")
	var err error
	b.Settings.Options = algo.Options{Eigenfunctions: 40}
	b.Settings.Methods, err = ParseMethods("paper,mesh")
	must(t, err)
	run(t, b, Shard{}, "shot/a_b", "uncompleted/a_b", "mesh/a_b", "cloud/a_b")
	summary := gather(t, b)
	checkColumn(t, results, "reused_shapes", "0", "0", "0", "0")
	if shot, mesh := summary.Methods[0], summary.Methods[2]; mesh.ErrorByDiameter >= shot.ErrorByDiameter {
		t.Errorf("the mesh method has an error of %g, and its seed %g", mesh.ErrorByDiameter, shot.ErrorByDiameter)
	}
	distinct := map[string]bool{}
	for _, method := range b.Settings.Methods {
		distinct[contentOf(t, "out/maps/"+string(method)+"/a_b.txt")] = true
	}
	if len(distinct) != 4 || len(column(t, "out/curves.csv", "error")) != 4*(curveIntervals+1) {
		t.Errorf("there are %d distinct maps, or a curve is missing", len(distinct))
	}
	checkColumn(t, "out/times.csv", "cloud_seconds", column(t, results, "seconds")[3])
	if !strings.HasPrefix(contentOf(t, "out/curves-diameter.pdf"), "%PDF") || !strings.Contains(contentOf(t, "out/curves-diameter.svg"), "Point cloud") {
		t.Error("the plots are not what their names say")
	}
}

func TestCacheKeepsWhatIsNeededSoonest(t *testing.T) {
	var jobs []*job
	for _, pair := range []string{"ab", "cd", "ac", "ad", "ab"} {
		jobs = append(jobs, &job{sourcePath: pair[:1], targetPath: pair[1:]})
	}
	c := newCache(jobs, 3)
	c.used = func() uint64 { return uint64(len(c.surfaces)) }
	for i, want := range []string{"ab", "acd", "ad", "a", ""} {
		c.surfaces[jobs[i].sourcePath], c.surfaces[jobs[i].targetPath] = &algo.Surface{}, &algo.Surface{}
		c.trim(i)
		var kept string
		for _, name := range []string{"a", "b", "c", "d"} {
			if c.surfaces[name] != nil {
				kept += name
			}
		}
		if kept != want {
			t.Errorf("after job %d the cache holds %q, want %q", i, kept, want)
		}
	}
}
