// Package workbench is the window's behaviour without its widgets: opening, matching,
// saving and recovering, each in the background. All of its methods belong to one
// goroutine, the host's, and all that it starts reports back there.
package workbench

import (
	"context"
	"image"
	"time"

	"kedge/algo"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/render/scene"
)

// Host is what a Workbench runs in.
type Host interface {
	// Post runs a function on the host's goroutine, soon, and may be called from any.
	Post(func())
	// Changed says that what is shown may be out of date.
	Changed()
	// Failed tells the user of something that was refused. What is open is as it was. It is mostly an [ActionError].
	Failed(error)
	// AskToSave offers to save unsaved work, and then calls proceed unless the user backs out.
	AskToSave(proceed func())
}

// Workbench is the open document and the work that is under way on it.
type Workbench struct {
	*Document
	importer
	exporter
	Settings *Settings
	// Path is the session's file, if it has one.
	Path string
	// DrawThumbnail, if set, draws a pair of a data set. It is called on another goroutine.
	DrawThumbnail func(*view.Viewer) (image.Image, error)
	// NewsInterval is the least time between two showings of a match's steps and progress.
	NewsInterval time.Duration
	// PlaceLandmarks, if set, gives the user the tool for that.
	PlaceLandmarks func()
	// Replay, if set, plays the steps of the run on show. A sample's match is over too soon to be followed.
	Replay func()
	// ShowsAtlas is set while the atlas is in front of the pair, which stays open.
	ShowsAtlas bool
	// DrawFrame, if set, draws the pictures of an atlas's report. It is called on another goroutine.
	DrawFrame func(*scene.Frame) (*image.RGBA, error)
	// AskForAtlas, if set, lets the user settle a study before it is built. ConfirmLoss asks before work is given up.
	AskForAtlas func(*study.Study)
	ConfirmLoss func(words string, proceed func())

	host     Host
	recovery *Recovery
	files    *fileQueue
	matches  matchQueue
	// match is the one whose steps join the session, or nil.
	match *match
	walk  *Walk
	atlas *Atlas
	// partHint is the matcher's suggestion that one shape is a part.
	partHint string
	// unitsProblem is why a match was refused that a scale would allow.
	unitsProblem string
	// lastOptions are those of the pair before.
	lastOptions algo.Options
	dismissed   map[string]bool
	orphans     []Orphan
	// faults are the panics that were caught in the background.
	faults []string

	context context.Context
	stop    context.CancelFunc
}

// New returns an empty workbench. Without a Recovery, unsaved work is not kept.
func New(host Host, settings *Settings, recovery *Recovery) *Workbench {
	w := &Workbench{Settings: settings, host: host, recovery: recovery}
	w.Document = &Document{edited: w.documentEdited, failed: host.Failed}
	w.context, w.stop = context.WithCancel(context.Background())
	w.files = &fileQueue{inBackground: w.InBackground, changed: host.Changed, failed: w.Fail}
	w.importer = importer{Document: w.Document, files: w.files, mapped: w.rememberPair}
	w.exporter = exporter{Document: w.Document, host: host, files: w.files, context: w.context}
	w.matches = matchQueue{context: w.context, post: host.Post, reported: w.showWhenDue}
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
	w.ShowsAtlas = false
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

func (w *Workbench) documentEdited() {
	w.keepForRecovery()
	w.carryOn()
	w.host.Changed()
}

// Preferences returns the settings, which may be changed in place.
func (w *Workbench) Preferences() *Settings { return w.Settings }
