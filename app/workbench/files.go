package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"kedge/app/internal/guard"
)

// job is a piece of file work. start runs on the host's goroutine when the job's turn
// comes; the work that it returns runs in the background, and the finish that this returns
// runs on the host's goroutine again.
type job struct {
	task
	start func() work
	// writes is set for a job that closing waits for.
	writes bool
	// stop, if set, lets the user give the job up. done is the share of it that is, if that is known.
	stop context.CancelFunc
	done float64
}

type work func() (finish func(), err error)

// fileQueue runs jobs one at a time, so that each sees what those before it opened.
type fileQueue struct {
	inBackground func(work, done func())
	changed      func()
	failed       func(error)

	jobs []*job
	// writing counts the job under way if it writes.
	writing sync.WaitGroup
	// then waits for all that writes to be done.
	then func()
}

func (q *fileQueue) read(t task, start func() work) { q.add(&job{task: t, start: start}) }

func (q *fileQueue) write(t task, start func() work) {
	q.add(&job{task: t, start: start, writes: true})
}

func (q *fileQueue) add(j *job) {
	q.jobs = append(q.jobs, j)
	if len(q.jobs) == 1 {
		q.runFirst()
	}
	q.changed()
}

func (q *fileQueue) runFirst() {
	var finish func()
	j, err := q.jobs[0], errInterrupted
	work := j.start()
	if j.writes {
		q.writing.Add(1)
	}
	q.inBackground(func() {
		if j.writes {
			defer q.writing.Done()
		}
		finish, err = work()
	}, func() {
		switch {
		case errors.Is(err, errInterrupted): // by a panic, which has been told
			q.then = nil
		case errors.Is(err, context.Canceled):
		case err != nil:
			q.then = nil
			q.failed(&ActionError{j.undone, err})
		case finish != nil:
			j.writes = false // so that its finish need not wait for it
			finish()
		}
		q.next(j)
	})
}

var errInterrupted = errors.New("interrupted")

// next goes on after a job, unless its finish has closed the queue.
func (q *fileQueue) next(after *job) {
	if len(q.jobs) == 0 || q.jobs[0] != after {
		return
	}
	if q.jobs = q.jobs[1:]; len(q.jobs) > 0 {
		q.runFirst()
	}
	if then := q.then; then != nil {
		q.whenWritten(then)
	}
}

// whenWritten calls then as soon as nothing is left to write, unless something fails first.
func (q *fileQueue) whenWritten(then func()) {
	q.then = then
	if !slices.ContainsFunc(q.jobs, func(j *job) bool { return j.writes }) {
		q.then = nil
		then()
	}
}

// finishWriting writes, on the spot, all that was asked for, and drops the other jobs.
func (q *fileQueue) finishWriting() error {
	q.writing.Wait()
	var failures []error
	for i, j := range q.jobs {
		if i > 0 && j.writes {
			_, err := guard.Value(j.start())
			failures = append(failures, err)
		}
	}
	q.jobs, q.then = nil, nil
	return errors.Join(failures...)
}

// Working names the file work under way, or is empty.
func (w *Workbench) Working() string {
	if len(w.files.jobs) == 0 {
		return ""
	}
	j := w.files.jobs[0]
	if j.done > 0 {
		return fmt.Sprintf("%s, %.0f%%", j.doing, 100*j.done)
	}
	return j.doing
}

// notices offer to give up a long export, and to stay if quitting waits for it.
func (q *fileQueue) notices() (notices []Notice) {
	if q.then != nil {
		notices = append(notices, Notice{Text: "Kedge will quit when its files are written.", Actions: []Action{{Label: "Stay", Do: func() { q.then = nil }}}})
	}
	if len(q.jobs) > 0 && q.jobs[0].done > 0 {
		notices = append(notices, Notice{Text: q.jobs[0].doing + ". You can go on working.", Actions: []Action{{Label: "Stop", Do: q.jobs[0].stop}}})
	}
	return notices
}
