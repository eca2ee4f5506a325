package session

import (
	"math"
	"path/filepath"
	"reflect"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
)

func TestCompareStartsAgainstTheFinishedMatch(t *testing.T) {
	s := New()
	s.AddRun(&Run{Steps: make([]algo.Step, 3), Result: &algo.Result{}})
	s.View.At.Step = 0
	if got := s.Reference(); got != (StepRef{0, 2}) {
		t.Errorf("the seed is compared with %v", got)
	}
	for range 2 {
		s.AddRun(&Run{Steps: make([]algo.Step, 1), Origin: &Origin{}})
	}
	if got := s.Reference(); got != (StepRef{0, 2}) {
		t.Errorf("another tool's map is compared with %v", got)
	}
	s.View.CompareWith(StepRef{})
	if got := s.Reference(); got != (StepRef{}) {
		t.Errorf("the seed was chosen, but it is %v", got)
	}
	s.RemoveRun(0)
	if got := s.Reference(); got != (StepRef{0, 0}) || s.View.AgainstChosen {
		t.Errorf("without the match it is %v", got)
	}
}

func triangleAt(path string) *Shape {
	return &Shape{Path: path, Geometry: &geom.Shape{Points: []geom.Vec{{}, {X: 1}, {Y: 1}}, Triangles: [][3]int32{{0, 1, 2}}}}
}

func TestAnUpAxisStaysWithItsShape(t *testing.T) {
	s := New()
	s.Shapes, s.View.Up = [2]*Shape{triangleAt("a"), triangleAt("b")}, "-y"
	ups := func() [2]Axis { return [2]Axis{s.View.UpOf(Source), s.View.UpOf(Target)} }
	s.SetShape(Source, triangleAt("a"))
	if ups() != [2]Axis{"-y", "-y"} {
		t.Errorf("after reloading: %v", ups())
	}
	s.SetShape(Source, triangleAt("c"))
	s.Swap()
	if ups() != [2]Axis{"-y", AutoAxis} {
		t.Errorf("after opening another source and swapping: %v", ups())
	}
}

func TestTheDisplaysSettingsAreSavedAndChecked(t *testing.T) {
	s, path := New(), filepath.Join(t.TempDir(), "s.kedge")
	s.View.Ups, s.View.PointSize, s.View.Transparency = [2]Axis{"x", ""}, 2, 0.5
	s.View.Cut, s.View.CutFrom, s.View.Orthographic, s.View.Mode = 0.25, FromTop, true, Difference
	if err := s.Save(path); err != nil {
		t.Fatal(err)
	}
	if loaded, err := Load(path); err != nil || !reflect.DeepEqual(loaded.View, s.View) {
		t.Errorf("loaded %+v, %v", loaded, err)
	}
	for i, spoil := range []func(*View){
		func(v *View) { v.Ups[Target] = "up" }, func(v *View) { v.PointSize = 99 }, func(v *View) { v.Transparency = 1 },
		func(v *View) { v.Cut = math.NaN() }, func(v *View) { v.CutFrom = "below" },
	} {
		spoilt := s.View
		spoil(&spoilt)
		if spoilt.Validate() == nil {
			t.Errorf("case %d is valid", i)
		}
	}
}
