package cli

import (
	"testing"

	"kedge/algo"
)

func TestStepsAreFoundByOldNamesToo(t *testing.T) {
	named := func(names ...string) (steps []algo.Step) {
		for _, name := range names {
			steps = append(steps, algo.Step{Name: name})
		}
		return steps
	}
	now, old := named("Keys 1", "Seed", "Grow 1", "Complete", "Refine"), named("Guess", "SHOT", "Seed", "Grow 1", "Map")
	for name, want := range map[string][2]int{
		"guess": {0, 0}, "shot": {0, 1}, "seed": {1, 2}, "grow 1": {2, 3}, "refine": {4, -1}, "map": {4, 4}, "3": {3, 3}, "grow 9": {-1, -1},
	} {
		if got := [2]int{stepIndex(now, name), stepIndex(old, name)}; got != want {
			t.Errorf("%s is step %v, want %v", name, got, want)
		}
	}
}
