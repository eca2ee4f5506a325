package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"kedge/algo"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/view"
)

// Progress is how far a match has come.
type Progress struct {
	Stage algo.Stage
	// Done is the share of the stage.
	Done    float64
	Started time.Time
}

// match is a run of the matcher that waits or is under way.
type match struct {
	// prepare runs in the background. It returns the shapes, and a run with no steps that has the options.
	prepare func() ([2]*view.Subject, *session.Run, error)
	// many, if it is set, runs in place of that and of the one match. It makes those of an atlas, and must be able to begin again.
	many func(ctx context.Context, tell func(func())) error
	// finished runs on the host's goroutine, unless the match is cancelled.
	finished func(*algo.Result, error)

	// thenReplay asks for the steps to be played once it has finished.
	thenReplay bool

	// run is nil until the match has been prepared, unless it is known beforehand.
	run *session.Run
	// progress is the last that was shown, and news all that has come since.
	progress Progress
	news     news
}

// matchQueue runs all matches, one at a time as each uses every core: for the pair on show, and in the background for a data set or an atlas.
type matchQueue struct {
	context context.Context
	post    func(func())
	// reported hears that a match has news.
	reported func(*match)

	waiting []*match
	// running is the attempt that is under way, or nil.
	running *attempt
}

// attempt is one start of a match. One that has been cancelled may still report, and is not heard.
type attempt struct {
	match  *match
	cancel context.CancelFunc
}

func (q *matchQueue) isRunning(m *match) bool { return q.running != nil && q.running.match == m }

// add lets a match wait for its turn.
func (q *matchQueue) add(m *match) {
	q.waiting = append(q.waiting, m)
	q.startNext()
}

// hurry runs a match now. One that it interrupts begins again after it.
func (q *matchQueue) hurry(m *match) {
	if q.isRunning(m) {
		return
	}
	q.waiting = slices.DeleteFunc(q.waiting, func(other *match) bool { return other == m })
	if q.running != nil {
		q.running.cancel()
		q.waiting, q.running = slices.Insert(q.waiting, 0, q.running.match), nil
	}
	q.start(m)
}

// cancel takes a match, which may be nil, out of the queue.
func (q *matchQueue) cancel(m *match) {
	q.waiting = slices.DeleteFunc(q.waiting, func(other *match) bool { return other == m })
	if q.isRunning(m) {
		q.running.cancel()
		q.running = nil
		q.startNext()
	}
}

func (q *matchQueue) startNext() {
	if q.running == nil && len(q.waiting) > 0 {
		next := q.waiting[0]
		q.waiting = q.waiting[1:]
		q.start(next)
	}
}

func (q *matchQueue) start(m *match) {
	ctx, cancel := context.WithCancel(q.context)
	a := &attempt{m, cancel}
	q.running, m.progress = a, Progress{Stage: algo.StagePrepare, Started: time.Now()}
	m.news = news{progress: m.progress, shown: m.progress.Started}
	// tell runs a function on the host's goroutine, if the attempt still counts by then.
	tell := func(f func()) {
		q.post(func() {
			if q.running == a {
				f()
			}
		})
	}
	go func() {
		defer cancel()
		result, err := guard.Value(func() (*algo.Result, error) { return q.work(ctx, m, tell) })
		tell(func() {
			q.running = nil
			m.finished(result, err)
			q.startNext()
		})
	}()
}

// progressInterval keeps reports of progress from crowding out the host's other work.
const progressInterval = 100 * time.Millisecond

// work runs in the background.
func (q *matchQueue) work(ctx context.Context, m *match, tell func(func())) (*algo.Result, error) {
	if m.many != nil {
		return nil, m.many(ctx, tell)
	}
	pair, run, err := m.prepare()
	if err != nil {
		return nil, err
	}
	options := *run.Options
	tell(func() { m.run = run })
	options.OnStep = func(step algo.Step) {
		tell(func() {
			m.news.steps = append(m.news.steps, step)
			q.reported(m)
		})
	}
	var (
		lastStage algo.Stage
		lastTime  time.Time
	)
	options.OnProgress = func(stage algo.Stage, done float64) {
		if stage == lastStage && time.Since(lastTime) < progressInterval {
			return
		}
		lastStage, lastTime = stage, time.Now()
		tell(func() {
			m.news.progress.Stage, m.news.progress.Done = stage, done
			q.reported(m)
		})
	}
	result, err := algo.MatchSurfaces(ctx, pair[session.Source].Surface, pair[session.Target].Surface, options)
	return result, nameShape(err, pair)
}

// nameShape puts the shape's name to an error about it.
func nameShape(err error, pair [2]*view.Subject) error {
	bad, ok := errors.AsType[*algo.ShapeError](err)
	for _, side := range session.Sides {
		if ok && bad.Role == side.String() {
			return fmt.Errorf("%s: %w", pair[side].Shape.Name, bad.Err)
		}
	}
	return err
}
