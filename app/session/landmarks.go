package session

import (
	"fmt"
	"slices"

	"kedge/algo"
)

// SetLandmarks replaces the landmarks, in one step that can be undone. The slice
// must not change afterwards.
func (s *Session) SetLandmarks(landmarks []algo.Landmark) {
	if slices.Equal(landmarks, s.Options.Landmarks) {
		return
	}
	s.undo, s.redo = append(s.undo, s.Options.Landmarks), nil
	s.Options.Landmarks = landmarks
}

// AddLandmark adds a pair, in place of any that uses either of its vertices.
func (s *Session) AddLandmark(pair algo.Landmark) {
	kept := slices.DeleteFunc(slices.Clone(s.Options.Landmarks), func(l algo.Landmark) bool {
		return l.Source == pair.Source || l.Target == pair.Target
	})
	s.SetLandmarks(append(kept, pair))
}

// MoveLandmark moves one end of the pair at an index. It refuses a vertex that another pair uses.
func (s *Session) MoveLandmark(index int, side Side, vertex int32) error {
	if vertex < 0 || int(vertex) >= s.Size(side) {
		return fmt.Errorf("the %s's vertices are numbered from 0 to %d", side, s.Size(side)-1)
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

// CanUndo reports whether there is a change of the landmarks to take back.
func (s *Session) CanUndo() bool { return len(s.undo) > 0 }

// CanRedo reports whether there is a change of the landmarks to make again.
func (s *Session) CanRedo() bool { return len(s.redo) > 0 }

// Undo takes back the last change of the landmarks, if there is one.
func (s *Session) Undo() { s.travel(&s.undo, &s.redo) }

// Redo makes the last undone change again, if there is one.
func (s *Session) Redo() { s.travel(&s.redo, &s.undo) }

func (s *Session) travel(from, to *[][]algo.Landmark) {
	if last := len(*from) - 1; last >= 0 {
		*to = append(*to, s.Options.Landmarks)
		s.Options.Landmarks, *from = (*from)[last], (*from)[:last]
	}
}
