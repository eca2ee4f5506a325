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
	if !marks.equal(MarksOf(s.Options)) {
		s.apply(toMarks(marks))
	}
}

func toMarks(marks Marks) change {
	return func(s *Session) change {
		old := MarksOf(s.Options)
		s.Options = marks.On(s.Options)
		return toMarks(old)
	}
}
