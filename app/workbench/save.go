package workbench

import (
	"errors"
	"fmt"
	"path/filepath"
)

// Unsaved reports whether closing would lose work. Two shapes alone can be opened
// again, and a data set keeps its own for as long as that can be written.
func (w *Workbench) Unsaved() bool {
	if w.walk != nil {
		return w.walk.store.Err() != nil
	}
	return w.edits != w.saved && (w.Session.HasWork() || w.Path != "")
}

// AtStake says in a sentence what is unsaved.
func (w *Workbench) AtStake() string {
	if w.walk != nil {
		return fmt.Sprintf("The work on the data set %s could not be written: %v. Saving keeps the pair on show.", w.walk.Name(), w.walk.store.Err())
	}
	return "The maps and marks of " + w.Session.Title() + " are not saved."
}

// Replacing runs something that closes what is open, once the user has said what becomes of
// unsaved work. Files are read first, so that a bad one is refused without that question.
func (w *Workbench) Replacing(proceed func()) {
	if w.walk != nil {
		w.keepPair()
		_ = w.walk.store.Flush() // Unsaved tells how that went
	}
	if w.Unsaved() {
		w.host.AskToSave(proceed)
	} else {
		proceed()
	}
}

// Quitting runs something that ends the program: once all files are written, and the user has said what
// becomes of unsaved work. If a file cannot be written the user is told, and the program goes on.
func (w *Workbench) Quitting(proceed func()) {
	w.leavingAtlas(func() {
		w.files.whenWritten(func() { w.Replacing(func() { w.files.whenWritten(proceed) }) })
	})
}

func (w *Workbench) keepForRecovery() {
	w.keepPair()
	switch {
	case w.recovery == nil:
	case w.Unsaved() && w.HasShape():
		w.recovery.Keep(w.Session.Snapshot())
	default:
		w.recovery.Keep(nil)
	}
}

// Close finishes the files that were asked for, stops all other work and remembers the settings.
// Unsaved work stays to be offered again unless the user chose to discard it.
func (w *Workbench) Close(discard bool) error {
	w.closeDataSet(discard)
	w.abandonMatch()
	w.closeAtlas()
	unwritten := w.files.finishWriting()
	w.stop()
	if discard {
		w.saved = w.edits
	}
	w.keepForRecovery()
	if w.recovery != nil {
		w.recovery.Close()
	}
	return errors.Join(unwritten, w.Settings.Save())
}

// Save writes the session to a .kedge file, and calls then if that worked.
func (w *Workbench) Save(path string, then func()) {
	w.files.write(task{"Saving " + filepath.Base(path), "The session was not saved"}, func() work {
		open, snapshot, edits := w.Subjects, w.Session.Snapshot(), w.edits
		return func() (func(), error) {
			return func() {
				w.Message = "Saved " + filepath.Base(path)
				if w.Subjects == open {
					w.Path, w.saved = path, edits
				}
				w.Settings.remember(path)
				w.keepForRecovery()
				then()
			}, snapshot.Save(path)
		}
	})
}
