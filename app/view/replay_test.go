package view

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/session"
)

// The steps of the run that replayed returns.
const (
	atKeys = iota
	atRegion
	atSeed
	atFusion
	atRound
	atEnd
)

// lift is how far the made-up seed's alignment lies above the target.
const lift = 0.3

// replayed returns a viewer of a made-up match with each kind of step. A scale and a mirror change the source first.
func replayed(t *testing.T, scale float64, mirror bool) *Viewer {
	t.Helper()
	pair := smallFigure()
	n, source := len(pair.Truth), &geom.Shape{Triangles: pair.Source.Triangles}
	for _, p := range pair.Source.Points {
		if mirror {
			p.X = -p.X
		}
		source.Points = append(source.Points, p.Scale(scale))
	}
	v, err := Open(&session.Session{Shapes: [2]*session.Shape{{Geometry: source}, {Geometry: pair.Target}}, View: session.DefaultView()})
	if err != nil {
		t.Fatal(err)
	}
	subject := v.Subjects[session.Source]
	mask := func(vertices []int32) []bool {
		marks := make([]bool, n)
		for _, s := range vertices {
			marks[s] = true
		}
		return marks
	}
	only := func(vertices []int32) []int32 {
		mapping := filled(n, algo.None)
		for _, s := range vertices {
			mapping[s] = pair.Truth[s]
		}
		return mapping
	}
	aligned := func(height float64) *algo.Alignment {
		a := &algo.Alignment{Origin: geom.Vec{Y: height}}
		for _, image := range pair.Truth {
			a.Offsets = append(a.Offsets, vec32(pair.Target.Points[image]))
		}
		return a
	}
	keys, region := subject.spread()[:6], subject.Surface.Ball(subject.spread()[0], 0.2*subject.unit())
	fused := aligned(lift / 3)
	steps := []algo.Step{
		{Name: "Keys 1", Stage: algo.StageSeed, Summary: "Six keys.", Map: only(keys), Anchors: mask(keys), AnchorCount: 6, AnchorKind: algo.AnchorsHeld, Distortion: filled(n, float32(math.NaN()))},
		{Name: "Region 1", Stage: algo.StageSeed, Map: only(region), Anchors: mask(keys[:1]), AnchorCount: 1, AnchorKind: algo.AnchorsHeld},
		{Name: "Seed", Stage: algo.StageSeed, Map: slices.Clone(pair.Truth), Anchors: mask(nil), Alignment: aligned(lift), Distortion: make([]float32, n)},
		{Name: "Grow 1", Stage: algo.StageGrow, Map: slices.Clone(pair.Truth), Alignment: fused, Fused: mask(region)},
		{
			Name: "Grow 2", Stage: algo.StageRefine, Map: slices.Clone(pair.Truth), Alignment: fused, Anchors: mask(region), AnchorCount: len(region),
			AnchorKind: algo.AnchorsTested, Candidates: []algo.Candidate{{Source: keys[0], Target: 1, Weight: 1}},
		},
		{Name: "Map", Stage: algo.StageRefine, Map: pair.Truth},
	}
	loser := &algo.Step{Map: make([]int32, n), Alignment: aligned(-lift), Summary: "It fits worse."}
	result := &algo.Result{Map: pair.Truth, Mirrored: mirror, Confidence: make([]float32, n), Hypotheses: []algo.Hypothesis{{Cost: 1}, {Cost: 2, Map: loser.Map, Landing: loser}}}
	v.Session.AddRun(&session.Run{Name: "Match 1", Steps: steps, Result: result})
	v.Session.Truth = &session.Truth{Map: pair.Truth}
	return v
}

func legendText(v *Viewer) string { return fmt.Sprint(v.Legend().Title, v.Legend().Swatches) }

func TestKeysAreDotsOnGreyShapesAndTheirErrorIsTheirOwn(t *testing.T) {
	v := replayed(t, 1, false)
	v.Seek(atKeys)
	marks := v.Frame(window).Marks
	if len(marks) != 12 || marks[0].Color != marks[1].Color || marks[0].Color == marks[2].Color || !strings.Contains(legendText(v), "6 anchors, held") {
		t.Errorf("%d marks, with the legend %s", len(marks), legendText(v))
	}
	if coloured := len(v.Step().Map) - countOf(v.Colours(session.Target), Neutral); coloured != 6 {
		t.Errorf("six keys colour %d vertices of the target", coloured)
	}
	if got := v.Verdict(); got.Label != "Error where matched" || got.Value != "0.00" || v.StepErrors()[atKeys] != 0 {
		t.Errorf("the verdict is %+v, and the plot has %v", got, v.StepErrors())
	}
	if figures := v.Figures(); valueOf(figures, "Exactly right") != "100%" || valueOf(figures, "Torn") != "missing" || v.Summary() != "Six keys." {
		t.Errorf("the figures are %v", figures)
	}
}

func TestARegionIsNotPaledAndColoursOnlyWhereItLands(t *testing.T) {
	v := replayed(t, 1, false)
	v.Seek(atRegion)
	matched, rainbow := metrics.Matched(v.Step().Map), v.Subjects[session.Target].rainbow
	for s, colour := range v.Colours(session.Source) {
		if image := v.Step().Map[s]; image != algo.None && colour != rainbow[image] {
			t.Fatalf("vertex %d of the region is %v", s, colour)
		}
	}
	if coloured := len(rainbow) - countOf(v.Colours(session.Target), Neutral); coloured != matched {
		t.Errorf("%d matched vertices colour %d of the target", matched, coloured)
	}
}

func TestNothingIsSaidOfAnchorsOrWeightsWhereThereAreNone(t *testing.T) {
	v := replayed(t, 1, false)
	v.Session.Truth = nil
	v.Seek(atSeed)
	in := v.Inspect(&Vertex{session.Source, 5})
	if said := fmt.Sprint(v.Verdict(), v.Figures(), v.Caption(), in, v.Legend()); strings.Contains(strings.ToLower(said), "anchor") || strings.Contains(said, "QAP") {
		t.Errorf("the seed says %s", said)
	}
	v.Seek(atRound)
	in = v.Inspect(&Vertex{session.Source, v.Step().Candidates[0].Source})
	if v.Verdict().Label != "Anchors" || len(in.Candidates) != 1 || !strings.Contains(legendText(v), "distortion test") {
		t.Errorf("a round after refining has %v, %v and %s", v.Verdict(), in, legendText(v))
	}
}

func TestAFusionShowsWhatItTookOver(t *testing.T) {
	v := replayed(t, 1, false)
	v.Seek(atSeed)
	plain := v.Colours(session.Source)
	v.Seek(atFusion)
	for s, colour := range v.Colours(session.Source) {
		if (colour == plain[s]) != v.Step().Fused[s] {
			t.Fatalf("vertex %d is %v, and was %v", s, colour, plain[s])
		}
	}
	v.Session.View.Mode = session.Anchors
	if got, want := countOf(v.Colours(session.Target), fusedColour), len(marked(v.Step().Fused)); got != want {
		t.Errorf("%d vertices of the target are marked, want %d", got, want)
	}
}

func TestOverlayShowsTheAlignmentAsItStoodHoweverTheSourceWasRead(t *testing.T) {
	for _, finished := range []bool{true, false} {
		v := replayed(t, 25, true)
		v.Session.Options.Partial, v.Session.Options.AutoScale, v.Session.Run().Rescaled, v.Result().Scale = true, true, true, 1.0/25
		if !finished {
			v.Session.Run().Result = nil
		}
		v.Session.View.Mode = session.Overlay
		target := v.Subjects[session.Target]
		// height returns how far a vertex lies from its image, in the file's units.
		height := func(s int32) float64 {
			pane := v.Frame(window).Panes[session.Target]
			return float64(pane.Inlay.Body.Positions[s].Sub(pane.Body.Positions[smallFigure().Truth[s]]).Len()) / target.scale
		}
		expect := func(what string, s int32, want float64) {
			t.Helper()
			if got := height(s); !(math.Abs(got-want) < 1e-3) {
				t.Errorf("finished %v, %s: it lies %g off, want %g", finished, what, got, want)
			}
		}
		inside, outside := v.Subjects[session.Source].spread()[0], v.Subjects[session.Source].spread()[1]
		v.Seek(atSeed)
		expect("the seed", inside, lift)
		pane := v.Frame(window).Panes[session.Target]
		stretch := v.quantities[session.Overlay].(*overlayView).stretching().mean
		if facing := pane.Inlay.Body.Normals[inside].Dot(pane.Body.Normals[smallFigure().Truth[inside]]); facing < 0.5 || stretch > 8 || len(pane.Inlay.Body.Triangles) != len(pane.Body.Triangles) {
			t.Errorf("finished %v: the normals agree by %g, the stretch is %g, and %d triangles are left", finished, facing, stretch, len(pane.Inlay.Body.Triangles))
		}
		v.Seek(atFusion)
		v.Transition = 0.5
		expect("half-way to a fusion", inside, 2*lift/3)
		v.Seek(atRound)
		expect("an anchor", inside, 0)
		expect("the rest of a round", outside, lift/3)
	}
}

func TestOverlayTellsAStretchedAlignmentFromATrueOne(t *testing.T) {
	v := replayed(t, 1, false)
	v.Session.View.Mode = session.Overlay
	for s := range v.Session.Run().Steps[atFusion].Alignment.Offsets {
		v.Session.Run().Steps[atFusion].Alignment.Offsets[s][0] *= 2
	}
	var means [2]float64
	for i, step := range []int{atSeed, atFusion} {
		v.Seek(step)
		means[i] = meanOver(v.values(session.Overlay), v.Step().Map, nil)
	}
	if means[1] < 3*means[0] {
		t.Errorf("the mean stretches are %v", means)
	}
}

func TestAHypothesisIsShownWhereItLandsInEveryViewThatApplies(t *testing.T) {
	v := replayed(t, 1, false)
	cameras := v.Cameras()
	if !v.Session.ShowLanding(1) || v.Summary() != "Hypothesis 1: It fits worse." || !v.Verdict().Doubtful || v.Cameras() != cameras {
		t.Fatalf("%q, with %v", v.Summary(), v.Verdict())
	}
	for _, v.Session.View.Mode = range session.Modes {
		if len(v.Frame(window).Panes) != 2 || v.Mode() == session.Confidence || v.Inspect(&Vertex{session.Source, 9}).Figures[1].Value != "0" {
			t.Errorf("%s shows the finished map", v.Session.View.Mode)
		}
	}
	v.Session.Truth = nil
	if v.Verdict().Value != "2.00" || v.Unavailable(session.Distortion) != "" || valueOf(v.Figures(), "Torn") == "missing" {
		t.Errorf("without a truth it has %v and %v", v.Verdict(), v.Figures())
	}
	v.Seek(atEnd)
	if v.Step().Name != "Map" || !strings.Contains(v.Summary(), "100%") {
		t.Errorf("after seeking: %s, %q", v.Step().Name, v.Summary())
	}
}

func TestEveryTermOfTheInspectorIsExplainedAndEveryViewHasOneGroup(t *testing.T) {
	v := replayed(t, 1, false)
	v.Session.View.Mode = session.Overlay
	for step := range atEnd + 1 {
		v.Seek(step)
		for _, figure := range append(v.Figures(), v.Verdict().Figure) {
			if Explain(figure.Label) == "" {
				t.Errorf("%q is not explained", figure.Label)
			}
		}
	}
	var grouped []session.Mode
	for _, group := range Groups {
		grouped = append(grouped, group.Modes...)
	}
	if !slices.Equal(slices.Sorted(slices.Values(grouped)), slices.Sorted(slices.Values(session.Modes))) {
		t.Errorf("the groups hold %v", grouped)
	}
}

func TestAHundredRoundsPlayInSecondsAndASingleStepStaysToBeRead(t *testing.T) {
	steps := []algo.Step{{Name: "Seed"}}
	for i := range 100 {
		steps = append(steps, algo.Step{Name: fmt.Sprint("Grow ", i+1), Candidates: make([]algo.Candidate, 1)})
	}
	if seed, round := StepTime(steps, 0), StepTime(steps, 50); seed < time.Second || 100*round > 5*time.Second {
		t.Errorf("the seed stays for %v, and a round for %v", seed, round)
	}
}

// The file was saved before steps had sentences, alignments and kinds of anchor. It is never to be written again.
func TestAnOlderMatchKeepsItsStepsInEveryView(t *testing.T) {
	v, err := OpenFile("testdata/guess-and-shot.kedge")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for i, step := range v.Run().Steps {
		v.Seek(i)
		names = append(names, step.Name)
		for _, v.Session.View.Mode = range session.Modes {
			if legend := legendText(v); len(v.Frame(window).Panes) != 2 || v.Summary() == "" || strings.Contains(legend, "held") || strings.Contains(legend, "test") {
				t.Errorf("%s in %s says %q, with the legend %s", step.Name, v.Mode(), v.Summary(), legend)
			}
		}
	}
	if !slices.Equal(names[:4], []string{"Guess", "SHOT", "Seed", "Grow 1"}) {
		t.Errorf("the steps are %v", names)
	}
}
