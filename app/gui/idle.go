package gui

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

const (
	// dozeAfter lets Fyne's animations finish after the last event.
	dozeAfter = 1500 * time.Millisecond
	// Between two naps Fyne gets a moment for work of its own, such as a change of the system's theme.
	nap, betweenNaps = 2 * time.Second, 40 * time.Millisecond
)

// dozer stops an idle window from using the processor. Fyne polls for events 60 times a
// second; when nothing has happened for a while, this blocks its loop until something does.
type dozer struct {
	// mayDoze is asked on the main goroutine.
	mayDoze func() bool

	mu     sync.Mutex
	timer  *time.Timer
	asleep bool
	last   time.Time
}

// start must wait until Fyne runs.
func (d *dozer) start(mayDoze func() bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.mayDoze, d.timer = mayDoze, time.AfterFunc(dozeAfter, func() { fyne.Do(d.doze) })
}

// wake says that there is work for the main goroutine. It may be called from any.
func (d *dozer) wake() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.last = time.Now()
	if d.asleep {
		glfw.PostEmptyEvent()
	}
}

func (d *dozer) doze() {
	d.mu.Lock()
	if d.timer == nil {
		d.mu.Unlock()
		return
	}
	d.asleep = time.Since(d.last) >= dozeAfter && d.mayDoze()
	asleep := d.asleep
	d.mu.Unlock()

	start := time.Now()
	if asleep {
		glfw.WaitEventsTimeout(nap.Seconds()) // which hands any event to Fyne's own callbacks
	}
	next := dozeAfter
	if time.Since(start) >= nap {
		next = betweenNaps
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	d.asleep = false
	if d.timer != nil {
		d.timer.Reset(next)
	}
}

func (d *dozer) stop() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.timer != nil {
		d.timer.Stop()
	}
	d.timer, d.asleep = nil, false
}
