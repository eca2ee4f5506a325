package workbench

import (
	"time"

	"kedge/algo"
)

// news is what a match has reported and the user has not been shown. Each showing costs a
// picture, and where the processor draws those, it does so at the match's expense.
type news struct {
	steps    []algo.Step
	progress Progress
	// shown is when the last was shown, and timer is set while the next showing is due.
	shown time.Time
	timer *time.Timer
}

// showWhenDue shows the first step at once. The news of a match in the background piles up, until the user turns to its pair.
func (w *Workbench) showWhenDue(m *match) {
	wait := w.NewsInterval - time.Since(m.news.shown)
	switch {
	case w.match != m:
	case wait <= 0, len(m.news.steps) > 0 && len(m.run.Steps) == 0:
		w.takeNews(m)
		w.host.Changed()
	case m.news.timer == nil:
		m.news.timer = time.AfterFunc(wait, func() {
			w.host.Post(func() {
				m.news.timer = nil
				w.showWhenDue(m)
			})
		})
	}
}

func (w *Workbench) takeNews(m *match) {
	for _, step := range m.news.steps {
		w.addStep(m.run, step)
	}
	m.progress, m.news.steps, m.news.shown = m.news.progress, nil, time.Now()
}
