package cli

import (
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/app/view"
)

// seekStep shows the step, or the hypothesis, that --step names.
func seekStep(v *view.Viewer, name string) error {
	run := v.Session.Run()
	if run == nil {
		return usageErrorf("--step: the session has no map")
	}
	if number, isHypothesis := strings.CutPrefix(strings.ToLower(name), "hypothesis "); isHypothesis {
		if index, err := strconv.Atoi(number); err != nil || !v.Session.ShowLanding(index) {
			return usageErrorf("--step %s: the map has no such hypothesis", name)
		}
		return nil
	}
	index := stepIndex(run.Steps, name)
	if last := len(run.Steps) - 1; index < 0 || index > last {
		return usageErrorf("--step %s: the steps run from 0 (%s) to %d (%s)", name, run.Steps[0].Name, last, run.Steps[last].Name)
	}
	v.Seek(index)
	return nil
}

// stepIndex finds a step by its number or its name, or returns -1. The names that only older matches have stand for the nearest step.
func stepIndex(steps []algo.Step, name string) int {
	if index, err := strconv.Atoi(name); err == nil {
		return index
	}
	if index := slices.IndexFunc(steps, func(s algo.Step) bool { return strings.EqualFold(s.Name, name) }); index >= 0 {
		return index
	}
	switch strings.ToLower(name) {
	case "guess", "shot":
		return 0
	case "map":
		return len(steps) - 1
	}
	return -1
}
