package session

import (
	"slices"

	"kedge/algo"
)

func ignoredOf(options *algo.Options, side Side) *[]int32 {
	if side == Source {
		return &options.IgnoreSource
	}
	return &options.IgnoreTarget
}

// Ignored returns, in ascending order, the vertices of a side that are left out of the match.
func (s *Session) Ignored(side Side) []int32 { return *ignoredOf(&s.Options, side) }

// IsIgnored reports whether a vertex is left out of the match.
func (s *Session) IsIgnored(side Side, vertex int32) bool {
	_, found := slices.BinarySearch(s.Ignored(side), vertex)
	return found
}

// SetIgnored replaces the vertices of a side that are left out, in one step that can be undone. They must
// ascend, and not change afterwards. Landmarks on them go in the same step, as no match could honour those.
func (s *Session) SetIgnored(side Side, vertices []int32) {
	marks := MarksOf(s.Options)
	marks.Ignored[side] = vertices
	marks.Landmarks = slices.DeleteFunc(slices.Clone(marks.Landmarks), func(l algo.Landmark) bool {
		_, found := slices.BinarySearch(vertices, *LandmarkEnd(&l, side))
		return found
	})
	s.setMarks(marks)
}
