package dataset

import (
	"io"
	"sync"

	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/meshio"
)

// content is what a file is to hold: a session, or else what write writes.
type content struct {
	session   *session.Session
	write     func(io.Writer) error
	isPicture bool
	// err is set once writing has failed. The content then stays in memory.
	err error
}

func (c *content) saveAs(path string) error {
	if c.session != nil {
		return c.session.Save(path)
	}
	return meshio.WriteFile(path, c.write)
}

// writer writes files one at a time in the background, and of each only the newest content.
type writer struct {
	failed func(error)

	mu      sync.Mutex
	waiting map[string]*content
	// idle is closed when the goroutine that writes has ended, and nil while there is none.
	idle chan struct{}
}

func (w *writer) put(path string, c *content) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.waiting[path] = c
	w.start()
}

// start needs the lock.
func (w *writer) start() {
	if w.idle == nil {
		w.idle = make(chan struct{})
		go w.drain()
	}
}

// peek returns what is yet to be written to a file, or nil.
func (w *writer) peek(path string) *content {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.waiting[path]
}

// next returns a file to write, or nil when the goroutine is to end. Sessions and pictures go first, as records speak of them.
func (w *writer) next() (path string, c *content) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for name, waiting := range w.waiting {
		if waiting.err == nil && (c == nil || waiting.session != nil || waiting.isPicture) {
			path, c = name, waiting
		}
	}
	if c == nil {
		close(w.idle)
		w.idle = nil
	}
	return path, c
}

func (w *writer) drain() {
	for path, c := w.next(); c != nil; path, c = w.next() {
		err := guard.Run(func() error { return c.saveAs(path) })
		w.mu.Lock()
		c.err = err
		if err == nil && w.waiting[path] == c {
			delete(w.waiting, path)
		}
		w.mu.Unlock()
		if err != nil {
			go w.failed(err) // whoever hears may be waiting in flush
		}
	}
}

// flush tries what failed again, waits, and returns an error if anything is still unwritten.
func (w *writer) flush() error {
	w.mu.Lock()
	for _, c := range w.waiting {
		c.err = nil
	}
	w.start()
	idle := w.idle
	w.mu.Unlock()
	<-idle
	return w.failure()
}

func (w *writer) failedSessions() map[string]*session.Session {
	w.mu.Lock()
	defer w.mu.Unlock()
	sessions := map[string]*session.Session{}
	for path, c := range w.waiting {
		if c.err != nil && c.session != nil {
			sessions[path] = c.session
		}
	}
	return sessions
}

// failure returns the error of a file that is still unwritten. A picture can be drawn again, and is no loss.
func (w *writer) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, c := range w.waiting {
		if c.err != nil && !c.isPicture {
			return c.err
		}
	}
	return nil
}
