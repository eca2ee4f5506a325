package session

import (
	"slices"

	"kedge/algo"
)

// Marks are the options that the user puts on one pair's vertices. Their changes can be undone, so their slices never change.
type Marks struct {
	Landmarks []algo.Landmark
	// Ignored is indexed by Side.
	Ignored [2][]int32
}

// MarksOf returns the marks among some options.
func MarksOf(options algo.Options) Marks {
	return Marks{options.Landmarks, [2][]int32{options.IgnoreSource, options.IgnoreTarget}}
}

// On returns the options with these marks in place of their own.
func (m Marks) On(options algo.Options) algo.Options {
	options.Landmarks, options.IgnoreSource, options.IgnoreTarget = m.Landmarks, m.Ignored[Source], m.Ignored[Target]
	return options
}

// IsEmpty reports whether nothing is marked.
func (m Marks) IsEmpty() bool { return m.equal(Marks{}) }

func (m Marks) equal(other Marks) bool {
	return slices.Equal(m.Landmarks, other.Landmarks) && slices.EqualFunc(m.Ignored[:], other.Ignored[:], slices.Equal)
}

func (s *Session) setMarks(marks Marks) {
	if old := MarksOf(s.Options); !marks.equal(old) {
		s.undo, s.redo = append(s.undo, old), nil
		s.Options = marks.On(s.Options)
	}
}

// CanUndo reports whether there is a change of the marks to take back.
func (s *Session) CanUndo() bool { return len(s.undo) > 0 }

// CanRedo reports whether there is a change of the marks to make again.
func (s *Session) CanRedo() bool { return len(s.redo) > 0 }

// Undo takes back the last change of the marks, if there is one.
func (s *Session) Undo() { s.travel(&s.undo, &s.redo) }

// Redo makes the last undone change again, if there is one.
func (s *Session) Redo() { s.travel(&s.redo, &s.undo) }

func (s *Session) travel(from, to *[]Marks) {
	if last := len(*from) - 1; last >= 0 {
		*to = append(*to, MarksOf(s.Options))
		s.Options, *from = (*from)[last].On(s.Options), (*from)[:last]
	}
}
