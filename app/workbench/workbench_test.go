package workbench

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/session"
	"kedge/meshio"
	"kedge/render/scene"
)

// harness hosts a workbench on the test's goroutine.
type harness struct {
	*Workbench
	t        *testing.T
	posted   chan func()
	failures []error
	// asked holds what waits for an answer about unsaved work.
	asked []func()
}

func (h *harness) Post(f func()) {
	select {
	case h.posted <- f:
	case <-h.t.Context().Done():
	}
}

func (*harness) Changed()                   {}
func (h *harness) Failed(err error)         { h.failures = append(h.failures, err) }
func (h *harness) AskToSave(proceed func()) { h.asked = append(h.asked, proceed) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start starts a workbench that keeps its state in the current folder.
func start(t *testing.T) *harness {
	t.Helper()
	recovery, err := NewRecovery("recovery")
	check(t, err)
	h := &harness{t: t, posted: make(chan func())}
	h.Workbench = New(h, LoadSettings("settings.json"), recovery)
	t.Cleanup(func() { check(t, h.Close(false)) })
	return h
}

func (h *harness) until(done func() bool) {
	h.t.Helper()
	for !done() {
		select {
		case f := <-h.posted:
			f()
		case <-time.After(5 * time.Minute):
			h.t.Fatalf("nothing more happens; failures: %v", h.failures)
		}
	}
}

func (h *harness) settle() {
	h.t.Helper()
	h.until(func() bool { return h.Working() == "" && h.Progress() == nil })
}

// refused checks that the last thing asked for failed with some words.
func (h *harness) refused(words ...string) {
	h.t.Helper()
	h.settle()
	if len(h.failures) != 1 {
		h.t.Fatalf("want one failure with %q, got %v", words, h.failures)
	}
	for _, word := range words {
		if !strings.Contains(h.failures[0].Error(), word) {
			h.t.Errorf("%q is missing from %v", word, h.failures[0])
		}
	}
	h.failures = nil
}

var smallFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(1200) })

// opened moves to a new folder with a.off and b.off, and opens them.
func opened(t *testing.T, match bool) *harness {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, meshio.WriteShape("a.off", smallFigure().Source))
	check(t, meshio.WriteShape("b.off", smallFigure().Target))
	h := start(t)
	h.Open([]string{"a.off", "b.off"}, match)
	h.settle()
	if h.failures != nil {
		t.Fatal(h.failures)
	}
	return h
}

func TestSwappingNeedsNoMatchAndNoQuestion(t *testing.T) {
	h := opened(t, true)
	back := h.Result().Reverse.Map
	h.SwapShapes()
	h.settle()
	if h.asked != nil || !h.HasMap() || !slices.Equal(h.Step().Map, back) || h.Session.Shapes[session.Source].Name != "b.off" || h.Unavailable(session.Distortion) != "" {
		t.Fatalf("after a swap: asked %d times, with the maps %v", len(h.asked), h.Session.Runs)
	}
	h.LoadInside("b.off")
	h.settle()
	h.SwapShapes()
	if len(h.asked) != 1 || h.Session.Cargo == nil {
		t.Error("what is carried would be dropped without a question")
	}
}

func TestMatchingAgainHonoursLandmarksAndKeepsTheSurfaces(t *testing.T) {
	h := opened(t, true)
	first, subjects := h.Session.Run(), h.Subjects
	if first.Result == nil || len(first.Steps) < 3 || !slices.Equal(h.Step().Map, first.Result.Map) || !h.Unsaved() {
		t.Fatalf("after a match: %d steps, showing %s, unsaved %v", len(first.Steps), h.Step().Name, h.Unsaved())
	}
	pin := algo.Landmark{Source: 5, Target: smallFigure().Truth[5]}
	h.Session.AddLandmark(pin)
	h.Match(0)
	h.settle()
	if len(h.Session.Runs) != 2 || !h.Session.Run().Steps[0].Anchors[pin.Source] || h.Step().Map[pin.Source] != pin.Target || h.Subjects != subjects {
		t.Errorf("%d runs, and the landmark goes to %d", len(h.Session.Runs), h.Step().Map[pin.Source])
	}
}

func TestCancelKeepsTheStepsSoFarAndIgnoresTheRest(t *testing.T) {
	h := opened(t, false)
	h.Match(0)
	h.until(func() bool { return h.Step() != nil })
	h.Cancel()
	h.Match(0)
	h.settle()
	if run := h.Session.Runs[0]; run.Name != "Match 1 (unfinished)" || len(run.Steps) != 1 || run.Result != nil || h.Result() == nil || h.failures != nil {
		t.Errorf("%q has %d steps; failures %v", run.Name, len(run.Steps), h.failures)
	}
}

func TestTheViewStaysWhereTheUserScrubbedDuringAMatch(t *testing.T) {
	h := opened(t, false)
	h.Match(0)
	h.until(func() bool { return h.Session.View.At.Step == 1 })
	h.Seek(0)
	h.settle()
	if h.Session.View.At.Step != 0 {
		t.Errorf("the view moved on to step %d", h.Session.View.At.Step)
	}
}

func TestRefusalsLeaveWhatIsOpen(t *testing.T) {
	h := opened(t, true)
	run, subjects := h.Session.Run(), h.Subjects
	check(t, os.WriteFile("cut.off", []byte("OFF\n4 1 0\n0 0 0\n"), 0o600))
	check(t, os.WriteFile("short.txt", []byte("1\n2\n3\n"), 0o600))
	check(t, os.WriteFile("bad.kedge", []byte("text"), 0o600))
	h.Open([]string{"b.off", "cut.off"}, false)
	h.refused("cut.off")
	h.Open([]string{"bad.kedge"}, false)
	h.refused("bad.kedge", "not a Kedge session")
	h.Open([]string{"a.off", "b.off", "a.off"}, false)
	h.refused("3 files")
	h.ImportMap("short.txt")
	h.refused("short.txt")
	h.LoadTruth("short.txt")
	h.refused("short.txt")
	h.Save("no/such/folder.kedge", func() { t.Error("a failed save went on") })
	h.refused("folder.kedge")
	if h.Subjects != subjects || !slices.Equal(h.Session.Runs, []*session.Run{run}) || h.Session.Truth != nil || h.asked != nil || !h.Unsaved() {
		t.Error("a refusal changed what is open, or asked about it")
	}
}

func TestAShapeThatCannotBeMatchedIsNamed(t *testing.T) {
	h := opened(t, false)
	check(t, meshio.WriteShape("few.xyz", &geom.Shape{Points: []geom.Vec{{}, {X: 1}, {Y: 1}, {Z: 1}}}))
	h.OpenShape(session.Target, "few.xyz")
	h.settle()
	h.Match(0)
	h.refused("few.xyz", "too few points")
}

func TestReloadKeepsTheCameraAndAsksBeforeLosingWork(t *testing.T) {
	h := opened(t, true)
	h.MoveCamera(session.Source, func(c scene.Camera) scene.Camera { return c.Orbit(1, 0) })
	h.Session.View.Mode = session.Checker
	cameras := h.Cameras()
	h.Reload()
	h.settle()
	if h.asked != nil || h.Result() == nil {
		t.Fatal("reloading unchanged files touched the match")
	}
	check(t, meshio.WriteShape("a.off", smallFigure().Target))
	h.Reload()
	h.settle()
	if len(h.asked) != 1 || h.Result() == nil {
		t.Fatal("the match went without a question")
	}
	h.asked[0]()
	if h.Step() != nil || h.Cameras() != cameras || h.Mode() != session.Checker || h.Unsaved() {
		t.Error("after reloading, the map stayed or the view did not")
	}
}

func TestAMapIsReadAgainWithTheOtherBaseOrDirection(t *testing.T) {
	h := opened(t, false)
	mapping := slices.Repeat([]int32{7}, h.Session.Size(session.Source))
	check(t, meshio.WriteMap("other.txt", mapping, 0))
	h.ImportMap("other.txt")
	h.settle()
	if h.Step().Map[0] != 7 || h.Step().Distortion == nil || !strings.Contains(h.Message, "0-based (assumed)") {
		t.Fatalf("read as %d: %s", h.Step().Map[0], h.Message)
	}
	origin := *h.Session.Run().Origin
	origin.Base = 1
	h.RereadMap(origin)
	h.settle()
	if h.Step().Map[0] != 6 || len(h.Session.Runs) != 1 {
		t.Errorf("1-based: %d, in %d runs", h.Step().Map[0], len(h.Session.Runs))
	}
	origin.Reversed = true
	h.RereadMap(origin)
	h.settle()
	if h.Step().Map[0] != algo.None || h.Step().Map[6] == algo.None || *h.Session.Run().Origin != origin {
		t.Errorf("reversed: %v", h.Step().Map[:8])
	}
}

func TestOneVTSFileFindsItsPartner(t *testing.T) {
	h := opened(t, false)
	check(t, os.WriteFile("a.vts", []byte("1\n2\n"), 0o600))
	check(t, os.WriteFile("b.vts", []byte("5\n9\n"), 0o600))
	h.LoadTruth(h.TruthFor("b.vts"))
	h.settle()
	if h.failures != nil || !slices.Equal(h.Session.Truth.Map[:3], []int32{4, 8, algo.None}) {
		t.Errorf("failures %v, truth %v", h.failures, h.Session.Truth)
	}
}

func TestWhatIsSavedCanBeLoaded(t *testing.T) {
	h := opened(t, true)
	mapping, pin := h.Step().Map, algo.Landmark{Source: 1, Target: 2}
	h.Session.AddLandmark(pin)
	h.SaveMap("map.npy", 0)
	h.SaveLandmarks("pins.txt")
	h.Save("work.kedge", func() {})
	h.settle()
	if h.Unsaved() {
		t.Error("saved work counts as unsaved")
	}
	h.Settings.Theme = DarkTheme
	check(t, h.Close(false))

	h = start(t)
	h.Open(h.Settings.Recent[0], false)
	h.settle()
	if filepath.Base(h.Path) != "work.kedge" || !slices.Equal(h.Step().Map, mapping) || h.Settings.Theme != DarkTheme || h.orphans != nil {
		t.Fatalf("opened %q in the %s theme", h.Path, h.Settings.Theme)
	}
	h.Session.SetLandmarks(nil)
	h.ImportMap("map.npy")
	h.LoadLandmarks("pins.txt")
	h.settle()
	if !slices.Equal(h.Step().Map, mapping) || !slices.Equal(h.Session.Options.Landmarks, []algo.Landmark{pin}) || !h.Unsaved() {
		t.Errorf("failures %v, landmarks %v", h.failures, h.Session.Options.Landmarks)
	}
}

func TestUnsavedWorkIsOfferedAgainOnlyOnceItsWindowIsGone(t *testing.T) {
	first := opened(t, true)
	if beside := start(t); beside.Notices() != nil {
		t.Fatal("a running window's work was offered")
	}
	check(t, first.Close(false))

	second := start(t)
	second.Notices()[0].Actions[0].Do()
	second.settle()
	if !slices.Equal(second.Step().Map, first.Step().Map) || !second.Unsaved() || len(second.orphans) != 0 {
		t.Fatal("the work was not restored")
	}
	check(t, second.Close(true))
	if third := start(t); third.Notices() != nil {
		t.Error("discarded work was offered")
	}
}

func TestAPartIsNoticedAndMatchedAsOneInAClick(t *testing.T) {
	h := opened(t, false)
	check(t, meshio.WriteShape("patch.ply", sample.Patch().Source))
	h.OpenShape(session.Source, "patch.ply")
	h.until(func() bool { return len(h.Notices()) > 0 })
	h.Notices()[0].Actions[0].Do()
	if !h.Session.Options.Partial || h.Progress() == nil || len(h.Notices()) > 0 {
		t.Errorf("partial %v, notices %v", h.Session.Options.Partial, h.Notices())
	}
}

func TestADoubtfulMapWarnsUntilDismissed(t *testing.T) {
	h := opened(t, false)
	h.Session.AddRun(&session.Run{Steps: []algo.Step{{Map: smallFigure().Truth}}, Result: &algo.Result{Doubtful: true, Warnings: []string{"Doubtful."}}})
	notices := h.Notices()
	if len(notices) != 1 || !notices[0].Warning {
		t.Fatalf("notices %v", notices)
	}
	h.Dismiss(notices[0])
	if len(h.Notices()) > 0 {
		t.Error("the warning stayed")
	}
}

func TestDamagedSettingsGiveTheDefaults(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.json")
	for _, text := range []string{"{", `{"up": "sideways"}`, `{"size": [-5, 1e9]}`} {
		check(t, os.WriteFile(path, []byte(text), 0o600))
		if s := LoadSettings(path); s.Up != session.AutoAxis || s.Size != [2]float32{1280, 720} {
			t.Errorf("%s gave %+v", text, s)
		}
	}
}

func TestAFolderListsFoldersAndThenWhatFits(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("zoo", 0o700))
	for _, name := range []string{"b.OFF.gz", "A.off", ".hidden.off", "notes.md"} {
		check(t, os.WriteFile(name, nil, 0o600))
	}
	got, err := ListFolder(".", []string{".off"})
	if want := []Entry{{"zoo", true}, {"A.off", false}, {"b.OFF.gz", false}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestASampleIsReplayedOnceItIsMatchedAndALaterMatchIsNot(t *testing.T) {
	h, replays := opened(t, false), 0
	h.Replay = func() { replays++ }
	h.OpenSample(Sample{"Small", smallFigure})
	h.settle()
	h.Match(0)
	h.settle()
	if replays != 1 || len(h.Runs()) != 2 {
		t.Errorf("%d replays of %d matches", replays, len(h.Runs()))
	}
}
