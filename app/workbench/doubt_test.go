package workbench

import (
	"os"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/meshio"
)

// onlyAction returns the one button of the one notice.
func (h *harness) onlyAction() Action {
	h.t.Helper()
	notices := h.Notices()
	if len(notices) != 1 || len(notices[0].Actions) != 1 {
		h.t.Fatalf("the notices are %+v", notices)
	}
	return notices[0].Actions[0]
}

func TestEachDoubtHasOneButtonThatAppliesItsRemedy(t *testing.T) {
	h := opened(t, false)
	placing := false
	h.PlaceLandmarks = func() { placing = true }
	for cause, isApplied := range map[algo.Cause]func(algo.Options) bool{
		algo.CauseMirror:    func(o algo.Options) bool { return h.Matching() && o.Mirror == algo.MirrorAuto },
		algo.CauseUnits:     func(o algo.Options) bool { return h.Matching() && o.AutoScale },
		algo.CausePartial:   func(o algo.Options) bool { return h.Matching() && o.Partial },
		algo.CauseSymmetry:  func(algo.Options) bool { return h.Matching() && h.match.run.Hypothesis == 1 },
		algo.CauseGlue:      func(algo.Options) bool { return !h.Matching() && placing },
		algo.CauseDifferent: func(algo.Options) bool { return !h.Matching() && placing },
	} {
		h.Session.Options, placing = algo.Options{}, false
		h.Session.AddRun(&session.Run{Steps: []algo.Step{{Map: smallFigure().Truth}}, Result: &algo.Result{
			Doubtful: true, Cause: cause, Warnings: []string{cause.Warning()}, Hypotheses: make([]algo.Hypothesis, 2),
		}})
		action := h.onlyAction()
		action.Do()
		if action.Label == "" || !isApplied(h.Session.Options) {
			t.Errorf("%s: %q led to %+v", cause, action.Label, h.Session.Options)
		}
		h.Cancel()
	}
}

func TestOtherUnitsOfferToFindTheScale(t *testing.T) {
	h := opened(t, false)
	large := &geom.Shape{Triangles: smallFigure().Source.Triangles}
	for _, p := range smallFigure().Source.Points {
		large.Points = append(large.Points, p.Scale(1000))
	}
	check(t, meshio.WriteShape("mm.off", large))
	h.OpenShape(session.Source, "mm.off")
	h.settle()
	h.SetPartial(true)
	h.Match(0)
	h.settle()
	h.onlyAction().Do()
	if !h.Matching() || !h.match.run.Rescaled || h.failures != nil {
		t.Errorf("the options are %+v, and the failures %v", h.Session.Options, h.failures)
	}
	h.Cancel()
	h.TypeScale("0,001")
	h.Match(0)
	h.refused("scale", "decimals with a point")
	h.SetPartial(false)
	if text, err := h.ScaleField(); text != "" || err != nil {
		t.Errorf("a whole match has the scale %q, %v", text, err)
	}
}

func TestIgnoredVerticesAreLoadedMatchedSavedAndStayWithTheirShape(t *testing.T) {
	h := opened(t, false)
	check(t, os.WriteFile("in.txt", []byte("9\n4\n"), 0o666))
	h.LoadIgnored(session.Source, "in.txt")
	h.settle()
	if !h.Unsaved() {
		t.Error("what is left out does not count as work")
	}
	h.Match(0)
	h.SaveIgnored(session.Source, "out.txt")
	h.settle()
	if text, err := os.ReadFile("out.txt"); err != nil || string(text) != "4\n9\n" || h.Step().Map[4] != algo.None {
		t.Errorf("the list is %q (%v), and vertex 4 goes to %d", text, err, h.Step().Map[4])
	}
	check(t, os.WriteFile("bad.txt", []byte("99999\n"), 0o666))
	h.LoadIgnored(session.Source, "bad.txt")
	h.refused("bad.txt", "out of range")

	h.OpenShape(session.Target, "a.off")
	h.settle()
	h.asked[0]()
	if !slices.Equal(h.Session.Ignored(session.Source), []int32{4, 9}) {
		t.Errorf("with another target the source has %v left out", h.Session.Ignored(session.Source))
	}
}

func TestADoubtfulPaperMapSuggestsAuto(t *testing.T) {
	h := opened(t, false)
	h.SetPreset(algo.Paper)
	run := session.NewRun("Match 1", h.Options())
	run.Steps, run.Result = []algo.Step{{Map: smallFigure().Truth}}, &algo.Result{Doubtful: true, Cause: algo.CauseDifferent}
	h.Session.AddRun(run)
	action := h.onlyAction()
	action.Do()
	if action.Label != "Match with Auto" || h.match.run.Options.Preset != algo.Auto || run.Options.Preset != algo.Paper {
		t.Errorf("%q led to %+v", action.Label, h.Options())
	}
}
