package session

import (
	"fmt"
	"slices"

	"kedge/algo"
)

// SetLandmarks replaces the landmarks, in one step that can be undone. The slice
// must not change afterwards.
func (s *Session) SetLandmarks(landmarks []algo.Landmark) {
	marks := MarksOf(s.Options)
	marks.Landmarks = landmarks
	s.setMarks(marks)
}

// AddLandmark adds a pair, in place of any that uses either of its vertices.
func (s *Session) AddLandmark(pair algo.Landmark) {
	kept := slices.DeleteFunc(slices.Clone(s.Options.Landmarks), func(l algo.Landmark) bool {
		return l.Source == pair.Source || l.Target == pair.Target
	})
	s.SetLandmarks(append(kept, pair))
}

// MoveLandmark moves one end of the pair at an index. It refuses a vertex that another pair uses, or that is left out.
func (s *Session) MoveLandmark(index int, side Side, vertex int32) error {
	if vertex < 0 || int(vertex) >= s.Size(side) {
		return fmt.Errorf("the %s's vertices are numbered from 0 to %d", side, s.Size(side)-1)
	}
	if s.IsIgnored(side, vertex) {
		return fmt.Errorf("the %s's vertex %d is left out of the match", side, vertex)
	}
	moved := slices.Clone(s.Options.Landmarks)
	for i := range moved {
		if i != index && *LandmarkEnd(&moved[i], side) == vertex {
			return fmt.Errorf("landmark %d is at the %s's vertex %d already", i+1, side, vertex)
		}
	}
	*LandmarkEnd(&moved[index], side) = vertex
	s.SetLandmarks(moved)
	return nil
}

// LandmarkEnd returns a pair's vertex on a side.
func LandmarkEnd(pair *algo.Landmark, side Side) *int32 {
	if side == Source {
		return &pair.Source
	}
	return &pair.Target
}

// RemoveLandmark removes the pair at an index.
func (s *Session) RemoveLandmark(index int) {
	s.SetLandmarks(slices.Delete(slices.Clone(s.Options.Landmarks), index, index+1))
}
