package session

import (
	"math"
	"slices"

	"kedge/algo"
)

// Swap exchanges source and target. Marks, the scale and cameras follow, and so does each finished match that has a
// reverse. Other maps, the truth and what lies on the source are dropped.
func (s *Session) Swap() {
	var kept []*Run
	shown := -1
	for i, run := range s.Runs {
		if run.canSwap() {
			kept = append(kept, run.swapped())
			if i <= s.View.At.Run || shown < 0 {
				shown = len(kept) - 1
			}
		}
	}
	s.Projection, s.Cargo = nil, nil
	s.dropMaps()
	s.Runs = kept
	s.ShowRun(shown)
	s.Shapes[Source], s.Shapes[Target] = s.Shapes[Target], s.Shapes[Source]
	s.View.Cameras[Source], s.View.Cameras[Target] = s.View.Cameras[Target], s.View.Cameras[Source]
	s.View.Ups[Source], s.View.Ups[Target] = s.View.Ups[Target], s.View.Ups[Source]
	s.Titles.Shapes[Source], s.Titles.Shapes[Target] = s.Titles.Shapes[Target], s.Titles.Shapes[Source]
	s.Options, s.undo, s.redo = s.Options.Swapped(), nil, nil
}

// SwapLosesWork reports whether [Session.Swap] would drop a map, or what lies on the source.
func (s *Session) SwapLosesWork() bool {
	return s.Projection != nil || s.Cargo != nil || slices.ContainsFunc(s.Runs, func(run *Run) bool { return !run.canSwap() })
}

func (r *Run) canSwap() bool { return r.Result != nil && r.Result.Reverse != nil }

// swapped returns the match from the other side. That has only its finished map, as the steps were told from this one.
func (r *Run) swapped() *Run {
	if r.unswapped != nil {
		return r.unswapped
	}
	result := r.Result.Swapped()
	step := algo.Step{
		Name: "Reverse", Stage: algo.StageRefine, Map: result.Map, MeanDistortion: math.NaN(),
		Summary: "This is the way back of the match that was made before the shapes were swapped.",
	}
	run := &Run{Name: r.Name, Steps: []algo.Step{step}, Result: result, Hypothesis: r.Hypothesis, Rescaled: r.Rescaled, unswapped: r}
	if r.Options != nil {
		run.Options = new(r.Options.Swapped())
	}
	return run
}
