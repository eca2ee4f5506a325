package view

import "kedge/app/session"

// These let a panel read what it shows without being handed the session.

// Display returns the settings of how the session is looked at. They are no work to be saved, so they may be changed in place.
func (v *Viewer) Display() *session.View { return &v.Session.View }

// Subject returns a side's shape, or nil.
func (v *Viewer) Subject(side session.Side) *Subject { return v.Subjects[side] }

// Run returns the run on show, or nil.
func (v *Viewer) Run() *session.Run { return v.Session.Run() }

// Runs returns all maps. Treat them as read-only.
func (v *Viewer) Runs() []*session.Run { return v.Session.Runs }

// Truth returns what errors are measured against, or nil.
func (v *Viewer) Truth() *session.Truth { return v.Session.Truth }

// Reference returns the step that the Compare view measures against.
func (v *Viewer) Reference() session.StepRef { return v.Session.Reference() }

// ShowRun shows the last step of a run.
func (v *Viewer) ShowRun(index int) { v.Session.ShowRun(index) }

// ShowLanding shows where a hypothesis of the run on show lands, and reports whether that is known.
func (v *Viewer) ShowLanding(hypothesis int) bool { return v.Session.ShowLanding(hypothesis) }

// SetUp stands a shape on another axis, and frames it again.
func (v *Viewer) SetUp(side session.Side, axis session.Axis) {
	v.Session.View.SetUp(side, axis)
	v.ResetCameras()
}

// SetTransition sets Transition.
func (v *Viewer) SetTransition(share float32) { v.Transition = share }

// Pick returns the vertex in the inspector, or nil.
func (v *Viewer) Pick() *Vertex { return v.Picked }

// SetPick takes nil for none.
func (v *Viewer) SetPick(vertex *Vertex) { v.Picked = vertex }

// PendingEnd returns the first end of a landmark that waits for its second, or nil.
func (v *Viewer) PendingEnd() *Vertex { return v.Pending }

// DropPendingEnd forgets that end.
func (v *Viewer) DropPendingEnd() { v.Pending = nil }

// DragLandmark shows an end of a landmark at another vertex, until [Viewer.DropLandmark].
func (v *Viewer) DragLandmark(end LandmarkEnd) { v.Moving = &end }

// Has reports whether a vertex is one of the shapes that are open now.
func (v *Viewer) Has(vertex Vertex) bool { return int(vertex.Index) < v.Session.Size(vertex.Side) }
