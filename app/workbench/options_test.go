package workbench

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

func TestAMistypedParameterStaysInItsFieldAndHoldsUpTheMatch(t *testing.T) {
	h := opened(t, false)
	p := session.Parameters[slices.IndexFunc(session.Parameters, func(p session.Parameter) bool { return p.Flag == "first-tolerance" })]
	h.TypeParameter(p, "0,5")
	h.Match(0)
	h.refused(p.Label, "0,5", "with a point")
	if text, err := h.ParameterField(p); text != "0,5" || err == nil || h.HasMap() {
		t.Errorf("the field holds %q, with %v", text, err)
	}
	h.TypeParameter(p, "0.5")
	h.Match(0)
	if !h.Matching() || h.Session.Options.FirstTolerance != 0.5 {
		t.Errorf("mended, it is %g", h.Session.Options.FirstTolerance)
	}
}

func TestTheNextPairStartsWithTheDefaultsAndIsOfferedTheLastOptions(t *testing.T) {
	h := opened(t, false)
	h.Session.Options.Preset, h.Session.Options.Partial = algo.Paper, true
	h.Session.View.SetUp(session.Source, "-y")
	h.Reload()
	h.settle()
	if !h.Session.Options.Partial {
		t.Fatal("reloading changed the options")
	}
	h.Open([]string{"b.off", "a.off"}, false)
	h.settle()
	notices := h.Notices()
	if o := h.Session.Options; o.Preset != algo.Auto || o.Partial || h.Session.View.UpOf(session.Source) != session.AutoAxis || !strings.Contains(notices[0].Text, "Paper, Partial") {
		t.Fatalf("%+v, with %v", o, notices)
	}
	notices[0].Actions[0].Do()
	if o := h.Session.Options; o.Preset != algo.Paper || !o.Partial || len(h.Notices()) > 0 {
		t.Errorf("%+v, with %v", o, h.Notices())
	}
	check(t, h.Close(false))
	if preset := start(t).Session.Options.Preset; preset != algo.Auto {
		t.Errorf("the next window starts with %s", preset)
	}
}

func TestRecentFilesHoldNoHalfChangedPairAndAreSavedAtOnce(t *testing.T) {
	h := opened(t, false)
	h.OpenShape(session.Source, "b.off")
	h.OpenShape(session.Target, "a.off")
	h.settle()
	h.Match(0)
	var names []string
	for _, paths := range LoadSettings("settings.json").Recent {
		names = append(names, filepath.Base(paths[0])+" "+filepath.Base(paths[1]))
	}
	if !slices.Equal(names, []string{"b.off a.off", "a.off b.off"}) {
		t.Errorf("the recent pairs are %q", names)
	}
}

func TestAWarningAdvisesHypothesesOnlyIfThereAreAny(t *testing.T) {
	h := opened(t, false)
	result := &algo.Result{Warnings: []string{"Check it, and add a landmark or try another hypothesis."}}
	h.Session.AddRun(&session.Run{Steps: []algo.Step{{Map: smallFigure().Truth}}, Result: result})
	for count := range 3 {
		result.Hypotheses = make([]algo.Hypothesis, count)
		if text := h.Notices()[0].Text; strings.Contains(text, "hypothesis") != (count > 1) {
			t.Errorf("with %d hypotheses: %s", count, text)
		}
	}
}

func TestTheSettingsOfTheFirstReleaseOpenWithTheNewDefaultColourMap(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.json")
	for before, after := range map[string]string{"magma": scene.Colormaps[0].Name, "viridis": "viridis"} {
		check(t, os.WriteFile(path, []byte(`{"theme": "dark", "size": [900, 600], "controls": true, "inspector": false, "folder": "/data",
			"recent": [["/data/a.off", "/data/b.off"]], "preset": "paper", "up": "z", "colormap": "`+before+`", "linked": false, "face_alike": true}`), 0o600))
		s := LoadSettings(path)
		if s.Colormap != after || s.Theme != DarkTheme || s.Size[0] != 900 || s.Inspector || len(s.Recent) != 1 || s.Linked || s.Preset != algo.Paper {
			t.Errorf("%s gave %+v", before, s)
		}
		s.Colormap = "magma"
		check(t, s.Save())
		if got := LoadSettings(path).Colormap; got != "magma" {
			t.Errorf("a choice of magma came back as %s", got)
		}
	}
}

func TestTypingFiltersAFolderWithBeginningsFirst(t *testing.T) {
	entries := []Entry{{Name: "bobcat.off"}, {Name: "Cat1.off"}, {Name: "dog.off"}}
	if got := Matches(entries, "cat"); !slices.Equal(got, []Entry{entries[1], entries[0]}) {
		t.Errorf("got %v", got)
	}
}
