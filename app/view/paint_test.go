package view

import (
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/session"
)

func TestEveryViewGivesCounterpartsOneColour(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	v.Result().Positions = metrics.AtVertices(pair.Truth)
	for _, mode := range session.Modes {
		v.Session.View.Mode = mode
		source, target := v.Colours(session.Source), v.Colours(session.Target)
		if v.Mode() != mode || slices.Contains(source, Neutral) {
			t.Errorf("%s is not shown, or leaves a vertex grey", mode)
		}
		for s, image := range pair.Truth {
			if source[s] != target[image] {
				t.Fatalf("%s: vertex %d is %v and its counterpart %v", mode, s, source[s], target[image])
			}
		}
	}
}

func TestWhatIsUnmatchedIsNeutralOnBothShapesInEveryView(t *testing.T) {
	pair := smallFigure()
	pair.Truth, pair.Partial = slices.Clone(pair.Truth), true
	var lostImages []int32
	for s, p := range pair.Source.Points {
		if _, high := pair.Source.Bounds(); p.Y > high.Y-0.7 {
			lostImages, pair.Truth[s] = append(lostImages, pair.Truth[s]), algo.None
		}
	}
	for _, asCloud := range []bool{false, true} {
		if asCloud {
			pair.Target = &geom.Shape{Points: pair.Target.Points}
		}
		v := staged(t, pair)
		for _, mode := range session.Modes {
			v.Session.View.Mode = mode
			source, target := countOf(v.Colours(session.Source), Neutral), countOf(v.Colours(session.Target), Neutral)
			if lost := len(lostImages); source != lost || target > lost || target < lost*9/10 {
				t.Errorf("%s, cloud %v: %d and %d vertices are neutral, want %d", mode, asCloud, source, target, lost)
			}
			if !slices.ContainsFunc(v.Legend().Swatches, func(s Swatch) bool { return s.Color == Neutral }) {
				t.Errorf("%s: the legend does not explain the neutral colour", mode)
			}
		}
	}
}

func TestColoursTransferBetweenVertices(t *testing.T) {
	v := staged(t, smallFigure())
	rainbow := v.Subjects[session.Target].rainbow
	v.Result().Positions = filled(len(v.Step().Map), algo.SurfacePoint{Vertices: [3]int32{0, 1, 2}, Weights: [3]float32{0.5, 0.5}})
	if got, want := v.Colours(session.Source)[9].G, (int(rainbow[0].G)+int(rainbow[1].G)+1)/2; int(got) != want {
		t.Errorf("half-way between two vertices the green is %d, want %d", got, want)
	}
}

func TestAnchorsAreNewKeptOrDropped(t *testing.T) {
	v := staged(t, smallFigure())
	v.Session.View.Mode = session.Anchors
	v.Seek(1)
	colours := v.Colours(session.Source)
	if got := [3]int{countOf(colours, newColour), countOf(colours, keptColour), countOf(colours, droppedColour)}; got != [3]int{900, 50, 50} {
		t.Errorf("new, kept and dropped are %v", got)
	}
}

func TestTheRangeStaysWhileScrubbingAndCanBeFitted(t *testing.T) {
	v := staged(t, smallFigure())
	v.Session.View.Mode = session.Error
	usual, good := v.Range(), v.Colours(session.Source)[0]
	v.Seek(0)
	if v.Range() != usual || good != v.Legend().Bar.At(0) {
		t.Errorf("the range went from %v to %v, or no error is not the bar's first colour", usual, v.Range())
	}
	v.FitRange()
	fitted := v.Range()
	v.Session.View.Reversed = true
	v.Seek(2)
	if fitted.High <= usual.High || v.Range() != fitted || v.Colours(session.Source)[0] == good {
		t.Errorf("fitted %v, then %v", fitted, v.Range())
	}
}
