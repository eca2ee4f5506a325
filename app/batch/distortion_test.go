package batch

import (
	"image"
	"math"
	"os"
	"strings"
	"testing"

	"kedge/algo"
)

func TestTheDistortionCurveCountsMatchedVerticesWithinEachThreshold(t *testing.T) {
	shares := distortionCurve([]float32{0, 0.49, 0.5, 2, float32(math.Inf(1)), float32(math.NaN())})
	for i, want := range map[int]float64{0: 0.2, 24: 0.2, 25: 0.6, 99: 0.6, 100: 0.8} {
		if shares[i] != want {
			t.Errorf("within %g: %g, want %g", distortionThreshold(i), shares[i], want)
		}
	}
}

func TestDistortionCurvesNeedNoTruthAndWeighPairsAlike(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off a.off\na.off b.off\n")
	run(t, b, Shard{}, "a_a", "a_b")
	gather(t, b)
	var same, other record
	must(t, readJSON("out/records/a_a.json", &same))
	must(t, readJSON("out/records/a_b.json", &other))
	if same.DistortionShares[1] < 0.95 || other.DistortionShares[1] > 0.5 {
		t.Errorf("within 0.02 are %g of a shape matched to itself, and %g of a rough map", same.DistortionShares[1], other.DistortionShares[1])
	}
	if got, want := column(t, "out/"+distortionFile, "share")[1], numberCells((same.DistortionShares[1] + other.DistortionShares[1]) / 2)[0]; got != want {
		t.Errorf("the table has %s, want %s", got, want)
	}
	if page := contentOf(t, "out/"+ReportFile); !strings.Contains(page, "Cumulative distortion") || strings.Contains(page, "Cumulative error") {
		t.Error("without a truth the report should have the distortion's plot alone")
	}
}

// The folder in testdata was made by the first release, with --methods shot,auto.
func TestAFolderOfTheFirstReleaseGathersWholeAndGainsDistortionCurves(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/release1")))
	t.Chdir(folder)
	before := map[string]string{}
	for _, path := range []string{results, "out/" + curvesFile, "out/" + timesFile} {
		before[path] = contentOf(t, path)
	}
	pairs, err := ReadPairs("pairs.txt")
	must(t, err)
	settings, err := SavedSettings("out")
	must(t, err)
	b := &Batch{Pairs: pairs, Folder: "out", Settings: settings}
	if s := gather(t, b); s.Done != 2 || s.Pending != 0 {
		t.Fatalf("%+v: a new option must be left out of the JSON of algo.Options while it is unset", s.Tally)
	}
	for path, content := range before {
		if contentOf(t, path) != content {
			t.Errorf("%s changed", path)
		}
	}
	shares := column(t, "out/"+distortionFile, "share")
	if len(shares) != 2*(curveIntervals+1) || shares[curveIntervals] <= shares[1] {
		t.Errorf("the distortion curves are %v", shares)
	}
	run(t, b, Shard{})
}

func TestAPanicFailsOnePairOrOnePicture(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off\nb.off a.off\n")
	b.OnProgress = func(label string, _ float64) {
		if strings.HasPrefix(label, "1/2 score") {
			panic("lost count")
		}
	}
	var warnings []string
	b.OnWarning = func(warning string) { warnings = append(warnings, warning) }
	b.Draw = func(_, _ *algo.Surface, _ []int32) (image.Image, error) { panic("out of ink") }
	run(t, b, Shard{}, "a_b", "b_a")
	gather(t, b)
	checkColumn(t, results, "status", "failed", "done")
	if message := column(t, results, "message")[0]; message != "internal error: lost count" || len(warnings) == 0 || !strings.Contains(warnings[0], "out of ink") {
		t.Errorf("the failure is %q, and the warnings are %q", message, warnings)
	}
}
