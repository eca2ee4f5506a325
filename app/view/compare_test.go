package view

import (
	"image"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

func TestASparseTruthShowsPatchesAndAPartialOneKeepsItsOutline(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	v.Session.View.Mode = session.Error
	n := len(pair.Truth)
	only := func(keep func(s int) bool) (known int) {
		truth := filled(n, algo.None)
		for s := range truth {
			if keep(s) {
				truth[s], known = pair.Truth[s], known+1
			}
		}
		v.Session.Truth = &session.Truth{Map: truth}
		return known
	}
	coloured := func() int { return n - countOf(v.Colours(session.Source), Neutral) }
	only(func(s int) bool { return s%3 == 0 })
	if coloured() < n*99/100 {
		t.Errorf("a truth for every third vertex colours %d of %d", coloured(), n)
	}
	known := only(func(s int) bool { return s%100 == 0 })
	if coloured() < 10*known || coloured() > n/2 || len(v.Frame(window).Lines) != 3*known {
		t.Errorf("%d landmarks colour %d vertices, with %d dots and lines", known, coloured(), len(v.Frame(window).Lines))
	}
	if got := valueOf(v.Inspect(&Vertex{session.Source, 1}).Figures, "Error, "+LengthUnit); got != "missing" {
		t.Errorf("a vertex with no truth has the error %s", got)
	}
	known = only(func(s int) bool { return pair.Source.Points[s].X > 0 })
	if coloured() != known {
		t.Errorf("a truth for %d vertices of a region colours %d", known, coloured())
	}

	v.Background = func(_, _ func()) {}
	only(func(s int) bool { return s%50 == 0 })
	v.Session.AddRun(&session.Run{Steps: []algo.Step{{Map: make([]int32, n)}}})
	if coloured() != 0 {
		t.Error("a map that is yet to be measured has colours")
	}
}

func TestTheVerdictTellsAWrongMapFromAGoodOneOfEqualDistortion(t *testing.T) {
	v := staged(t, smallFigure())
	truth := v.Session.Truth
	v.Session.Truth = nil
	good := v.Verdict()
	wrong := *v.Step()
	wrong.Map = make([]int32, len(wrong.Map))
	v.Session.AddRun(&session.Run{Steps: []algo.Step{wrong}, Result: &algo.Result{OverallConfidence: 0.2, Doubtful: true, Confidence: wrong.Distortion}})
	if bad := v.Verdict(); good.Value != "1.00" || good.Doubtful || bad.Value != "0.20" || !bad.Doubtful || !strings.HasPrefix(v.Caption(), "Refine: confidence 0.20") {
		t.Errorf("without a truth: %v, %v and %q", good, bad, v.Caption())
	}
	v.Session.Truth = truth
	scores := v.Scores()
	if bad := v.Verdict(); bad.Label != "Error" || !bad.Doubtful || scores[1].Error != bad.Value || scores[0] != (Score{"Match 1", "0.00", "100%", "1.00"}) {
		t.Errorf("with one: %v and %v", bad, scores)
	}
}

func TestALineupHasOneCameraAndCarriesTheSourcesColours(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	v.Session.AddRun(&session.Run{Name: "collapsed", Steps: []algo.Step{{Map: make([]int32, len(pair.Truth))}}})
	for _, mode := range []session.Mode{session.Colours, session.Error} {
		v.Session.View.Mode = mode
		columns, legend, err := v.Lineup([]Entrant{{0, "Ours"}, {1, "Theirs"}})
		if err != nil {
			t.Fatal(err)
		}
		var captions []string
		for _, c := range columns {
			captions = append(captions, c.Caption)
			if c.Pane.Camera.Back() != columns[0].Pane.Camera.Back() {
				t.Errorf("%s: %s has a camera of its own", mode, c.Caption)
			}
		}
		source, truth, ours, theirs := columns[0].Pane.Colors, columns[1].Pane.Colors, columns[2].Pane.Colors, columns[3].Pane.Colors
		if !slices.Equal(captions, []string{"Source", "Ground truth", "Ours", "Theirs"}) || !slices.Equal(truth, ours) || slices.Equal(truth, theirs) {
			t.Errorf("%s: %q, or the true map differs from the truth, or the wrong one does not", mode, captions)
		}
		if columns[2].Detail != "error 0.00%" || (legend.Bar != nil) != IsScalar(mode) || mode == session.Colours && truth[pair.Truth[9]] != source[9] {
			t.Errorf("%s: %q, %v", mode, columns[2].Detail, legend)
		}
	}
	if v.Session.View.At.Run != 1 || len(v.Session.Runs) != 2 {
		t.Error("the lineup changed the session")
	}
}

func TestAHypothesisIsShownInItsOwnColours(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	v.Result().Hypotheses = []algo.Hypothesis{{Cost: 1, Map: pair.Truth}, {Cost: 2, Map: make([]int32, len(pair.Truth))}}
	pane := func(i int) scene.Pane { return v.Hypothesis(i).Portrait(session.Source, image.Pt(90, 90)).Panes[0] }
	if !slices.Equal(pane(0).Colors, v.Colours(session.Source)) || countOf(pane(1).Colors, v.Colours(session.Target)[0]) != len(pair.Truth) {
		t.Error("the colours are not those of the hypotheses' maps")
	}
}
