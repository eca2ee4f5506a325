package workbench

import (
	"testing"
	"time"
)

func TestHeldStepsAreShownWhenTheMatchEnds(t *testing.T) {
	h := opened(t, false)
	h.NewsInterval = time.Hour
	h.Match(0)
	most := 0
	h.until(func() bool {
		if run := h.Session.Run(); run != nil && h.Matching() {
			most = max(most, len(run.Steps))
		}
		return !h.Matching()
	})
	run := h.Session.Run()
	if most != 1 || len(run.Steps) != len(run.Result.Steps) || h.Session.View.At.Step != len(run.Steps)-1 {
		t.Errorf("%d steps were shown during the match, and %d of %d after it", most, len(run.Steps), len(run.Result.Steps))
	}
}

func TestCancelKeepsHeldSteps(t *testing.T) {
	h := opened(t, false)
	h.NewsInterval = time.Hour
	h.Match(0)
	h.until(func() bool { return len(h.match.news.steps) == 1 })
	h.Cancel()
	if steps := len(h.Session.Run().Steps); steps != 2 {
		t.Errorf("%d steps stay, want 2", steps)
	}
}
