package session

import (
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/cargo"
	"kedge/meshio"
)

// replayed is the example with all that a step and a hypothesis can hold.
func replayed() *Session {
	s := example()
	run := s.Runs[0]
	alignment := &algo.Alignment{Origin: geom.Vec{X: 1e7, Z: -2}, Offsets: [][3]float32{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {0, 0, 0.5}}}
	run.Steps[0].Summary, run.Steps[0].AnchorKind, run.Steps[0].Alignment = "One key is placed.", algo.AnchorsHeld, alignment
	run.Steps[1].Fused, run.Steps[1].AnchorKind, run.Steps[1].Alignment = []bool{true, false, false, true}, algo.AnchorsTested, alignment
	loser := &run.Result.Hypotheses[1]
	loser.Reason = "It stretches more."
	loser.Landing = &algo.Step{Map: loser.Map, Summary: loser.Reason, Alignment: &algo.Alignment{Offsets: make([][3]float32, 4)}}
	s.Options.SourceFeatures, s.Options.TargetFeatures = [][]float32{{1}, {2}, {3}, {4}}, [][]float32{{1}, {2}, {3}, {4}, {5}}
	run.Options = new(s.Options)
	run.Options.Landmarks, run.Options.IgnoreSource = []algo.Landmark{{Source: 2, Target: 2}}, []int32{3}
	s.Titles = Titles{Heading: "Two solids", Shapes: [2]string{"Before", "After"}, Caption: "They match."}
	s.ShowLanding(1)
	return s
}

func TestAReplayComesBackWithItsAlignmentStillShared(t *testing.T) {
	s := reopened(t, replayed())
	if !reflect.DeepEqual(s, replayed()) {
		t.Errorf("got %+v", s)
	}
	if steps := s.Runs[0].Steps; steps[0].Alignment != steps[1].Alignment || &s.Runs[0].Options.SourceFeatures[0] != &s.Options.SourceFeatures[0] {
		t.Error("what was shared was written, or read, twice")
	}
	if shown := s.Shown(); shown.Name != "Hypothesis 1" || shown.Summary != "It stretches more." {
		t.Errorf("the step on show is %+v", shown)
	}
}

func TestAReplayOfTheWrongLengthIsRefused(t *testing.T) {
	for want, damage := range map[string]func(*Session){
		"alignment.f32 has 24 bytes, not 48": func(s *Session) { s.Runs[0].Steps[0].Alignment.Offsets = make([][3]float32, 2) },
		"has no offsets":                     func(s *Session) { s.Runs[0].Steps[0].Alignment.Offsets = nil },
		"fused.u8 has 1 bytes, not 4":        func(s *Session) { s.Runs[0].Steps[1].Fused = []bool{true} },
		"hypotheses/1/map.i32 has 4 bytes":   func(s *Session) { s.Runs[0].Result.Hypotheses[1].Landing.Map = []int32{0} },
		"hypothesis 7, which is not there":   func(s *Session) { s.View.Landing = new(7) },
	} {
		s, path := replayed(), filepath.Join(t.TempDir(), "bad.kedge")
		damage(s)
		check(t, s.Save(path))
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAHypothesisOfAnOlderFileLandsByItsRoughMap(t *testing.T) {
	s, err := Load(version1)
	check(t, err)
	if !s.ShowLanding(1) || !slices.Equal(s.Shown().Map, []int32{3, 2, 1, 0}) || !strings.Contains(s.Shown().Summary, "1.50 times") {
		t.Errorf("the step on show is %+v", s.Shown())
	}
	s.ShowRun(1)
	if s.Shown().Name != "other.txt" || s.ShowLanding(0) {
		t.Error("another tool's map shows a hypothesis")
	}
}

func TestWhatIsCarriedComesBackAndIsChecked(t *testing.T) {
	places := &cargo.Placed{Path: "a.fcsv", List: []meshio.Place{{Label: "\xe9", At: geom.Vec{X: 1}}, {}}, Vertices: []int32{1, algo.None}, Space: geom.RAS, SpaceInferred: true}
	for damage, load := range map[string]*cargo.Cargo{
		"the number 9":       {Kind: cargo.Landmarks, Path: "a.fcsv", Placed: places},
		"not a row for each": {Kind: cargo.Values, Table: &meshio.Values{Names: []string{"a", "b"}, Columns: 2, Numbers: []float64{1, 2, 3, 4, 5, 6, 7, 8}}},
		"has not 4 words":    {Kind: cargo.Labels, Table: &meshio.Values{Columns: 1, Words: []string{"arm", "", "leg", ""}}},
	} {
		s, path := example(), filepath.Join(t.TempDir(), "bad.kedge")
		s.Cargo = load
		if got := reopened(t, s).Cargo; !reflect.DeepEqual(got, load) {
			t.Errorf("got %+v, want %+v", got, load)
		}
		switch load.Kind {
		case cargo.Landmarks:
			load.Placed.Vertices[0] = 9
		case cargo.Values:
			load.Table.Numbers = load.Table.Numbers[1:]
		default:
			load.Table.Words = load.Table.Words[1:]
		}
		check(t, s.Save(path))
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), damage) {
			t.Errorf("got %v, want %q", err, damage)
		}
	}
}
