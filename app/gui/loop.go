package gui

import (
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
)

// loop brings work to Fyne's goroutine, the only one that may touch widgets.
type loop struct {
	// refresh is what Changed leads to.
	refresh func()
	queued  bool
	closed  atomic.Bool
	dozer   dozer
}

// Post implements workbench.Host.
func (l *loop) Post(f func()) {
	if l.closed.Load() {
		return
	}
	fyne.Do(func() {
		if !l.closed.Load() {
			f()
		}
	})
	l.dozer.wake()
}

// Changed implements workbench.Host. Many changes in a row cost one pass over the widgets.
func (l *loop) Changed() {
	if l.queued {
		return
	}
	l.queued = true
	l.Post(func() {
		l.queued = false
		l.refresh()
	})
}

// after posts f once some time has passed.
func (l *loop) after(delay time.Duration, f func()) *time.Timer {
	return time.AfterFunc(delay, func() { l.Post(f) })
}
