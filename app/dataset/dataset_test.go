package dataset

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/batch"
	"kedge/app/session"
	"kedge/meshio"
)

const (
	square      = "OFF\n4 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n"
	otherSquare = "OFF\n4 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 3\n3 1 2 3\n"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

func read(t *testing.T, path string) []Pair {
	t.Helper()
	pairs, err := Read(path)
	must(t, err)
	return pairs
}

func TestAFoldersShapesArePairedByItsLayout(t *testing.T) {
	for files, want := range map[string]string{
		"cat0.off cat1.off cat10.off dog0.off dog2.off":               "cat0 to cat1, cat0 to cat10, dog0 to dog2",
		"cow.off fox.ply hen1.off hen2.off pig.off":                   "cow to fox, cow to hen1, cow to hen2, cow to pig",
		"off/a_1.off off/b.off off/c.off maps/a_1_c.map maps/b_c.map": "a_1 to c, b to c",
	} {
		t.Chdir(t.TempDir())
		for name := range strings.FieldsSeq(files) {
			put(t, name, "")
		}
		var names []string
		for _, pair := range read(t, ".") {
			names = append(names, pair.Name())
		}
		if got := strings.Join(names, ", "); got != want {
			t.Errorf("%s: got %s", files, got)
		}
	}
	put(t, "empty/notes.md", "")
	if _, err := Read("empty"); err == nil || !strings.Contains(err.Error(), "empty: the folder has neither") {
		t.Errorf("a folder with no shapes gives %v", err)
	}
}

func TestTruthsAreFoundInTheUsualLayouts(t *testing.T) {
	const forward, backward, samples = "1\n2\n3\n0\n", "3\n0\n1\n2\n", "1\n2\n3\n4\n"
	turned := []int32{1, 2, 3, 0}
	for name, c := range map[string]struct {
		files map[string]string
		truth []int32
	}{
		"a map":          {map[string]string{"off/a_b.map": forward}, turned},
		"a reversed map": {map[string]string{"maps/b_a.map": backward}, turned},
		"samples":        {map[string]string{"off/a.vts": samples, "off/b.vts": "2\n3\n4\n1\n"}, turned},
		"corres":         {map[string]string{"corres/a.vts": samples, "corres/b.vts": "2\n3\n4\n1\n"}, turned},
		"same triangles": {map[string]string{"off/b.off": square}, []int32{0, 1, 2, 3}},
		"half a truth":   {map[string]string{"off/a.vts": samples}, nil},
	} {
		t.Chdir(t.TempDir())
		put(t, "off/a.off", square)
		put(t, "off/b.off", otherSquare)
		for path, content := range c.files {
			put(t, path, content)
		}
		put(t, "pairs.txt", "off/a.off off/b.off\n")
		opened, err := read(t, "pairs.txt")[0].Open()
		must(t, errors.Join(err, opened.Problem))
		if got := cmp.Or(opened.Session.Truth, &session.Truth{}).Map; !slices.Equal(got, c.truth) {
			t.Errorf("%s: the truth is %v", name, got)
		}
	}
	put(t, "off/a_b.map", "no numbers")
	if opened, err := read(t, "pairs.txt")[0].Open(); err != nil || opened.Problem == nil || !strings.Contains(opened.Problem.Error(), "a_b.map") {
		t.Errorf("a bad truth gives %v and %v", err, opened.Problem)
	}
}

func TestAListIsToldFromATableOfPoints(t *testing.T) {
	t.Chdir(t.TempDir())
	for content, want := range map[string]bool{
		"source,target\na.off,b.PLY\n": true, "# from a.off and b.off\n1 2 3\n": false, "x,y,z\n1,2,3\n": false, "": false,
	} {
		put(t, "file.csv", content)
		if Is("file.csv") != want {
			t.Errorf("%q: want %v", content, want)
		}
	}
}

func TestABatchOfTheFirstReleaseOpensWithItsMapsAndFigures(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("../batch/testdata/release1")))
	for _, name := range []string{"out", "out/results.csv"} {
		pairs := read(t, filepath.Join(folder, name))
		opened, err := pairs[0].Open()
		must(t, errors.Join(err, opened.Problem))
		figures, err := pairs[0].Measure(t.Context(), opened.Viewer)
		must(t, err)
		if len(pairs) != 2 || pairs[0].Name() != "a to b (shot)" || pairs[0].Error < 0.1 || math.Abs(*figures.Error-pairs[0].Error) > 1e-3 || *figures.Confidence != pairs[0].Confidence {
			t.Errorf("%+v measures as %g", pairs, *figures.Error)
		}
	}
}

func TestABatchRecordsWhereItsFilesAre(t *testing.T) {
	data, out := t.TempDir(), t.TempDir()
	must(t, os.CopyFS(data, os.DirFS("../batch/testdata/release1")))
	put(t, filepath.Join(data, "deep/er/pairs.txt"), "../../a.off.gz ../../b.off.gz ../../truth.txt --partial\n../../a.off.gz =gone.off\n")
	listed, err := batch.ReadPairs(filepath.Join(data, "deep/er/pairs.txt"))
	must(t, err)
	b := &batch.Batch{Pairs: listed, Folder: out, Settings: batch.Settings{Methods: []batch.Method{batch.SHOT}, MapFormat: "mat", MapBase: 1}}
	_, err = b.Run(t.Context(), batch.Shard{})
	must(t, err)
	if _, err := Read(out); err == nil || !strings.Contains(err.Error(), "--gather") {
		t.Errorf("before gathering: %v", err)
	}
	_, err = b.Gather(t.Context())
	must(t, err)
	pairs := read(t, out)
	opened, err := pairs[0].Open()
	must(t, errors.Join(err, opened.Problem))
	if s := opened.Session; !s.Options.Partial || s.Truth == nil || len(s.Runs) != 1 || !strings.Contains(pairs[1].Failure, "=gone.off") {
		t.Errorf("%+v", pairs)
	}
}

func stored(t *testing.T, failed func(error)) (*Store, []Item) {
	t.Helper()
	store, err := OpenStore("stores", "pairs.txt", failed)
	must(t, err)
	items, err := store.Items(read(t, "pairs.txt"))
	must(t, err)
	return store, items
}

func inTwoPairs(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	put(t, "a.off", square)
	put(t, "b.off", otherSquare)
	put(t, "pairs.txt", "a.off b.off\na.off b.off\n")
}

func TestChangedFilesOutdateAPairsWorkAndKeepItsMarkApart(t *testing.T) {
	inTwoPairs(t)
	store, items := stored(t, nil)
	opened, err := store.Open(&items[0])
	must(t, err)
	opened.Session.AddLandmark(algo.Landmark{Source: 1, Target: 2})
	items[0].Mark, items[0].Note, items[0].Round = Wrong, "=SUM(A1), \"swapped\"\n", 1
	store.KeepSession(&items[0], opened.Session)
	store.KeepRecord(&items[0])
	must(t, store.Flush())
	for round, landmarks := range []int{1, 0} {
		store, items = stored(t, nil)
		opened, err = store.Open(&items[0])
		must(t, err)
		if items[0].Mark != []Mark{Unmarked, Wrong}[landmarks] || cmp.Or(items[0].Mark, items[0].EarlierMark) != Wrong || items[0].Round != landmarks || len(opened.Session.Options.Landmarks) != landmarks || items[1].Mark != Unmarked {
			t.Errorf("round %d: %+v", round, items)
		}
		put(t, "a.off", otherSquare+"\n")
	}
	must(t, WriteCSV("marks.csv", items))
	text, err := os.ReadFile("marks.csv")
	must(t, err)
	if rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll(); err != nil || len(rows) != 3 || rows[1][3] != "" || rows[1][8] != "wrong" || rows[1][4] != "'"+items[0].Note {
		t.Errorf("%q, %v", rows, err)
	}
}

func TestWorkThatCannotBeWrittenIsReportedAndStaysAtHand(t *testing.T) {
	inTwoPairs(t)
	failures := make(chan error, 9)
	store, items := stored(t, func(err error) { failures <- err })
	opened, err := store.Open(&items[0])
	must(t, err)
	opened.Session.AddLandmark(algo.Landmark{Source: 1, Target: 2})
	must(t, os.Remove(store.folder))
	store.KeepSession(&items[0], opened.Session)
	if err := <-failures; !strings.Contains(err.Error(), session.Extension) {
		t.Errorf("the failure does not name the file: %v", err)
	}
	again, err := store.Open(&items[0])
	if err != nil || len(again.Session.Options.Landmarks) != 1 || store.Flush() == nil {
		t.Fatalf("the work is gone, or passes for written: %v", err)
	}
	must(t, os.Mkdir(store.folder, 0o700))
	must(t, store.Flush())
	if !isFile(store.stampedPath(&items[0], session.Extension)) {
		t.Error("the work was not written once it could be")
	}
}

func TestOrdersPutTheWorstFirstAndTheUnknownLast(t *testing.T) {
	items := []*Item{{}, {Number: 1}, {Number: 2}}
	items[1].Figures, items[2].Figures = &Figures{Error: known(0.1), Confidence: known(0.2)}, &Figures{Error: known(0.3), Confidence: known(0.9)}
	for order, want := range map[Order][3]int{AsListed: {0, 1, 2}, ByError: {2, 1, 0}, ByConfidence: {1, 2, 0}} {
		slices.SortFunc(items, order.Compare)
		if got := [3]int{items[0].Number, items[1].Number, items[2].Number}; got != want {
			t.Errorf("order %d: %v", order, got)
		}
	}
}

func TestLabelsLeaveOutWhatAllPairsShare(t *testing.T) {
	pairs := []Pair{newPair("a.off", "whole.off"), newPair("b.off", "whole.off"), newPair("b.off", "a.off")}
	if got := Labels(pairs[:2]); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("with one target: %q", got)
	}
	if got := Labels(pairs)[0]; got != "a to whole" {
		t.Errorf("with two: %q", got)
	}
}

func TestAnOlderRecordKeepsItsMarkNoteAndFigures(t *testing.T) {
	inTwoPairs(t)
	store, items := stored(t, nil)
	put(t, store.recordPath(&items[0]),
		`{"mark":"right","note":"tail","stamp":"`+items[0].Stamp+`","round":1,"figures":{"error":0.5,"confidence":null,"doubtful":false}}`)
	_, items = stored(t, nil)
	if r := items[0].Record; r.Mark != Right || r.Note != "tail" || r.Round != 1 || *r.Figures.Error != 0.5 || r.Pictured {
		t.Errorf("got %+v", r)
	}
}

func TestTwoPartsInAFolderArePartialAndTheShapeThatPairsShareIsKnown(t *testing.T) {
	t.Chdir(t.TempDir())
	whole := sample.FigureOfSize(3000).Source
	low, high := whole.Bounds()
	for name, isCut := range map[string]func(share float64) bool{
		"a.off": func(share float64) bool { return share > 0.45 }, "b.off": func(share float64) bool { return share < 0.3 || share > 0.7 },
		"c.off": func(float64) bool { return false },
	} {
		must(t, meshio.WriteShape(name, &geom.Shape{Points: whole.Points, Triangles: slices.DeleteFunc(slices.Clone(whole.Triangles), func(corners [3]int32) bool {
			return isCut((whole.Points[corners[0]].Y - low.Y) / (high.Y - low.Y))
		})}))
	}
	for _, pair := range read(t, ".") {
		opened, err := pair.Open()
		must(t, err)
		if !opened.Session.Options.Partial || pair.Shared == nil || *pair.Shared != session.Source {
			t.Errorf("%s: partial %v, shared %v", pair.Name(), opened.Session.Options.Partial, pair.Shared)
		}
	}
}
