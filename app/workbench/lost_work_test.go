package workbench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"image"
	"os"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/app/cargo"
	"kedge/app/dataset"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

func TestInterruptedMatchesNeverPushAFinishedOneOut(t *testing.T) {
	h := opened(t, true)
	finished := h.Session.Run()
	for range 6 {
		h.Match(0)
		run := h.Session.Run()
		h.until(func() bool { return h.Session.Run() != run })
		h.Cancel()
	}
	if !slices.Contains(h.Session.Runs, finished) || len(h.Session.Runs) > 3 {
		t.Errorf("%d runs are kept, and the first is %s", len(h.Session.Runs), h.Session.Runs[0].Name)
	}
}

// breakStore puts a file where the folder of the data sets' work was. Permissions would not stop root.
func breakStore(t *testing.T, h *harness) {
	t.Helper()
	check(t, h.walk.store.Flush())
	check(t, os.RemoveAll("datasets"))
	check(t, os.WriteFile("datasets", nil, 0o600))
}

func TestWorkOnADataSetThatCannotBeWrittenIsAskedAboutAndRecovered(t *testing.T) {
	h := walking(t, "a.off b.off\nb.off a.off\n")
	h.rest()
	breakStore(t, h)
	pins := []algo.Landmark{{Source: 1, Target: 2}, {Source: 3, Target: 4}}
	h.Session.AddLandmark(pins[0])
	h.Edited()
	h.MovePair(1)
	h.rest()
	h.Session.AddLandmark(pins[1])
	h.Edited()
	h.Replacing(func() { t.Error("quitting did not ask") })
	check(t, h.Close(false))

	var recovered []algo.Landmark
	for _, orphan := range start(t).orphans {
		s, err := session.Load(orphan.Path)
		check(t, err)
		recovered = append(recovered, s.Options.Landmarks...)
	}
	if len(recovered) != 2 || !slices.Contains(recovered, pins[0]) || !slices.Contains(recovered, pins[1]) {
		t.Errorf("the landmarks that are offered again are %v", recovered)
	}
}

func TestClosingFinishesEveryExport(t *testing.T) {
	h := opened(t, false)
	names := []string{"first.txt", "second.txt", "third.txt"}
	for _, name := range names {
		h.Export(name, func(ctx context.Context, _ *view.Viewer) error {
			return cmp.Or(ctx.Err(), os.WriteFile(name, nil, 0o600))
		})
	}
	check(t, h.Close(true))
	for _, name := range names {
		if _, err := os.Stat(name); err != nil {
			t.Error(err)
		}
	}
}

func TestAMarkAndAThumbnailDoNotOutliveTheirMap(t *testing.T) {
	h := walking(t, "a.off b.off\n")
	widths := make(chan int, 9)
	for width := range cap(widths) {
		widths <- width + 1
	}
	draw := func(*view.Viewer) (image.Image, error) { return image.NewRGBA(image.Rect(0, 0, <-widths, 1)), nil }
	h.DrawThumbnail = draw
	h.rest()
	stop := h.Walk().Current
	h.ShowThumbnails([]*Stop{stop})
	h.rest()
	h.ShowThumbnails(nil)
	h.Walk().SetMark(dataset.Wrong)
	h.Match(0)
	h.rest()
	h.ExportMarks("marks.csv")
	h.settle()
	text, err := os.ReadFile("marks.csv")
	check(t, err)
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	check(t, err)
	if stop.Mark != dataset.Unmarked || rows[1][3] != "" || rows[1][len(rows[1])-1] != "wrong" {
		t.Errorf("the new map is marked %q, and the table is %v", stop.Mark, rows)
	}
	check(t, h.Close(false))

	again := start(t)
	again.DrawThumbnail = draw
	again.Open([]string{"pairs.txt"}, false)
	again.settle()
	again.ShowThumbnails(again.Walk().Stops)
	again.rest()
	if again.Walk().Current.Thumbnail.Bounds().Dx() == stop.Thumbnail.Bounds().Dx() {
		t.Error("the first map's thumbnail stands for the second")
	}
}

func TestAHypothesisIsMatchedWithTheOptionsThatFoundIt(t *testing.T) {
	h := opened(t, true)
	first := h.Result()
	h.Session.Options.Mirror = algo.MirrorAlways
	h.Match(1)
	h.settle()
	if again := h.Result(); again.Mirrored || !slices.Equal(again.Hypotheses[1].Map, first.Hypotheses[1].Map) {
		t.Error("another hypothesis was matched than the one that was on show")
	}
	if h.Session.Options.Mirror != algo.MirrorAlways {
		t.Error("the user's options were changed")
	}
}

func TestWhatIsCarriedIsSavedWithTheRest(t *testing.T) {
	h := opened(t, false)
	n := h.Session.Size(session.Source)
	check(t, meshio.WriteMap("map.txt", smallFigure().Truth, 0))
	check(t, meshio.WritePlaces("places.pp", meshio.Places{List: []meshio.Place{{Label: "chin", At: smallFigure().Source.Points[7]}}}))
	check(t, meshio.WriteValues("values.csv", &meshio.Values{Names: []string{"a", "b"}, Columns: 2, Numbers: slices.Repeat([]float64{0.5, 2}, n)}))
	check(t, meshio.WriteValues("labels.txt", &meshio.Values{Columns: 1, Words: append(slices.Repeat([]string{"arm"}, n-1), "leg")}))
	h.ImportMap("map.txt")
	for _, name := range []string{"places.pp", "values.csv", "labels.txt"} {
		h.Save("work.kedge", func() {})
		h.LoadCargo(name, cargo.Auto)
		h.settle()
		if !h.Unsaved() {
			t.Errorf("%s does not count as work", name)
		}
		h.SaveCarried("before.csv")
		h.Save("work.kedge", func() {})
		h.settle()
		check(t, os.Remove(name))
		h.Open([]string{"work.kedge"}, false)
		h.settle()
		if h.Carriable() == nil || h.Carriable().Kind == cargo.Texture {
			t.Fatalf("%s did not come back", name)
		}
		h.SaveCarried("after.csv")
		h.settle()
		before, _ := os.ReadFile("before.csv") // a failure shows below
		if after, err := os.ReadFile("after.csv"); err != nil || !bytes.Equal(before, after) || h.failures != nil {
			t.Errorf("%s lands otherwise once it has been saved: %v, %v", name, err, h.failures)
		}
	}
}

func TestTurningAndAFilesColourMapBelongToThePair(t *testing.T) {
	h := opened(t, false)
	other := h.Session.Snapshot()
	other.View.Colormap, other.View.FaceAlike = "plasma", false
	check(t, other.Save("other.kedge"))
	h.Open([]string{"other.kedge"}, false)
	h.settle()
	if v := h.Session.View; v.Colormap != "plasma" || v.FaceAlike {
		t.Fatalf("the file opens as %+v", v)
	}
	check(t, h.Close(false))
	h = start(t)
	usual := session.DefaultView()
	if v := h.Session.View; v.Colormap != usual.Colormap || !v.FaceAlike {
		t.Errorf("the next window starts with %+v", v)
	}
	h.Open([]string{"other.kedge"}, false)
	h.Open([]string{"b.off", "a.off"}, false)
	h.settle()
	if v := h.Session.View; v.Colormap != usual.Colormap || !v.FaceAlike {
		t.Errorf("the next pair starts with %+v", v)
	}
}

func TestQuittingWaitsForExportsAndStaysIfOneFails(t *testing.T) {
	h := opened(t, false)
	quits := 0
	h.SaveLandmarks("pins.txt")
	h.SaveLandmarks("no/such/folder.txt")
	h.Quitting(func() { quits++ })
	h.settle()
	if failure, ok := errors.AsType[*ActionError](errors.Join(h.failures...)); quits != 0 || !ok || failure.What != "folder.txt was not written" {
		t.Fatalf("quit %d times, after %v", quits, h.failures)
	}
	h.SaveLandmarks("more.txt")
	h.Quitting(func() { quits++ })
	if quits != 0 || len(h.Notices()) != 1 {
		t.Errorf("quit %d times at once, with the notices %v", quits, h.Notices())
	}
	h.settle()
	if _, err := os.Stat("more.txt"); quits != 1 || err != nil {
		t.Errorf("quit %d times in the end, with %v", quits, err)
	}
}

func TestALongExportCanBeStopped(t *testing.T) {
	h := opened(t, false)
	h.ExportLong("film.gif", func(ctx context.Context, _ *view.Viewer, progress func(float64)) error {
		progress(0.5)
		<-ctx.Done()
		return ctx.Err()
	})
	h.until(func() bool { return h.Working() == "Writing film.gif, 50%" })
	h.onlyAction().Do()
	h.settle()
	if h.failures != nil || len(h.Notices()) > 0 {
		t.Errorf("the failures are %v, and the notices %v", h.failures, h.Notices())
	}
}
