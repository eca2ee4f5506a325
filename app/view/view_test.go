package view

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"gonum.org/v1/gonum/floats"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/algo/sample"
	"kedge/app/session"
)

var (
	smallFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(2000) })
	window      = Layout{Size: image.Pt(1280, 720), Scale: 1}
)

// staged returns a viewer of a made-up match, at its last step. The seed sends all to one
// vertex and has the anchors below 100; growth has the true map and those from 50 to 999.
func staged(tb testing.TB, pair sample.Pair) *Viewer {
	tb.Helper()
	n := len(pair.Truth)
	step := func(name string, stage algo.Stage, mapping []int32, first, end int) algo.Step {
		s := algo.Step{Name: name, Stage: stage, Map: mapping, Anchors: make([]bool, n), AnchorCount: end - first, Distortion: make([]float32, n)}
		for v := first; v < end; v++ {
			s.Anchors[v] = true
		}
		return s
	}
	result := &algo.Result{Map: pair.Truth, Confidence: filled(n, float32(1)), OverallConfidence: 1, Steps: []algo.Step{
		step("Seed", algo.StageSeed, make([]int32, n), 0, 100),
		step("Grow 1", algo.StageGrow, pair.Truth, 50, 1000),
		step("Refine", algo.StageRefine, pair.Truth, 50, n),
	}}
	result.Steps[1].Candidates = []algo.Candidate{{Source: 500, Target: 7, Weight: 0.75}, {Source: 500, Target: 8, Weight: 0.25}}
	s := session.FromMatch(&session.Shape{Geometry: pair.Source}, &session.Shape{Geometry: pair.Target}, algo.Options{Partial: pair.Partial}, result)
	s.Truth = &session.Truth{Map: pair.Truth}
	v, err := Open(s)
	if err != nil {
		tb.Fatal(err)
	}
	return v
}

func valueOf(figures []Figure, label string) string {
	for _, f := range figures {
		if f.Label == label {
			return f.Value
		}
	}
	return "missing"
}

func countOf(colours []color.NRGBA, wanted color.NRGBA) (count int) {
	for _, c := range colours {
		if c == wanted {
			count++
		}
	}
	return count
}

func TestInspectionFollowsTheStep(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	in := v.Inspect(&Vertex{session.Target, pair.Truth[500]})
	want := []Figure{
		{"Source vertex", "500"}, {"Target vertex", strconv.Itoa(int(pair.Truth[500]))},
		{"Error, " + LengthUnit, "0.00"}, {"Confidence", "1.00"}, {"Anchor since", "Grow 1"}, {"Distortion", "0.00"},
	}
	if !slices.Equal(in.Figures, want) || !slices.Equal(in.Candidates, []Figure{{"Target 7", "0.750"}, {"Target 8", "0.250"}}) {
		t.Errorf("got %v", in)
	}
	if got := valueOf(v.Inspect(&Vertex{session.Source, 3}).Figures, "Anchor since"); got != "dropped at Grow 1" {
		t.Errorf("a dropped anchor: %q", got)
	}
	v.Seek(0)
	target := v.Subjects[session.Target].Surface
	in = v.Inspect(&Vertex{session.Source, 500})
	if valueOf(in.Figures, "Anchor since") != "not until Grow 1" || in.Candidates != nil ||
		valueOf(in.Figures, "Error, "+LengthUnit) != decimal(100*target.Distances(0)[pair.Truth[500]]/math.Sqrt(target.Area())) {
		t.Errorf("at the seed: %v", in)
	}
}

func TestATypedVertexComesToTheMiddleAndCanBeClicked(t *testing.T) {
	v := staged(t, smallFigure())
	for _, typed := range []string{"", "-1", "99999", "1e3"} {
		if v.GoTo(session.Source, typed) == nil {
			t.Errorf("went to %q", typed)
		}
	}
	clicked := 0
	for index := range int32(20) {
		if err := v.GoTo(session.Target, strconv.Itoa(int(index))); err != nil {
			t.Fatal(err)
		}
		spot, _, hidden := v.Locate(window, *v.Picked)
		if pane := v.Panes(window)[session.Target].Rect; mgl32.Abs(2*spot.X-float32(pane.Min.X+pane.Max.X)) > 1 || mgl32.Abs(spot.Y-360) > 1 {
			t.Fatalf("vertex %d is at %v", index, spot)
		}
		if got, _ := v.VertexAt(window, spot.X+0.01, spot.Y); !hidden && got == *v.Picked {
			clicked++
		}
	}
	if clicked < 14 { // a limb may be in the way
		t.Errorf("only %d of 20 vertices could be clicked", clicked)
	}
}

func TestARegionLandsOnItsImages(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	for _, side := range session.Sides {
		v.Brush(window, Vertex{side, 10}, 40)
		masks, count := v.regionMasks(), 0
		for s, inside := range masks[session.Source] {
			if inside {
				count++
			}
			if masks[session.Target][pair.Truth[s]] != inside {
				t.Fatalf("brushed on the %s, vertex %d and its image differ", side, s)
			}
		}
		if _, figures := v.RegionFigures(); count < 5 || count > 500 || valueOf(figures, "Exactly right") != "100%" {
			t.Errorf("%d vertices, with %v", count, figures)
		}
	}
}

func TestWorstRegionsComeWorstFirst(t *testing.T) {
	v := staged(t, smallFigure())
	source := v.Subjects[session.Source]
	centres := source.spread()[1:3]
	for i, centre := range centres {
		for _, s := range source.Surface.Ball(centre, 0.04*source.unit()) {
			v.Step().Distortion[s] = []float32{9, 1}[i]
		}
	}
	for _, centre := range centres {
		if !v.NextWorstRegion() || !v.region.inside[centre] {
			t.Fatalf("the region round %v misses vertex %d", v.Picked, centre)
		}
	}
}

func TestLinesAndMarksReachTheFrame(t *testing.T) {
	v := staged(t, smallFigure())
	before := v.Frame(window)
	if !before.Same(v.Frame(window)) {
		t.Error("nothing changed, yet the frame would be drawn again")
	}
	v.Session.View.Lines = 25
	if v.ClickLandmark(Vertex{session.Target, 1}) || v.ClickLandmark(Vertex{session.Target, 2}) || !v.ClickLandmark(Vertex{session.Source, 3}) {
		t.Error("a landmark needs a click on each shape")
	}
	frame := v.Frame(window)
	if len(frame.Lines) != 25 || len(frame.Marks) != 2 || frame.Same(before) || v.Session.Options.Landmarks[0] != (algo.Landmark{Source: 3, Target: 2}) {
		t.Errorf("%d lines, %d marks, landmarks %v", len(frame.Lines), len(frame.Marks), v.Session.Options.Landmarks)
	}
}

func TestSlowMeasurementsWaitInTheBackground(t *testing.T) {
	v := staged(t, smallFigure())
	var queued []func()
	v.Background = func(work, done func()) { queued = append(queued, work, done) }
	v.Session.View.Mode = session.Difference
	v.Frame(window)
	if v.Measured() != 0 || len(queued) != 2 {
		t.Fatalf("measured %v, with %d functions queued", v.Measured(), len(queued))
	}
	for v.Measured() < 1 {
		queued[0]()
		queued[1]()
		queued = nil
		if slices.Contains(v.Colours(session.Source), Neutral) {
			t.Fatal("a vertex has no value, not even a neighbour's")
		}
	}
}

func TestBatchesAddUpToTheWholeMeasurement(t *testing.T) {
	v := staged(t, smallFigure())
	v.Seek(0)
	mapping, truth := v.Step().Map, v.Session.Truth.Map
	whole, err := metrics.Compare(v.Subjects[session.Target].Surface, mapping, truth)
	if err != nil {
		t.Fatal(err)
	}
	c, mean := v.comparisonFor(session.Error), 100*whole.Summary(metrics.SqrtArea).Mean
	if shares := whole.Curve(metrics.SqrtArea, metrics.CurveLimit, 250).Shares; math.Abs(c.mean-mean) > 1e-9 || !floats.EqualApprox(c.curve.Shares, shares, 1e-9) {
		t.Errorf("the mean is %g, want %g, or the curves differ", c.mean, mean)
	}
	preview := &comparison{batches: c.batches, values: filled(len(truth), float32(math.NaN()))}
	preview.addBatch(v.Subjects[session.Target].Surface, mapping, truth)
	preview.fillPreview(&v.Subjects[session.Source].neighbours, truth)
	if shown := meanOver(preview.values, mapping, filled(len(truth), true)); math.Abs(shown/mean-1) > 0.1 || math.Abs(preview.mean/mean-1) > 0.1 {
		t.Errorf("one batch shows %g and estimates %g, of %g", shown, preview.mean, mean)
	}
}

func TestTinyAndBrokenShapesCanBeShown(t *testing.T) {
	nan := math.NaN()
	for name, shape := range map[string]*geom.Shape{
		"a point":     {Points: []geom.Vec{{X: 3}}},
		"a line":      {Points: []geom.Vec{{}, {X: 1}, {X: 2}}, Triangles: [][3]int32{{0, 1, 2}}},
		"a triangle":  {Points: []geom.Vec{{}, {X: 1e-6}, {Y: 1e-6}}, Triangles: [][3]int32{{0, 1, 2}}},
		"a gappy set": {Points: []geom.Vec{{X: nan, Y: nan, Z: nan}, {}, {X: 1}, {Y: 1}, {Y: 1}}},
	} {
		mapping := make([]int32, len(shape.Points))
		s := session.FromMatch(&session.Shape{Geometry: shape}, &session.Shape{Geometry: shape}, algo.Options{}, &algo.Result{Map: mapping})
		s.Truth, s.View.Lines, s.View.Morph = &session.Truth{Map: mapping}, 5, 0.5
		v, err := Open(s)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, s.View.Mode = range session.Modes {
			v.Brush(window, Vertex{}, 10)
			v.NextWorstRegion()
			for _, pane := range v.Frame(window).Panes {
				if err := pane.Camera.Validate(); err != nil || len(pane.Colors) != len(mapping) || len(v.Figures()) == 0 {
					t.Errorf("%s, %s: %v", name, s.View.Mode, err)
				}
			}
		}
	}
}
