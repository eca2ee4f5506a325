package workbench

import (
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/dataset"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
	"kedge/render/scene"
)

// walking opens a list of pairs of the sample's shapes.
func walking(t *testing.T, list string) *harness {
	t.Helper()
	h := opened(t, false)
	check(t, meshio.WriteMap("a_b.map", smallFigure().Truth, 0))
	check(t, os.WriteFile("pairs.txt", []byte(list), 0o600))
	h.Open([]string{"pairs.txt"}, false)
	h.until(func() bool { return h.Walk() != nil && h.Working() == "" })
	return h
}

// rest waits until the walk has nothing more to do.
func (h *harness) rest() {
	h.t.Helper()
	h.until(func() bool {
		walk := h.Walk()
		return h.Working() == "" && !h.Matching() && walk.ahead == nil && !walk.measuring && !walk.drawing
	})
}

func TestAWalkMatchesAheadAsksNothingAndLosesNothing(t *testing.T) {
	h := walking(t, "a.off b.off\nb.off a.off\na.off a.off\nb.off b.off\n")
	drawn := make(chan bool, 99)
	h.DrawThumbnail = func(v *view.Viewer) (image.Image, error) {
		drawn <- v.Step() != nil
		return image.NewRGBA(image.Rect(0, 0, 2, 1)), nil
	}
	h.rest()
	walk := h.Walk()
	if walk.Unmatched() != 1 || h.Session.Truth == nil || *walk.Stops[1].Figures.Error > 0.02 {
		t.Fatalf("%d unmatched, truth %v, and the next pair has %+v", walk.Unmatched(), h.Session.Truth != nil, walk.Stops[1].Figures)
	}
	h.ShowThumbnails(walk.Stops[2:])
	h.rest()
	if !<-drawn || <-drawn || walk.Stops[3].Thumbnail == nil || walk.Stops[0].Thumbnail != nil {
		t.Error("the thumbnails are not those in sight, with the maps that there are")
	}

	pin, first := algo.Landmark{Source: 1, Target: 2}, h.Step().Map
	h.Session.AddLandmark(pin)
	h.Edited()
	walk.SetMark(dataset.Wrong)
	walk.SetNote("tail")
	h.Session.View.Mode = session.Checker
	h.MovePair(1)
	h.until(func() bool { return h.Working() == "" })
	if h.Matching() || h.Result() == nil || h.Session.Title() != "b.off to a.off" || h.Mode() != session.Checker {
		t.Errorf("the next pair, %s, was not ready as the last was shown", h.Session.Title())
	}
	check(t, h.Close(false))

	again := start(t)
	again.Open(again.Settings.Recent[0], false)
	again.settle()
	if again.Walk().Position() != 1 || len(again.orphans) > 0 {
		t.Fatalf("the walk goes on at %d, with %d orphans", again.Walk().Position(), len(again.orphans))
	}
	again.MovePair(-1)
	again.settle()
	stop := again.Walk().Current
	if stop.Mark != dataset.Wrong || stop.Note != "tail" || len(again.Session.Runs) != 1 || !slices.Equal(again.Step().Map, first) || again.Session.Options.Landmarks[0] != pin {
		t.Errorf("the first pair came back as %+v", stop.Record)
	}
	if h.asked != nil || again.asked != nil || h.failures != nil {
		t.Errorf("there was a question, or the failures %v", h.failures)
	}
}

func TestAPairThatIsLeftOrJoinedInMidMatchEndsWithOneRun(t *testing.T) {
	h := walking(t, "a.off b.off\nb.off a.off\na.off a.off\n")
	h.until(h.HasMap)
	h.MovePair(1)
	walk := h.Walk()
	h.until(func() bool { return walk.IsMatching(walk.Stops[2]) })
	h.MovePair(1)
	h.rest()
	for _, stop := range walk.Stops {
		h.GoToPair(stop)
		h.rest()
		if len(h.Session.Runs) != 1 || h.Result() == nil || stop.Figures.Confidence == nil {
			t.Errorf("%s has %d runs", stop.Name(), len(h.Session.Runs))
		}
	}
}

func TestMatchingAllPassesOverABadPairAndSortsTheRest(t *testing.T) {
	h := walking(t, "a.off a.off\na.off gone.off\nb.off b.off\na.off b.off identity\n")
	h.MatchAll(true)
	h.rest()
	h.SortPairs(dataset.ByError)
	h.rest()
	walk := h.Walk()
	if walk.MatchesAll || walk.Unmatched() != 0 || walk.Current.Number != 3 || walk.Position() != 0 {
		t.Fatalf("%d unmatched, and the worst is %s", walk.Unmatched(), walk.Current.Name())
	}

	h.Session.Options.SkipRefine, h.Session.Options.SkipUntangle = true, true
	h.MatchAllAgain()
	h.rest()
	h.GoToPair(walk.Stops[slices.IndexFunc(walk.Stops, func(s *Stop) bool { return s.Number == 0 })])
	h.rest()
	if len(h.Session.Runs) != 2 || h.Step().Stage == algo.StageRefine {
		t.Errorf("after matching all again there are %d runs, ending in %s", len(h.Session.Runs), h.Step().Name)
	}

	h.MovePair(9)
	h.rest()
	if notices := h.Notices(); h.HasShape() || len(notices) != 1 || !strings.Contains(notices[0].Text, "gone.off") || h.failures != nil {
		t.Errorf("the bad pair has the notices %v and the failures %v", notices, h.failures)
	}
	h.ExportMarks("marks.csv")
	h.settle()
	if text, err := os.ReadFile("marks.csv"); err != nil || !strings.Contains(strings.Split(string(text), "\n")[2], "gone.off") {
		t.Errorf("%s, %v", text, err)
	}
	h.Open([]string{"b.off", "a.off"}, false)
	h.settle()
	if h.Walk() != nil || h.asked != nil {
		t.Error("opening other shapes did not end the walk, or asked")
	}
}

func TestATruthBesideAPairIsOffered(t *testing.T) {
	h := opened(t, false)
	check(t, meshio.WriteMap("a_b.map", smallFigure().Truth, 0))
	h.Reload()
	h.until(h.HasTruthNearby)
	h.LoadTruthNearby()
	h.settle()
	if h.HasTruthNearby() || !slices.Equal(h.Session.Truth.Map, smallFigure().Truth) {
		t.Error("the truth was not loaded")
	}
}

func TestThePairOnShowInterruptsAMatchInTheBackgroundWhichThenBeginsAgain(t *testing.T) {
	h := walking(t, "a.off b.off\nb.off a.off\n")
	walk := h.Walk()
	h.until(func() bool { return walk.ahead != nil && len(walk.ahead.news.steps) > 0 })
	h.Match(0)
	if !h.matches.isRunning(h.match) || len(h.matches.waiting) != 1 {
		t.Fatalf("%d matches wait", len(h.matches.waiting))
	}
	h.rest()
	h.MovePair(1)
	h.until(func() bool { return h.Working() == "" })
	if run := h.Run(); h.Matching() || len(h.Runs()) != 1 || len(run.Steps) != len(run.Result.Steps) || run.Options == nil {
		t.Errorf("the next pair has %d runs", len(h.Runs()))
	}
}

func TestASharedSourceKeepsItsColoursAndItsPose(t *testing.T) {
	h := walking(t, "a.off b.off\na.off a.off\na.off turned.off\n")
	turned := &geom.Shape{Triangles: smallFigure().Target.Triangles}
	for _, p := range smallFigure().Target.Points {
		turned.Points = append(turned.Points, geom.Vec{X: p.Y, Y: p.Z, Z: p.X})
	}
	check(t, meshio.WriteShape("turned.off", turned))
	source := func() (look scene.Pane) {
		h.rest()
		return h.Frame(view.Layout{Size: image.Pt(800, 400), Scale: 1}).Panes[session.Source]
	}
	first := source()
	h.Display().FaceAlike = false
	for range 2 {
		h.MovePair(1)
		next := source()
		if !slices.Equal(next.Colors, first.Colors) || !slices.Equal(next.Body.Positions, first.Body.Positions) || next.Camera.Yaw != first.Camera.Yaw || !h.Display().FaceAlike {
			t.Errorf("the source looks otherwise beside %s", h.Subject(session.Target).Shape.Name)
		}
	}
	h.MovePair(-2)
	if h.rest(); h.Display().FaceAlike {
		t.Error("the first pair forgot that it was not to be turned")
	}
}
