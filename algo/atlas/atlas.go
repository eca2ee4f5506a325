// Package atlas brings a whole collection of shapes into correspondence, by laying one mesh on each.
//
// [Build] chooses a central template, and a core of up to a dozen shapes that span the collection. It matches each
// shape to three others that have the mesh already, so that the mesh reaches it by three ways. Any two ways close a
// cycle of maps, and one that disagrees with the rest is replaced by a way through a further shape. The core is solved
// together and gives a mean, which is then fitted to every shape. A shape outside the core depends on the core alone,
// so it can be added later, or be fitted by another process.
//
// [Atlas.Carry] takes landmarks to every shape, and package morphometry has the statistics of the laid meshes.
package atlas

import (
	"context"
	"errors"
	"fmt"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// Specimen is one shape of a collection.
type Specimen struct {
	// Name is for messages.
	Name string
	// Key must change with the shape, as a digest of its file does. It is needed only with a [Store].
	Key string
	// Load may be called several times, since only a few shapes are kept in memory. An error makes the specimen [Broken].
	Load func() (*geom.Shape, error)
}

// Specimens returns those for shapes that are in memory, named by their numbers from 1.
func Specimens(shapes ...*geom.Shape) []Specimen {
	specimens := make([]Specimen, len(shapes))
	for k, shape := range shapes {
		specimens[k] = Specimen{Name: fmt.Sprint("shape ", k+1), Load: func() (*geom.Shape, error) { return shape, nil }}
	}
	return specimens
}

// Atlas is one mesh, laid on each specimen.
type Atlas struct {
	// Template is the specimen whose mesh that is. Core lists those that were solved together, the template first.
	Template int
	Core     []int
	// Mesh is the template's shape.
	Mesh *geom.Shape
	// Fits has an entry for each specimen.
	Fits []Fit
	// Matches counts those that this call made, and did not find in the store.
	Matches int
}

// Status says what a specimen has turned out to be.
type Status string

// The statuses. Only a [Whole] specimen belongs in a mean.
const (
	Whole Status = "whole"
	// Fragment lacks parts of the others.
	Fragment Status = "fragment"
	// Stranger does not seem to be of the others' kind. The mesh is laid on it all the same, to show why.
	Stranger Status = "stranger"
	// Broken could not be read or matched.
	Broken Status = "broken"
	// Pending is left to another shard.
	Pending Status = "pending"
)

// Fit is the mesh on one specimen. Its slices run over the mesh's vertices, and are nil if it is broken or pending.
type Fit struct {
	Status Status
	// Reason is a sentence that says why it is not whole.
	Reason string
	// Key changes with all that the fit depends on.
	Key string
	// Points are in the specimen's own coordinates, and NaN where it lacks a part.
	Points []geom.Vec
	// Mirrored says that the specimen is of the other hand than the template. The mesh's triangles then face inward.
	Mirrored bool
	// Size is the root of the specimen's area or, for a fragment, of the area that it would have if it were whole.
	Size float64
	// Confidence is the mean of that of the matches which led here. Scatter is the root mean square distance between
	// their ways and their consensus, over Size.
	Confidence, Scatter []float32
	// Ways lists the matches that were made for the specimen.
	Ways []Way
	Figures
}

// Figures are a fit's means over the area.
type Figures struct {
	MeanConfidence, MeanScatter float64
	// Strain is the mean size of the logarithm of the factor by which an edge of the core's mean is stretched.
	Strain float64
	// Missing is the share of the mean's area that has no counterpart.
	Missing float64
}

// Way is a match that has brought the mesh from another specimen.
type Way struct {
	// Via is that specimen's name.
	Via string
	// Confidence is the match's own.
	Confidence float64
	// Gap is the mean distance from the consensus, over the specimen's size.
	Gap float64
	// IsRejected says that the other ways disagree with it, so that it does not count.
	IsRejected bool
}

// Build makes the atlas of at least two specimens. One that is broken does not stop it. If ctx is cancelled it soon returns ctx.Err().
// The result does not depend on the specimens' names or, unless they are a sequence, on their order.
func Build(ctx context.Context, specimens []Specimen, options Options) (_ *Atlas, err error) {
	defer work.Catch(&err)
	if err := options.validate(len(specimens)); err != nil {
		return nil, err
	}
	b := newBuilder(specimens, options)
	for _, step := range []func(context.Context) error{b.survey, b.plan, b.solveCore, b.fitOthers} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	atlas := &Atlas{Template: b.core[0].index, Mesh: b.mesh.Shape(), Matches: int(b.matches.Load())}
	for _, m := range b.core {
		atlas.Core = append(atlas.Core, m.index)
	}
	for _, m := range b.members {
		atlas.Fits = append(atlas.Fits, b.named(m.fit))
	}
	return atlas, nil
}

// ErrNoCore is Build's answer under Options.Gather if no shard has finished the core.
var ErrNoCore = errors.New("no run with these shapes and options has finished the atlas's core")

// Matcher is [algo.MatchSurfaces], or what stands in for it.
type Matcher func(ctx context.Context, source, target *algo.Surface, options algo.Options) (*algo.Result, error)
