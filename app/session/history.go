package session

import (
	"slices"

	"kedge/app/cargo"
)

// A change alters a session, and returns the change that takes that back.
type change func(*Session) change

// apply makes a change in one step that can be undone.
func (s *Session) apply(c change) { s.undo, s.redo = append(s.undo, c(s)), nil }

// CanUndo reports whether there is a change to take back.
func (s *Session) CanUndo() bool { return len(s.undo) > 0 }

// CanRedo reports whether there is a change to make again.
func (s *Session) CanRedo() bool { return len(s.redo) > 0 }

// Undo takes back the last change, if there is one: to the marks, the titles or what lies on the source, or the closing of a map.
func (s *Session) Undo() { s.travel(&s.undo, &s.redo) }

// Redo makes the last undone change again, if there is one.
func (s *Session) Redo() { s.travel(&s.redo, &s.undo) }

func (s *Session) travel(from, to *[]change) {
	if last := len(*from) - 1; last >= 0 {
		*to, *from = append(*to, (*from)[last](s)), (*from)[:last]
	}
}

// SetTitles replaces the titles, in one step that can be undone.
func (s *Session) SetTitles(titles Titles) {
	if titles != s.Titles {
		s.apply(toTitles(titles))
	}
}

func toTitles(titles Titles) change {
	return func(s *Session) change {
		old := s.Titles
		s.Titles = titles
		return toTitles(old)
	}
}

// PutOnSource replaces what lies on the source, in one step that can be undone. Either may be nil.
func (s *Session) PutOnSource(load *cargo.Cargo, projection *Projection) {
	s.apply(toLoad(load, projection))
}

func toLoad(load *cargo.Cargo, projection *Projection) change {
	return func(s *Session) change {
		back := toLoad(s.Cargo, s.Projection)
		s.Cargo, s.Projection = load, projection
		return back
	}
}

// CloseRun removes the run on show, in one step that can be undone. There must be one.
func (s *Session) CloseRun() { s.apply(closing(s.Run())) }

func closing(run *Run) change {
	return func(s *Session) change {
		index := slices.Index(s.Runs, run)
		if index < 0 { // newer matches have pushed it out
			return reopening(run, 0)
		}
		s.RemoveRun(index)
		return reopening(run, index)
	}
}

func reopening(run *Run, index int) change {
	return func(s *Session) change {
		at := min(index, len(s.Runs))
		if against := &s.View.Against; s.View.AgainstChosen && against.Run >= at {
			against.Run++
		}
		s.Runs = slices.Insert(slices.Clone(s.Runs), at, run)
		s.ShowRun(at)
		return closing(run)
	}
}
