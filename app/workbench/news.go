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

// progressInterval keeps reports of progress from crowding out the host's other work.
const progressInterval = 100 * time.Millisecond

// progressOf returns the matcher's callback for a match's progress.
func (w *Workbench) progressOf(m *match) func(algo.Stage, float64) {
	var (
		lastStage algo.Stage
		lastTime  time.Time
	)
	return func(stage algo.Stage, done float64) {
		if stage == lastStage && time.Since(lastTime) < progressInterval {
			return
		}
		lastStage, lastTime = stage, time.Now()
		w.host.Post(func() {
			m.news.progress.Stage, m.news.progress.Done = stage, done
			w.showWhenDue(m)
		})
	}
}

// stepsOf returns the matcher's callback for a match's steps. The first is shown at once.
func (w *Workbench) stepsOf(m *match) func(algo.Step) {
	return func(step algo.Step) {
		w.host.Post(func() {
			m.news.steps = append(m.news.steps, step)
			if len(m.run.Steps) == 0 {
				m.news.shown = time.Time{}
			}
			w.showWhenDue(m)
		})
	}
}

// showWhenDue ignores a match that is not the one on show: an abandoned one may still report.
func (w *Workbench) showWhenDue(m *match) {
	wait := w.NewsInterval - time.Since(m.news.shown)
	switch {
	case w.match != m:
	case wait <= 0:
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
