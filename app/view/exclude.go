package view

import (
	"errors"
	"slices"

	"kedge/app/session"
)

// HasRegion reports whether a region is selected.
func (v *Viewer) HasRegion() bool { return v.region != nil }

// LeaveRegionOut leaves the region out of the next match, in a step that can be undone, and clears it.
func (v *Viewer) LeaveRegionOut() error {
	if v.region == nil {
		return nil
	}
	return v.leaveOut(v.region.side, v.region.inside)
}

// LeavePieceOut does the same with each whole piece that the region touches.
func (v *Viewer) LeavePieceOut() error {
	if v.region == nil {
		return nil
	}
	return v.leaveOut(v.region.side, v.Subjects[v.region.side].piecesAt(v.region.inside))
}

func (v *Viewer) leaveOut(side session.Side, chosen []bool) error {
	mask := slices.Clone(chosen)
	for _, vertex := range v.Session.Ignored(side) {
		mask[vertex] = true
	}
	return v.SetIgnored(side, marked(mask))
}

// SetIgnored replaces what is left out of a shape, in a step that can be undone, and clears the selection.
// The vertices must ascend.
func (v *Viewer) SetIgnored(side session.Side, vertices []int32) error {
	subject := v.Subjects[side]
	for vertex := range subject.size() {
		if _, isOut := slices.BinarySearch(vertices, int32(vertex)); !isOut && subject.isDrawn(vertex) {
			v.Session.SetIgnored(side, vertices)
			v.ClearSelection()
			return nil
		}
	}
	return errors.New("that would leave out all of the " + side.String())
}

func marked(mask []bool) (vertices []int32) {
	for vertex, isMarked := range mask {
		if isMarked {
			vertices = append(vertices, int32(vertex))
		}
	}
	return vertices
}

// CanTakeRegionBack reports whether the region holds a vertex that the user left out.
func (v *Viewer) CanTakeRegionBack() bool {
	r := v.region
	return r != nil && slices.ContainsFunc(v.Session.Ignored(r.side), func(vertex int32) bool { return r.inside[vertex] })
}

// TakeRegionBack takes the region into the match again, in a step that can be undone, and clears it.
func (v *Viewer) TakeRegionBack() {
	if r := v.region; r != nil {
		v.Session.SetIgnored(r.side, slices.DeleteFunc(slices.Clone(v.Session.Ignored(r.side)), func(vertex int32) bool { return r.inside[vertex] }))
		v.ClearSelection()
	}
}

// piecesAt returns the connected pieces that hold any of the marked vertices. A cloud parts at gaps of some spacings.
func (s *Subject) piecesAt(mask []bool) []bool {
	const widestGap = 6 // radii of a splat
	body, reached := &s.body, make([]bool, len(mask))
	s.neighbours.reach(reached, marked(mask), func(from, to int32) bool {
		return !body.IsCloud() || body.Positions[from].Sub(body.Positions[to]).Len() <= widestGap*min(body.Radii[from], body.Radii[to])
	})
	return reached
}
