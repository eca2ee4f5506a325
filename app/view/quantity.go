package view

import (
	"slices"

	"kedge/app/session"
	"kedge/render/scene"
)

// A quantity is a thing that is drawn on the shapes: one of the views. Each viewer has one of
// each kind, which keeps what it has worked out.
type quantity interface {
	// unavailable says why there is nothing to show, or returns "".
	unavailable() string
	// paint returns the colours and their legend. It returns the same paint until they change.
	paint() *paint
	// decorate adds to a frame what is more than colour.
	decorate(frame *scene.Frame, scale float32)
	// vertexRows and stepRows are the inspector's rows for a source vertex, and for those in a mask or all for nil.
	// They are asked of each quantity that is available, whether it is on show or not.
	vertexRows(s int32) []Figure
	stepRows(mask []bool) []Figure
}

// plain is embedded by a quantity that has no decoration or no rows.
type plain struct{}

func (plain) decorate(*scene.Frame, float32) {}
func (plain) vertexRows(int32) []Figure      { return nil }
func (plain) stepRows([]bool) []Figure       { return nil }

// kind describes a view.
type kind struct {
	mode       session.Mode
	name, help string
	// span is the usual range of a view that shows a number through a colour map.
	span session.Range
	make func(*Viewer) quantity
}

// kinds lists the views in the order of their rows in the inspector, the most telling first.
func kinds() [11]kind {
	return [...]kind{
		{session.Difference, "Compare", "how far this map is from another", session.Range{High: 10}, newDifferenceView},
		{session.Error, "Error", "how far this map is from the truth", session.Range{High: 10}, newErrorView},
		{session.Confidence, "Confidence", "how sure Kedge is of each place", session.Range{High: 1}, newConfidenceView},
		{session.Folds, "Folds", "where triangles land face down or crushed, and where the map has seams", session.Range{}, newFoldsView},
		{session.Coverage, "Coverage", "how many source vertices land on each target vertex", session.Range{}, newCoverageView},
		{session.Anchors, "Anchors", "what this step fixed, dropped or took over", session.Range{}, newAnchorsView},
		{session.Distortion, "Distortion", "where the map stretches or tears", session.Range{High: 1.5}, newDistortionView},
		{session.Overlay, "Overlay", "the source as it lies on the target at this step", session.Range{High: 50}, newOverlayView},
		{session.Colours, "Colours", "equal colours correspond", session.Range{}, newColoursView},
		{session.Checker, "Checker", "squares show slips that are too small for colours", session.Range{}, newCheckerView},
		{session.OwnColours, "Own colours", "the source's texture, values or labels, carried across", session.Range{}, newOwnView},
	}
}

func kindOf(mode session.Mode) kind {
	for _, k := range kinds() {
		if k.mode == mode {
			return k
		}
	}
	return kind{}
}

// Group is a set of views that answer one question.
type Group struct {
	Name, Question string
	Modes          []session.Mode
}

// Groups holds each mode once.
var Groups = []Group{
	{"Map", "What goes where?", []session.Mode{session.Colours, session.Checker, session.OwnColours}},
	{"Replay", "How did the match come about?", []session.Mode{session.Overlay, session.Anchors}},
	{"Quality", "How good is the map?", []session.Mode{session.Distortion, session.Folds, session.Confidence, session.Error, session.Coverage, session.Difference}},
}

// ModeName returns a mode's name for display.
func ModeName(mode session.Mode) string { return kindOf(mode).name }

// ModeHelp returns a clause that says what a mode shows.
func ModeHelp(mode session.Mode) string { return kindOf(mode).help }

// IsScalar reports whether a mode shows a number through a colour map.
func IsScalar(mode session.Mode) bool { return kindOf(mode).span != session.Range{} }

// rows gathers the rows that have a value from all views that are available.
func (v *Viewer) rows(of func(quantity) []Figure) (rows []Figure) {
	for _, k := range kinds() {
		if q := v.quantities[k.mode]; q.unavailable() == "" {
			rows = append(rows, of(q)...)
		}
	}
	return slices.DeleteFunc(rows, func(f Figure) bool { return f.Value == noValue })
}

const noMap = "there is no map yet"
