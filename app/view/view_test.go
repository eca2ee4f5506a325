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
	"kedge/render/scene"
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

// moved returns a shape with a function applied to its points.
func moved(shape *geom.Shape, move func(geom.Vec) geom.Vec) *geom.Shape {
	out := &geom.Shape{Triangles: shape.Triangles}
	for _, p := range shape.Points {
		out.Points = append(out.Points, move(p))
	}
	return out
}

func TestEveryViewGivesCounterpartsOneColour(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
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
	if v.Seek(0); v.Range() != usual || good != v.Legend().Bar.At(0) {
		t.Errorf("the range went from %v to %v, or no error is not the bar's first colour", usual, v.Range())
	}
	v.FitRange()
	fitted := v.Range()
	v.Session.View.Reversed = true
	if v.Seek(2); fitted.High <= usual.High || v.Range() != fitted || v.Colours(session.Source)[0] == good {
		t.Errorf("fitted %v, then %v", fitted, v.Range())
	}
}

func TestInspectionFollowsTheStep(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	in := v.Inspect(&Vertex{session.Target, pair.Truth[500]})
	want := []Figure{
		{"Source vertex", "500"}, {"Target vertex", strconv.Itoa(int(pair.Truth[500]))},
		{"Distortion", "0.00"}, {"Confidence", "1.00"}, {"Error, " + LengthUnit, "0.00"}, {"Anchor since", "Grow 1"},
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

func TestTheTargetTurnsToFaceAsTheSourceAndTheMorphEndsOnIt(t *testing.T) {
	source := smallFigure().Source
	same := make([]int32, len(source.Points))
	for i := range same {
		same[i] = int32(i)
	}
	for _, turn := range []mgl32.Mat3{mgl32.Rotate3DY(2.5), mgl32.Rotate3DX(2).Mul3(mgl32.Rotate3DZ(1))} {
		target := moved(source, func(p geom.Vec) geom.Vec {
			q := turn.Mul3x1(vec32(p))
			return geom.Vec{X: 1e7 + 50*float64(q[0]), Y: 50 * float64(q[1]), Z: 50 * float64(q[2])}
		})
		v := staged(t, sample.Pair{Source: source, Target: target, Truth: same})
		direction := func(side session.Side) mgl32.Vec3 {
			return v.body(side).Positions[1].Sub(v.body(side).Positions[2]).Normalize()
		}
		if direction(session.Source).Dot(direction(session.Target)) < 0.9999 {
			t.Errorf("the source points along %v and the target %v", direction(session.Source), direction(session.Target))
		}
		v.Session.View.FaceAlike, v.Session.View.Morph = false, 1
		for i, p := range v.body(session.Source).Positions {
			if p.Sub(v.body(session.Target).Positions[i]).Len() > 1e-5 {
				t.Fatalf("at the end of the morph vertex %d is off the target", i)
			}
		}
	}
}

func TestTheUpAxisIsGuessedFromTheStance(t *testing.T) {
	pair := smallFigure()
	if got := guessUp(staged(t, pair).Subjects); got != [2]session.Axis{"y", "y"} {
		t.Errorf("the sample stands on %s", got)
	}
	zUp := func(p geom.Vec) geom.Vec { return geom.Vec{X: p.X, Y: -p.Z, Z: p.Y} }
	pair.Source, pair.Target = moved(pair.Source, zUp), moved(pair.Target, zUp)
	if got := guessUp(staged(t, pair).Subjects); got != [2]session.Axis{"z", "z"} {
		t.Errorf("turned to Z, it stands on %s", got)
	}
}

func TestCamerasMoveTogetherOnlyWhenLinked(t *testing.T) {
	v := staged(t, smallFigure())
	yaws := func() [2]float32 { return [2]float32{v.Cameras()[0].Yaw, v.Cameras()[1].Yaw} }
	start := yaws()
	turn := func(c scene.Camera) scene.Camera { return c.Orbit(0.5, 0) }
	if v.MoveCamera(session.Target, turn); yaws()[0] != yaws()[1] || yaws() == start {
		t.Errorf("linked: %v", yaws())
	}
	v.SetLinked(false)
	if v.MoveCamera(session.Target, turn); yaws()[0] == yaws()[1] {
		t.Errorf("free: %v", yaws())
	}
	if v.SetLinked(true); yaws()[0] != yaws()[1] {
		t.Errorf("linked again: %v", yaws())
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
	if v.Frame(window); v.Measured() != 0 || len(queued) != 2 {
		t.Fatalf("measured %v, with %d functions queued", v.Measured(), len(queued))
	}
	for v.Measured() < 1 {
		queued[0]()
		queued[1]()
		if queued = nil; slices.Contains(v.Colours(session.Source), Neutral) {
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
