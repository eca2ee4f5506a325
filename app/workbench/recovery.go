package workbench

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"kedge/app/internal/guard"
	"kedge/app/session"
)

const lockExtension = ".lock"

// Recovery keeps a window's unsaved work in a file. The window holds a lock beside the
// file, which the system drops however the process ends: a file with no lock is an orphan.
type Recovery struct {
	path string
	lock *flock.Flock
	// next holds the one state that is yet to be written; nil stands for no file.
	next    chan *session.Session
	writing sync.Mutex
	written chan struct{}
	closed  bool
	// left counts the calls of Leave.
	left int
	// failed hears of a state that could not be written, on a goroutine of its own. Set it before the first Keep.
	failed func(error)
}

// NewRecovery starts keeping work in a folder, which it makes.
func NewRecovery(folder string) (*Recovery, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	path := filepath.Join(folder, fmt.Sprintf("%d-%d%s", time.Now().UnixNano(), os.Getpid(), session.Extension))
	r := &Recovery{path: path, lock: flock.New(path + lockExtension), next: make(chan *session.Session, 1), written: make(chan struct{})}
	if err := r.lock.Lock(); err != nil {
		return nil, err
	}
	go r.write()
	return r, nil
}

func (r *Recovery) write() {
	defer close(r.written)
	for s := range r.next {
		r.writing.Lock()
		if s == nil {
			remove(r.path)
		} else if err := guard.Run(func() error { return s.Save(r.path) }); err != nil {
			log.Printf("unsaved work could not be kept for recovery: %v", err)
			if r.failed != nil {
				go r.failed(err) // the host may be waiting in Close
			}
		}
		r.writing.Unlock()
	}
}

func remove(path string) {
	if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
		log.Print(err)
	}
}

// Keep writes a snapshot in the background, in place of any that still waits. nil says that nothing is unsaved.
func (r *Recovery) Keep(snapshot *session.Session) {
	if r.closed {
		return
	}
	select {
	case <-r.next:
	default:
	}
	r.next <- snapshot
}

// Adopt makes an orphan's file this window's own.
func (r *Recovery) Adopt(orphan Orphan) {
	r.writing.Lock()
	defer r.writing.Unlock()
	if err := os.Rename(orphan.Path, r.path); err != nil {
		log.Print(err)
	}
}

// Close waits for the last Keep, whose file is an orphan from then on.
func (r *Recovery) Close() {
	if r.closed {
		return
	}
	r.closed = true
	close(r.next)
	<-r.written
	if err := r.lock.Unlock(); err == nil {
		remove(r.lock.Path())
	}
}

// Orphan is unsaved work whose window is gone.
type Orphan struct {
	Path    string
	Written time.Time
}

// Discard deletes the work.
func (o Orphan) Discard() { remove(o.Path) }

// Orphans returns the work that ended windows left, newest first.
func (r *Recovery) Orphans() []Orphan {
	folder := filepath.Dir(r.path)
	entries, err := os.ReadDir(folder)
	if err != nil {
		log.Print(err)
	}
	var orphans []Orphan
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		info, err := entry.Info()
		switch {
		case err != nil:
		case session.IsFile(path) && releaseIfStale(path+lockExtension):
			orphans = append(orphans, Orphan{Path: path, Written: info.ModTime()})
		case filepath.Ext(path) == lockExtension && time.Since(info.ModTime()) > time.Minute:
			releaseIfStale(path) // a younger one may be about to be locked
		}
	}
	slices.SortFunc(orphans, func(a, b Orphan) int { return b.Written.Compare(a.Written) })
	return orphans
}

// releaseIfStale removes a lock file that no window holds, and reports whether none did.
func releaseIfStale(path string) bool {
	lock := flock.New(path)
	if free, err := lock.TryLock(); err != nil || !free {
		return false
	}
	if err := lock.Unlock(); err == nil {
		remove(path)
	}
	return true
}

// Leave writes a session, on the spot, for the next window to offer.
func (r *Recovery) Leave(s *session.Session) {
	r.left++
	path := fmt.Sprintf("%s-%d%s", strings.TrimSuffix(r.path, session.Extension), r.left, session.Extension)
	if err := s.Save(path); err != nil {
		log.Printf("unsaved work could not be kept for recovery: %v", err)
	}
}
