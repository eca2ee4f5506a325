package session

import (
	"reflect"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/cargo"
)

func withReverse() *Session {
	s, back := example(), []int32{algo.None, 1, 2, 3, 0}
	s.Runs[0].Result.Seams = [][]int32{{0, 1, 2}, {3}}
	s.Runs[0].Result.Reverse = &algo.Result{
		Map: back, Positions: metrics.AtVertices(back), Deformed: make([]geom.Vec, 5), Covered: make([]bool, 4),
		Confidence: make([]float32, 5), OverallConfidence: 0.4, Seams: [][]int32{{4, 3}},
	}
	s.Runs[1].Positions = metrics.AtVertices(s.Runs[1].Map())
	return s
}

func TestReversesSeamsPlacesAndASecondShapeAreKept(t *testing.T) {
	s := withReverse()
	s.Cargo = &cargo.Cargo{Kind: cargo.Shape, Inside: true, Path: "stem.ply", Body: s.Shapes[Source].Geometry}
	if got := reopened(t, s); !reflect.DeepEqual(got.Runs, s.Runs) || !reflect.DeepEqual(got.Cargo, s.Cargo) {
		t.Errorf("%+v and %+v", got.Runs[0].Result, got.Cargo)
	}
}

func TestSwappingTurnsAMatchRoundAndBack(t *testing.T) {
	s := withReverse()
	match := s.Runs[0]
	if !s.SwapLosesWork() {
		t.Error("the loaded map would be dropped without a word")
	}
	s.Swap()
	for _, swapped := range []*Session{s, reopened(t, s)} {
		if len(swapped.Runs) != 1 || !slices.Equal(swapped.Shown().Map, match.Result.Reverse.Map) || !slices.Equal(swapped.Run().Result.Reverse.Map, match.Map()) || swapped.SwapLosesWork() {
			t.Fatalf("after a swap: %+v", swapped.Runs)
		}
	}
	s.Swap()
	if s.Run() != match || s.Shown().Name != "Grow 1" {
		t.Errorf("after swapping back: %+v", s.Run())
	}
}
