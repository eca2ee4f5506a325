package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/morphometry"
	"kedge/algo/transfer"
	"kedge/meshio"
)

// Results are a finished study's. They never change, and are safe for concurrent use.
type Results struct {
	Folder   string
	Settings Settings
	// Specimens are in the order of the atlas's fits and of the model's placements.
	Specimens []Specimen
	Atlas     *atlas.Atlas
	// Model is nil if fewer than two shapes are whole.
	Model  *morphometry.Model
	Curves morphometry.Curves
	// Groups are in the order of their table. Differences has those between the largest of them.
	Groups      []string
	Differences []Difference
	// Edits are the user's corrections, as the folder had them.
	Edits    Edits
	Warnings []string

	store store
	// given are the landmarks of the templates' files.
	given []Landmark
	// locators are on the laid meshes that have been asked for.
	locators map[int]*transfer.Locator
	mutex    sync.Mutex
}

// Specimen is one of the shapes.
type Specimen struct {
	// Name is unique, and can serve as a file's. Digest changes with the content.
	Name, Path, Digest string
	// Group may be empty.
	Group string
	// Landmarks is the file that makes it a template for those, or empty. Remarks are what is amiss with such a file.
	Landmarks string
	Remarks   []string

	// space is the convention of its coordinates, if only its landmarks have told that.
	space geom.Space
}

// Read reads the specimen's own shape.
func (s *Specimen) Read() (*geom.Shape, error) { return meshio.ReadShape(s.Path) }

func (r *Results) analyse(ctx context.Context) (err error) {
	shapes := make([]morphometry.Shape, len(r.Specimens))
	for k, fit := range r.Atlas.Fits {
		// Where any shape may lack parts, that is no reason to leave one out. Each vertex is then the mean of those that have it.
		isMember := fit.Status == atlas.Whole || fit.Status == atlas.Fragment && r.Settings.Options.Partial
		shapes[k] = morphometry.Shape{Points: fit.Points, Mirrored: fit.Mirrored, KeptOut: !isMember}
	}
	options := morphometry.Options{KeepSize: r.Settings.KeepSize}
	r.Model, err = morphometry.Build(ctx, r.Atlas.Mesh, shapes, options)
	if errors.Is(err, morphometry.ErrTooFew) || errors.Is(err, morphometry.ErrNothingShared) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("There are no statistics: %v.", err))
		return nil
	}
	if err != nil {
		return err
	}
	if r.Curves, err = r.Model.Curves(ctx); err != nil {
		return err
	}
	return r.compareGroups(ctx)
}

// Count returns how many specimens have a status.
func (r *Results) Count(status atlas.Status) (count int) {
	for k := range r.Atlas.Fits {
		if r.Atlas.Fits[k].Status == status {
			count++
		}
	}
	return count
}

// Reason returns the sentence that says why a specimen is not whole, or "".
func (r *Results) Reason(specimen int) string {
	if fit := &r.Atlas.Fits[specimen]; fit.Status != atlas.Pending {
		return fit.Reason
	}
	return "It has not been matched yet, or was with other options."
}

// BySuspicion returns the specimens, the most suspect first: those that are not whole, those whose landmarks'
// file is amiss, and then the others by how far their ways disagree.
func (r *Results) BySuspicion() []int {
	statuses := []atlas.Status{atlas.Broken, atlas.Stranger, atlas.Fragment, atlas.Pending, atlas.Whole}
	order := make([]int, len(r.Specimens))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int {
		p, q := &r.Atlas.Fits[a], &r.Atlas.Fits[b]
		return cmp.Or(
			cmp.Compare(slices.Index(statuses, p.Status), slices.Index(statuses, q.Status)),
			cmp.Compare(min(len(r.Specimens[b].Remarks), 1), min(len(r.Specimens[a].Remarks), 1)),
			cmp.Compare(q.MeanScatter, p.MeanScatter))
	})
	return order
}

// hasMesh reports whether the mesh has been laid on a specimen.
func (r *Results) hasMesh(specimen int) bool { return r.Atlas.Fits[specimen].Points != nil }

func (r *Results) locator(specimen int) *transfer.Locator {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.locators[specimen] == nil {
		r.locators[specimen] = transfer.NewLocator(r.Atlas.Laid(specimen))
	}
	return r.locators[specimen]
}

// remarkf notes something that is amiss with a specimen's landmarks.
func (r *Results) remarkf(specimen int, format string, args ...any) {
	remark := fmt.Sprintf(format, args...)
	r.Specimens[specimen].Remarks, r.Warnings = append(r.Specimens[specimen].Remarks, remark), append(r.Warnings, remark)
}
