// Package workbench is the window's behaviour without its widgets: opening, matching,
// saving and recovering, each in the background. All of its methods belong to one
// goroutine, the host's, and all that it starts reports back there.
package workbench

import (
	"context"
	"image"
	"slices"
	"sync"
	"time"

	"kedge/algo"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/view"
)

// Host is what a Workbench runs in.
type Host interface {
	// Post runs a function on the host's goroutine, soon, and may be called from any.
	Post(func())
	// Changed says that what is shown may be out of date.
	Changed()
	// Failed tells the user of something that was refused. What is open is as it was.
	Failed(error)
	// AskToSave offers to save unsaved work, and then calls proceed unless the user backs out.
	AskToSave(proceed func())
}

// Workbench is an open session and the work that is under way on it.
type Workbench struct {
	*view.Viewer
	Settings *Settings
	// Path is the session's file, if it has one.
	Path string
	// Message is the latest news for the status line.
	Message string
	// DrawThumbnail, if set, draws a pair of a data set. It is called on another goroutine.
	DrawThumbnail func(*view.Viewer) (image.Image, error)
	// NewsInterval is the least time between two showings of a match's steps and progress.
	NewsInterval time.Duration
	// PlaceLandmarks, if set, gives the user the tool for that.
	PlaceLandmarks func()

	host     Host
	recovery *Recovery
	// edits counts changes worth saving, and saved is the count at the last save.
	edits, saved int

	jobs []job
	// writing counts the files being written, which closing waits for.
	writing sync.WaitGroup
	match   *match
	walk    *Walk
	// truthHint is a truth that was found for the open pair.
	truthHint foundTruth
	// partHint is the matcher's suggestion that one shape is a part.
	partHint string
	// unitsProblem is why a match was refused that a scale would allow.
	unitsProblem string
	// typos holds the parameters whose fields are not valid, by flag.
	typos map[string]typo
	// lastOptions are those of the pair before.
	lastOptions algo.Options
	dismissed   map[string]bool
	orphans     []Orphan
	// faults are the panics that were caught in the background.
	faults []string
	// fileWarnings are about the landmarks that were last read, or the shape that was last written.
	fileWarnings []string

	context context.Context
	stop    context.CancelFunc
}

// New returns an empty workbench. Without a Recovery, unsaved work is not kept.
func New(host Host, settings *Settings, recovery *Recovery) *Workbench {
	w := &Workbench{Settings: settings, host: host, recovery: recovery}
	w.context, w.stop = context.WithCancel(context.Background())
	s := session.New()
	settings.applyTo(s)
	w.adopt(view.New(s, [2]*view.Subject{}))
	if recovery != nil {
		w.orphans = recovery.Orphans()
		recovery.failed = func(err error) { host.Post(func() { w.addFault("Unsaved work could not be kept for recovery", err) }) }
	}
	return w
}

// adopt replaces what is open.
func (w *Workbench) adopt(v *view.Viewer) {
	w.CloseDataSet()
	w.show(v)
}

// show replaces the session, within a data set or outside one.
func (w *Workbench) show(v *view.Viewer) {
	w.abandonMatch()
	if w.Viewer != nil {
		v.Look = w.Look
	}
	v.Background = w.InBackground
	w.Viewer, w.Path, w.saved = v, "", w.edits
	w.typos, w.lastOptions = map[string]typo{}, algo.Options{}
	w.pairChanged()
	w.keepForRecovery()
}

// InBackground runs work on another goroutine, and then done on the host's. If work
// panics, that becomes a notice, and done still runs.
func (w *Workbench) InBackground(work, done func()) {
	go func() {
		err := guard.Do(work)
		w.host.Post(func() {
			if err != nil {
				w.Fail(err)
			}
			done()
			w.host.Changed()
		})
	}()
}

// job is a piece of file work. start runs on the host's goroutine when the job's turn
// comes; the work that it returns runs in the background, and the finish that this returns
// runs on the host's goroutine again.
type job struct {
	label string
	start func() work
}

type work func() (finish func(), err error)

// enqueue runs jobs one at a time, so that each sees what those before it opened.
func (w *Workbench) enqueue(label string, start func() work) {
	w.jobs = append(w.jobs, job{label, start})
	if len(w.jobs) == 1 {
		w.runJob()
	}
	w.host.Changed()
}

func (w *Workbench) runJob() {
	var (
		finish func()
		err    error
	)
	work := w.jobs[0].start()
	w.InBackground(func() { finish, err = work() }, func() {
		if err != nil {
			w.Fail(err)
		} else if finish != nil {
			finish()
		}
		w.jobs = slices.Delete(w.jobs, 0, 1)
		if len(w.jobs) > 0 {
			w.runJob()
		}
	})
}

// Working names the file work under way, or is empty.
func (w *Workbench) Working() string {
	if len(w.jobs) == 0 {
		return ""
	}
	return w.jobs[0].label
}

// Edited notes a change that is worth saving: to landmarks, options or maps, not to the view.
func (w *Workbench) Edited() {
	w.edits++
	w.keepForRecovery()
	w.carryOn()
	w.host.Changed()
}

// Unsaved reports whether closing would lose work. Two shapes alone can be opened
// again, and a data set keeps its own.
func (w *Workbench) Unsaved() bool {
	s := w.Session
	return w.walk == nil && w.edits != w.saved && (len(s.Runs) > 0 || !session.MarksOf(s.Options).IsEmpty() || w.Path != "")
}

// Replacing runs something that closes what is open, once the user has said what becomes of
// unsaved work. Files are read first, so that a bad one is refused without that question.
func (w *Workbench) Replacing(proceed func()) {
	if w.Unsaved() {
		w.host.AskToSave(proceed)
	} else {
		proceed()
	}
}

func (w *Workbench) keepForRecovery() {
	w.keepPair()
	switch {
	case w.recovery == nil:
	case w.Unsaved():
		w.recovery.Keep(w.Session.Snapshot())
	default:
		w.recovery.Keep(nil)
	}
}

// Close stops all work and remembers the settings. Unsaved work stays to be offered
// again unless the user chose to discard it.
func (w *Workbench) Close(discard bool) error {
	w.CloseDataSet()
	w.abandonMatch()
	w.stop()
	w.writing.Wait()
	if discard {
		w.saved = w.edits
	}
	w.keepForRecovery()
	if w.recovery != nil {
		w.recovery.Close()
	}
	w.Settings.takeFrom(w.Session)
	return w.Settings.Save()
}

// HasShape reports whether either shape is open.
func (w *Workbench) HasShape() bool { return w.Session.Title() != "" }

// HasPair reports whether both shapes are open.
func (w *Workbench) HasPair() bool { return w.Session.HasPair() }

// HasMap reports whether a map is on show.
func (w *Workbench) HasMap() bool { return w.Step() != nil }

// Matching reports whether a match is under way.
func (w *Workbench) Matching() bool { return w.match != nil }
