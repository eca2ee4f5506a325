package session

import (
	"image/color"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/cargo"
	"kedge/render/scene"
)

// example uses every field of the format. testdata/version1.kedge holds it, so it must not change.
func example() *Session {
	source := &geom.Shape{
		Points:    []geom.Vec{{}, {X: 1}, {Y: 1}, {Z: 1.0000000000000002}},
		Triangles: [][3]int32{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
		Colors:    []color.NRGBA{{R: 255, A: 255}, {G: 255, A: 255}, {B: 255, A: 255}, {R: 1, G: 2, B: 3, A: 4}},
	}
	target := &geom.Shape{Points: []geom.Vec{{X: 1e7}, {X: 2}, {Y: 2}, {Z: 2}, {X: -1, Y: -1}}}
	final := []int32{4, 1, 2, algo.None}
	steps := []algo.Step{
		{
			Name: "Seed", Stage: algo.StageSeed, Map: []int32{0, 0, 2, 3}, Anchors: []bool{false, false, true, false}, AnchorCount: 1,
			Distortion: []float32{1, 2, 0.25, 0.5}, MeanDistortion: 0.9375, Elapsed: 5 * time.Millisecond,
		},
		{
			Name: "Grow 1", Stage: algo.StageGrow, Map: final, Anchors: []bool{true, true, true, false}, AnchorCount: 3,
			Distortion: []float32{0, 0.5, 0.25, 0}, MeanDistortion: 0.25, Elapsed: time.Second,
			Candidates: []algo.Candidate{{Source: 0, Target: 4, Weight: 0.75}, {Source: 0, Target: 1, Weight: 0.25}, {Source: 1, Target: 1, Weight: 1}},
		},
	}
	at := func(v int32) algo.SurfacePoint {
		return algo.SurfacePoint{Triangle: algo.None, Vertices: [3]int32{v, v, v}, Weights: [3]float32{1}}
	}
	result := &algo.Result{
		Map: final, Steps: steps, Positions: []algo.SurfacePoint{at(4), at(1), at(2), at(algo.None)},
		Deformed: target.Points[1:], Covered: []bool{false, true, true, false, true},
		Confidence: []float32{1, 0.5, 0.25, 0}, OverallConfidence: 0.3, Doubtful: true, Warnings: []string{"Doubtful."},
		Hypotheses: []algo.Hypothesis{{Cost: 1, Map: final}, {Cost: 1.5, Map: []int32{3, 2, 1, 0}}},
		Timings:    []algo.Timing{{Stage: algo.StageSeed, Elapsed: time.Millisecond}},
	}
	return &Session{
		Shapes: [2]*Shape{{Name: "tetra é.ply", Path: "/shapes/tetra é.ply", Geometry: source}, {Name: "cloud", Geometry: target}},
		Options: algo.Options{
			Preset: algo.Paper, Partial: true, Points: true, Hypothesis: 1, Init: final,
			Landmarks: []algo.Landmark{{Source: 0, Target: 4}}, Rounds: 7, SHOTRadius: 0.05, SkipRefine: true,
		},
		Runs: []*Run{
			{Name: "Match 1", Steps: steps, Result: result, Hypothesis: 1},
			{Name: "other.txt", Steps: []algo.Step{{Name: "other.txt", Map: []int32{1, 2, 3, 4}}}, Origin: &Origin{Path: "/maps/other.txt", Base: 1, Reversed: true}},
		},
		Truth: &Truth{Name: "truth.txt", Map: []int32{4, 1, 2, 3}, Origin: &Origin{Path: "/maps/truth.txt"}},
		View: View{
			Mode: Error, At: StepRef{0, 1}, Against: StepRef{1, 0}, Colormap: "viridis", Reversed: true, Ranges: map[Mode]Range{Error: {1, 5}},
			Lines: 3, Wireframe: true, Fade: true, Morph: 0.5, Up: "-z", Linked: true, FaceAlike: true,
			Cameras: [2]scene.Camera{{Yaw: 1, Pitch: -0.5, Centre: [3]float32{0.1, 0.2, 0.3}, Extent: [2]float32{1, 2}}},
		},
	}
}

func TestLandmarksUndoAndRedo(t *testing.T) {
	s := New()
	expect := func(want ...algo.Landmark) {
		t.Helper()
		if !slices.Equal(s.Options.Landmarks, want) {
			t.Fatalf("landmarks %v, want %v", s.Options.Landmarks, want)
		}
	}
	a, b, rival := algo.Landmark{Source: 1, Target: 2}, algo.Landmark{Source: 3, Target: 4}, algo.Landmark{Source: 1, Target: 9}
	s.AddLandmark(a)
	s.AddLandmark(b)
	s.AddLandmark(rival)
	expect(b, rival)
	s.Undo()
	expect(a, b)
	s.Redo()
	s.Redo()
	expect(b, rival)
	s.Undo()
	s.RemoveLandmark(0)
	expect(b)
	if s.CanRedo() {
		t.Error("a new change left something to redo")
	}
	for s.CanUndo() {
		s.Undo()
	}
	expect()
}

func TestOnlyOtherGeometryDropsMaps(t *testing.T) {
	s, fresh := example(), example()
	s.SetShape(Source, fresh.Shapes[Source])
	if len(s.Runs) != 2 || s.Truth == nil || len(s.Options.Landmarks) != 1 {
		t.Fatal("reloading an unchanged shape lost work")
	}
	moved := example().Shapes[Source]
	moved.Geometry.Points[1].X = 2
	s.SetShape(Source, moved)
	if s.Runs != nil || s.Truth != nil || s.Options.Landmarks != nil || s.Options.Init != nil {
		t.Error("what was numbered after the old shape is still there")
	}
	if s.View.Cameras != fresh.View.Cameras || s.View.Mode != Error || s.Options.Rounds != 7 {
		t.Error("the view or the options changed")
	}
}

func TestSwapTurnsLandmarksRound(t *testing.T) {
	s := example()
	s.Swap()
	if s.Size(Source) != 5 || s.Runs != nil || s.Options.Landmarks[0] != (algo.Landmark{Source: 4, Target: 0}) {
		t.Errorf("after a swap: %d source vertices, runs %v, landmarks %v", s.Size(Source), s.Runs, s.Options.Landmarks)
	}
}

func TestOldMatchesMakeRoomButImportsStay(t *testing.T) {
	s := example()
	for range keptMatches + 2 {
		s.AddRun(&Run{Name: s.NextMatchName(), Steps: s.Runs[0].Steps, Result: &algo.Result{}})
	}
	if len(s.Runs) != keptMatches+1 || s.Run().Name != "Match 8" || s.Runs[s.View.Against.Run].Name != "other.txt" {
		t.Errorf("%d runs, showing %q against %q", len(s.Runs), s.Run().Name, s.Runs[s.View.Against.Run].Name)
	}
}

func TestSnapshotIsNotReachedByChanges(t *testing.T) {
	s := example()
	snapshot := s.Snapshot()
	s.Runs[0].Steps = append(s.Runs[0].Steps, algo.Step{})
	s.AddLandmark(algo.Landmark{Source: 0, Target: 1})
	s.View.SetRange(Error, Range{0, 1})
	s.RemoveRun(1)
	if !reflect.DeepEqual(snapshot, example()) {
		t.Error("the snapshot changed")
	}
}

func TestParametersCoverEveryTunableOption(t *testing.T) {
	var options algo.Options
	for _, p := range Parameters {
		text := "1"
		if p.Float != nil {
			text = "0.25"
		}
		if p.Flag == "departures" {
			text = "none"
		}
		if p.Flag == "without" {
			text = "swing"
		}
		if err := p.Set(&options, text); err != nil || p.Text(options) == "" || p.Help == "" {
			t.Errorf("%s: %v, text %q", p.Flag, err, p.Text(options))
		}
	}
	elsewhere := []string{"Preset", "Partial", "Points", "Landmarks", "Init", "SourceFeatures", "TargetFeatures", "Hypothesis", "KeepSteps", "OnStep", "OnProgress"}
	elsewhere = append(elsewhere, "ZeroSolverSteps", "ZeroMassWeight") // which a typed 0 sets
	elsewhere = append(elsewhere, "Mirror", "Scale", "AutoScale", "IgnoreSource", "IgnoreTarget")
	for field, value := range reflect.ValueOf(options).Fields() {
		if value.IsZero() && !slices.Contains(elsewhere, field.Name) {
			t.Errorf("Options.%s has no parameter", field.Name)
		}
	}
}

func TestABadValueLeavesTheOptions(t *testing.T) {
	for _, p := range Parameters {
		for _, text := range []string{"many", "-3", "NaN"} {
			options := algo.Defaults(algo.Paper)
			if err := p.Set(&options, text); err == nil || !reflect.DeepEqual(options, algo.Defaults(algo.Paper)) {
				t.Errorf("%s took %q", p.Flag, text)
			}
		}
	}
}

func TestSetPresetKeepsOnlyWhatWasTuned(t *testing.T) {
	options := algo.Defaults(algo.Auto)
	options.MassWeight = math.Pi
	SetPreset(&options, algo.Paper)
	if !reflect.DeepEqual(options, algo.Options{Preset: algo.Paper, MassWeight: math.Pi}) {
		t.Errorf("got %+v", options)
	}
}

func TestClosingAMapAndChangingTitlesOrWhatIsCarriedCanBeUndone(t *testing.T) {
	s := example()
	s.CloseRun()
	s.SetTitles(Titles{Heading: "Solids"})
	s.PutOnSource(&cargo.Cargo{Kind: cargo.Values}, nil)
	changed := s.Snapshot()
	for s.CanUndo() {
		s.Undo()
	}
	if s.Run().Name != "Match 1" || s.Runs[s.View.Against.Run].Name != "other.txt" || s.Titles != (Titles{}) || s.Cargo != nil {
		t.Errorf("undone, the session is %+v", s)
	}
	for s.CanRedo() {
		s.Redo()
	}
	if !reflect.DeepEqual(s.Snapshot(), changed) {
		t.Errorf("made again, the session is %+v", s)
	}
}
