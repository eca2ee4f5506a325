package session

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
)

// mirroredExample uses the fields that the first release did not write.
func mirroredExample() *Session {
	s := example()
	s.Options.Mirror, s.Options.Scale, s.Options.AutoScale, s.Options.KeepClutter = algo.MirrorAuto, 0.001, true, true
	s.Options.IgnoreSource, s.Options.IgnoreTarget = []int32{3}, []int32{0, 3}
	run := s.Runs[0]
	run.Rescaled, run.Result.Cause, run.Result.Mirrored, run.Result.Scale = true, algo.CauseSymmetry, true, 0.00125
	return s
}

func TestMirrorScaleAndIgnoredVerticesAreKept(t *testing.T) {
	if loaded := reopened(t, mirroredExample()); !reflect.DeepEqual(loaded, mirroredExample()) {
		t.Errorf("got %+v", loaded)
	}
	s := mirroredExample()
	s.Runs[0].Result.Cause = "from a later version"
	if result := reopened(t, s).Runs[0].Result; result.Cause != "" || !result.Doubtful {
		t.Errorf("an unknown cause opens as %q, doubtful %v", result.Cause, result.Doubtful)
	}
}

func TestBadMirrorScaleAndIgnoredVerticesAreRefused(t *testing.T) {
	for cause, spoil := range map[string]func(*Session){
		"target/ignored.i32 holds the number 5": func(s *Session) { s.Options.IgnoreTarget = []int32{5} },
		`unknown mirror "twice"`:                func(s *Session) { s.Options.Mirror = "twice" },
		"the scale is -2":                       func(s *Session) { s.Options.Scale = -2 },
		"a map has the scale -1":                func(s *Session) { s.Runs[0].Result.Scale = -1 },
	} {
		s, path := mirroredExample(), t.TempDir()+"/bad.kedge"
		spoil(s)
		check(t, s.Save(path))
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestLeavingOutSharesTheHistoryOfLandmarks(t *testing.T) {
	s := example()
	s.AddLandmark(algo.Landmark{Source: 2, Target: 1})
	s.SetIgnored(Target, []int32{3, 4})
	if !s.IsIgnored(Target, 4) || s.IsIgnored(Source, 3) || !slices.Equal(s.Options.Landmarks, []algo.Landmark{{Source: 2, Target: 1}}) {
		t.Fatalf("after leaving out: %+v", MarksOf(s.Options))
	}
	if err := s.MoveLandmark(0, Target, 3); err == nil {
		t.Error("a landmark moved to a vertex that is left out")
	}
	s.Undo()
	if s.Ignored(Target) != nil || len(s.Options.Landmarks) != 2 {
		t.Fatalf("after undoing: %+v", MarksOf(s.Options))
	}
	s.Undo()
	s.Redo()
	s.Redo()
	if len(s.Ignored(Target)) != 2 || len(s.Options.Landmarks) != 1 || s.CanRedo() {
		t.Errorf("after redoing: %+v", MarksOf(s.Options))
	}
}

func TestIgnoredVerticesFollowTheirShape(t *testing.T) {
	s := mirroredExample()
	s.Swap()
	if !slices.Equal(s.Ignored(Source), []int32{0, 3}) || !slices.Equal(s.Ignored(Target), []int32{3}) || s.Options.Scale != 1000 {
		t.Errorf("after a swap: %+v, scale %g", MarksOf(s.Options), s.Options.Scale)
	}
	s.SetShape(Source, s.Shapes[Target])
	if s.Ignored(Source) != nil || len(s.Ignored(Target)) != 1 {
		t.Errorf("with another source: %+v", MarksOf(s.Options))
	}
}

func TestScaleIsTypedAsAutoOrANumber(t *testing.T) {
	var options algo.Options
	for _, text := range []string{"auto", "0.001", ""} {
		if err := SetScale(&options, text); err != nil || ScaleText(options) != text || !options.Partial {
			t.Errorf("%q: %v, and it reads %q", text, err, ScaleText(options))
		}
	}
	for _, text := range []string{"0", "-1", "NaN", "Inf", "1,5", "1e99"} {
		options = algo.Options{}
		if err := SetScale(&options, text); err == nil || options.Partial {
			t.Errorf("%q was taken", text)
		}
	}
}
