package workbench

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/study"
	"kedge/app/study/exhibit"
)

// corrections is the history of an atlas's edits.
type corrections struct {
	undone, done []correction
	// isDragging is set while the last step is a drag that goes on.
	isDragging bool
}

// correction is a step of that history: the edits on its far side, and where it was made.
type correction struct {
	edits study.Edits
	// digest is the specimen's, or empty for the mean.
	digest, key string
}

func (a *Atlas) here() correction {
	c := correction{edits: a.Landmarks.Edits}
	if a.Show == exhibit.Shape {
		c.digest = a.Specimens[a.Current].Digest
	}
	if a.HasSelection() {
		c.key = a.Landmarks.List[a.Selected].Key
	}
	return c
}

// edit is the one way in which the landmarks change. It selects the landmark with some key.
func (a *Atlas) edit(edits study.Edits, key string) {
	if !a.isDragging {
		step := a.here()
		step.key = key
		a.done, a.undone = append(a.done, step), nil
	}
	a.show(edits, key)
}

func (a *Atlas) show(edits study.Edits, key string) {
	a.Landmarks, a.HidesLandmarks, a.Message = a.Results.Landmarks(edits), false, ""
	a.Selected = slices.IndexFunc(a.Landmarks.List, func(l study.Landmark) bool { return l.Key == key })
	a.bench.host.Changed()
}

// commit makes an edit that is complete in itself.
func (a *Atlas) commit(edits study.Edits, key string) {
	a.EndDrag()
	a.edit(edits, key)
	a.save()
}

// CanUndo reports whether there is an edit to take back.
func (a *Atlas) CanUndo() bool { return len(a.done) > 0 }

// CanRedo reports whether there is one to make again.
func (a *Atlas) CanRedo() bool { return len(a.undone) > 0 }

// Undo takes the last edit back, and shows where it was.
func (a *Atlas) Undo() { a.travel(&a.done, &a.undone) }

// Redo makes it again.
func (a *Atlas) Redo() { a.travel(&a.undone, &a.done) }

func (a *Atlas) travel(from, to *[]correction) {
	if a.EndDrag(); len(*from) == 0 {
		return
	}
	step := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, correction{a.Landmarks.Edits, step.digest, step.key})
	if k := slices.IndexFunc(a.Specimens, func(s study.Specimen) bool { return s.Digest == step.digest }); k >= 0 {
		a.Show, a.Current = exhibit.Shape, k
	}
	a.show(step.edits, step.key)
	a.save()
}

// HasSelection reports whether a landmark is selected.
func (a *Atlas) HasSelection() bool { return a.Selected != exhibit.None }

// selectedMark returns the selected landmark's on the shape that is shown alone, or nil.
func (a *Atlas) selectedMark() *study.Mark {
	if !a.HasSelection() || a.Show != exhibit.Shape {
		return nil
	}
	return &a.Landmarks.On[a.Current][a.Selected]
}

// IsMissing reports whether the shape on show lacks the selected landmark.
func (a *Atlas) IsMissing() bool {
	mark := a.selectedMark()
	return mark != nil && !mark.At.IsFinite()
}

// DragLandmark moves one on the shape on show. On the mean that moves it on all shapes, which only an added one allows.
// All moves up to EndDrag are one step of the history.
func (a *Atlas) DragLandmark(index int, to exhibit.Hit) {
	switch landmark, edits := a.Landmarks.List[index], a.Landmarks.Edits; {
	case to.Specimen != exhibit.None:
		a.edit(edits.Corrected(landmark.Key, &a.Specimens[to.Specimen], to.At), landmark.Key)
	case landmark.IsAdded:
		a.edit(edits.Placed(landmark.Key, a.Spots(to.Point)), landmark.Key)
	default:
		a.Selected, a.Message = index, "This landmark comes from the templates' files: correct it on a shape"
		return
	}
	a.isDragging = true
}

// EndDrag saves the landmark that was dragged, if there is one.
func (a *Atlas) EndDrag() {
	if a.isDragging {
		a.isDragging = false
		a.save()
	}
}

// PlaceLandmark adds one, which appears on all shapes. If the selected landmark is missing on the shape on show, it places that instead.
func (a *Atlas) PlaceLandmark(at exhibit.Hit) {
	if a.IsMissing() {
		a.DragLandmark(a.Selected, at)
		a.EndDrag()
		return
	}
	if at.Point.Vertices[0] == algo.None {
		a.Message = "The atlas's mesh does not reach that place"
		return
	}
	label := ""
	for n := len(a.Landmarks.List) + 1; label == "" || a.hasLabel(label); n++ {
		label = fmt.Sprint("landmark ", n)
	}
	edits, key := a.Landmarks.Edits.Added(label)
	a.commit(edits.Placed(key, a.Spots(at.Point)), key)
}

func (a *Atlas) hasLabel(label string) bool {
	return slices.ContainsFunc(a.Landmarks.List, func(l study.Landmark) bool { return l.Label == label })
}

// RenameLandmark gives the selected one another label in all exports.
func (a *Atlas) RenameLandmark(label string) error {
	label = strings.TrimSpace(label)
	switch {
	case !a.HasSelection() || label == a.Landmarks.List[a.Selected].Label:
	case label == "" || a.hasLabel(label):
		return fmt.Errorf("each landmark needs a name of its own, and %q is none", label)
	default:
		key := a.Landmarks.List[a.Selected].Key
		a.commit(a.Landmarks.Edits.Renamed(key, label), key)
	}
	return nil
}

// CanAccept reports whether the selected landmark has been carried to the shape on show.
func (a *Atlas) CanAccept() bool {
	mark := a.selectedMark()
	return mark != nil && mark.Origin == study.FromConsensus && mark.At.IsFinite()
}

// Accept keeps the selected landmark where it is on the shape on show, as if it had been dragged there.
func (a *Atlas) Accept() {
	if a.CanAccept() {
		key := a.Landmarks.List[a.Selected].Key
		a.commit(a.Landmarks.Edits.Corrected(key, &a.Specimens[a.Current], a.Places()[a.Selected]), key)
	}
}

// IsCorrected reports whether the selected landmark has a correction on the shape on show.
func (a *Atlas) IsCorrected() bool {
	mark := a.selectedMark()
	return mark != nil && mark.Origin == study.FromUser
}

// Uncorrect takes that correction back.
func (a *Atlas) Uncorrect() {
	if a.IsCorrected() {
		key := a.Landmarks.List[a.Selected].Key
		a.commit(a.Landmarks.Edits.Corrected(key, &a.Specimens[a.Current], geom.Vec{X: math.NaN()}), key)
	}
}

// CanRemove reports whether the selected landmark was added, and so has no file that would bring it back.
func (a *Atlas) CanRemove() bool { return a.HasSelection() && a.Landmarks.List[a.Selected].IsAdded }

// RemoveLandmark deletes the selected one from all shapes.
func (a *Atlas) RemoveLandmark() {
	if a.CanRemove() {
		key := a.Landmarks.List[a.Selected].Key
		a.commit(a.Landmarks.Edits.Without(key), key)
	}
}

// GoToDoubtful shows the next doubtful landmark, or says that there is none.
func (a *Atlas) GoToDoubtful() {
	if a.EndDrag(); !a.NextDoubtful() {
		a.Message = "No landmark is in doubt"
	}
}

// LoadLandmarks takes a file's for the current shape, as corrections. Those that the atlas lacks are added to it.
// A file that is another specimen's is refused.
func (a *Atlas) LoadLandmarks(path string) {
	results, k := a.Results, a.Current
	a.bench.files.read(task{"Reading " + filepath.Base(path), "The landmarks were not loaded"}, func() work {
		return func() (func(), error) {
			placed, err := results.ReadLandmarks(k, path)
			if err != nil {
				return nil, err
			}
			return func() {
				if a.Results != results { // built again meanwhile
					return
				}
				edits, remarks, err := results.WithFile(a.Landmarks, k, placed)
				if err != nil {
					a.bench.Fail(&ActionError{"The landmarks were not loaded", err})
					return
				}
				a.Show, a.Current = exhibit.Shape, k
				a.commit(edits, "")
				a.remark(remarks...)
			}, nil
		}
	})
}
