package workbench

import (
	"slices"

	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/app/view"
)

// Document is the open session, with the actions that change it. Each action marks it unsaved, joins the
// undo history where that makes sense, and drops what it outdates. How it is looked at is the Viewer's, and is no work.
type Document struct {
	*view.Viewer
	// Message is the latest news for the status line.
	Message string

	// edited hears of each change, and failed of each that is refused.
	edited func()
	failed func(error)
	// edits counts the changes, and saved is the count at the last save.
	edits, saved int
	// fileWarnings are about the landmarks that were last read, or the shape that was last written.
	fileWarnings []string
	// typos holds the parameters whose fields are not valid, by flag.
	typos map[string]typo
}

// edit is the one way by which the session changes.
func (d *Document) edit(change func()) {
	change()
	d.edits++
	d.edited()
}

// tryEdit is edit for a change that may be refused, which then changes nothing. undone says what was not done.
func (d *Document) tryEdit(undone string, change func() error) bool {
	if err := change(); err != nil {
		d.failed(&ActionError{undone, err})
		return false
	}
	d.Edited()
	return true
}

// Edited notes a change that the caller made to the Session itself. The actions need no such call.
func (d *Document) Edited() { d.edit(func() {}) }

// News returns Message.
func (d *Document) News() string { return d.Message }

// Say sets Message.
func (d *Document) Say(message string) { d.Message = message }

// HasShape reports whether either shape is open.
func (d *Document) HasShape() bool { return d.Session.Title() != "" }

// HasSource reports whether the source is open.
func (d *Document) HasSource() bool { return d.Subjects[session.Source] != nil }

// HasPair reports whether both shapes are open.
func (d *Document) HasPair() bool { return d.Session.HasPair() }

// HasMap reports whether a map is on show.
func (d *Document) HasMap() bool { return d.Session.Run() != nil }

// CanUndo reports whether there is a change to take back.
func (d *Document) CanUndo() bool { return d.Session.CanUndo() }

// CanRedo reports whether there is a change to make again.
func (d *Document) CanRedo() bool { return d.Session.CanRedo() }

// Undo takes the last change back, and a landmark's first end with it.
func (d *Document) Undo() {
	d.DropPendingEnd()
	d.edit(d.Session.Undo)
}

// Redo makes the last undone change again.
func (d *Document) Redo() {
	d.DropPendingEnd()
	d.edit(d.Session.Redo)
}

// Titles returns the user's words for a presentation and for pictures.
func (d *Document) Titles() session.Titles { return d.Session.Titles }

// SetTitles replaces them, in a step that can be undone.
func (d *Document) SetTitles(titles session.Titles) {
	if titles != d.Session.Titles {
		d.edit(func() { d.Session.SetTitles(titles) })
	}
}

// addMap shows another tool's map, in place of a run if that is still there.
func (d *Document) addMap(run, replaced *session.Run) {
	d.edit(func() {
		if i := slices.Index(d.Session.Runs, replaced); i >= 0 {
			d.Session.Runs[i] = run
		} else {
			d.Session.AddRun(run)
		}
	})
}

func (d *Document) setTruth(truth *session.Truth) {
	d.edit(func() { d.Session.Truth, d.Session.View.Mode = truth, session.Error })
}

// CanUnload reports whether a file or a picture lies on the source.
func (d *Document) CanUnload() bool { return d.Session.Cargo != nil || d.Session.Projection != nil }

// Unload takes the file off the source or, if there is none, the projected picture, in a step that can be undone.
func (d *Document) Unload() {
	var stays *session.Projection
	if d.Session.Cargo != nil {
		stays = d.Session.Projection
	}
	d.edit(func() { d.Session.PutOnSource(nil, stays) })
}

// interpolateCargo carries as values the whole numbers that were taken for labels. Their file may be gone.
func (d *Document) interpolateCargo() {
	values := *d.Session.Cargo
	values.Kind, values.Assumed = cargo.Values, false
	d.edit(func() { d.Load(&values) })
}
