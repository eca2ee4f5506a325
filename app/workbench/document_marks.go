package workbench

import (
	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

// Landmarks returns the pairs that the next match honours. Treat them as read-only.
func (d *Document) Landmarks() []algo.Landmark { return d.Session.Options.Landmarks }

// SetLandmarks replaces the landmarks, in a step that can be undone.
func (d *Document) SetLandmarks(landmarks []algo.Landmark) {
	d.DropPendingEnd()
	d.edit(func() { d.Session.SetLandmarks(landmarks) })
}

// ClickLandmark takes one end of a landmark, and reports whether that made a pair.
func (d *Document) ClickLandmark(vertex view.Vertex) bool {
	if d.IsAside(vertex) {
		d.Message = "That place is left out of the match"
		return false
	}
	paired := d.Viewer.ClickLandmark(vertex)
	if paired {
		d.Edited()
	}
	return paired
}

const landmarkNotMoved = "The landmark was not moved"

// MoveLandmark moves one end of a landmark, and reports whether it could.
func (d *Document) MoveLandmark(index int, side session.Side, vertex int32) bool {
	return d.tryEdit(landmarkNotMoved, func() error { return d.Session.MoveLandmark(index, side, vertex) })
}

// EndLandmarkDrag moves the landmark that is being dragged, if one is.
func (d *Document) EndLandmarkDrag() {
	if d.Moving != nil {
		d.tryEdit(landmarkNotMoved, d.DropLandmark)
	}
}

// RemoveLandmark removes the pair at an index.
func (d *Document) RemoveLandmark(index int) { d.edit(func() { d.Session.RemoveLandmark(index) }) }

// Ignored returns the vertices of a side that are left out. Treat them as read-only.
func (d *Document) Ignored(side session.Side) []int32 { return d.Session.Ignored(side) }

// HasIgnored reports whether any vertex is left out of the match.
func (d *Document) HasIgnored() bool {
	return len(d.Ignored(session.Source))+len(d.Ignored(session.Target)) > 0
}

// IgnoreRegion leaves the brushed region out of the match.
func (d *Document) IgnoreRegion() { d.ChangeIgnored(d.LeaveRegionOut) }

// IgnorePiece leaves out each whole piece that the region touches.
func (d *Document) IgnorePiece() { d.ChangeIgnored(d.LeavePieceOut) }

// IncludeRegion takes the region into the match again.
func (d *Document) IncludeRegion() {
	d.ChangeIgnored(func() error {
		d.TakeRegionBack()
		return nil
	})
}

// IncludeAll takes all of a shape into the match again.
func (d *Document) IncludeAll(side session.Side) {
	d.ChangeIgnored(func() error { return d.SetIgnored(side, nil) })
}

// ChangeIgnored runs a change of what is left out of the match, and says what came of it.
func (d *Document) ChangeIgnored(change func() error) {
	landmarks := len(d.Landmarks())
	switch {
	case !d.tryEdit("Nothing was left out", change):
	case len(d.Landmarks()) < landmarks:
		d.Message = "The landmarks on that part were removed"
	case d.HasMap():
		d.Message = "Match again to use this"
	default:
		d.Message = ""
	}
}
