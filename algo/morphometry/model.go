// Package morphometry has the statistics of shapes that share one mesh, such as those of an atlas: generalised
// Procrustes analysis, principal components, the curves that judge a shape model, and the difference between two groups.
//
// Each vertex counts by its share of the area, so that a finely meshed part has no more say than a coarse one.
// The distance between two aligned shapes is the weighted root mean square of that between their vertices. With
// [Options.EqualWeights] and size removed, it is the partial Procrustes distance between configurations of unit centroid size.
//
// Distances, scores and variances have no unit if size is removed. Positions, and all that is given for each
// vertex, are in the shapes' units, on a shape of their mean size.
package morphometry

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Shape is the mesh as it lies on one specimen.
type Shape struct {
	// Points are NaN where the specimen lacks a part. They are nil if the mesh has not reached it, and it then takes no part.
	Points []geom.Vec
	// Mirrored says that it is of the other hand than the mesh. It is reflected before it is aligned.
	Mirrored bool
	// KeptOut says that it is to be placed in the model, but to have no say in it.
	KeptOut bool
}

// Options are those of [Build]. The zero value removes size, and weighs vertices by area.
type Options struct {
	// KeepSize aligns the shapes without scaling them.
	KeepSize bool
	// EqualWeights counts each vertex once, as programs for landmarks do. A point cloud is always treated so.
	EqualWeights bool
}

// Model is a mean shape and its modes. It refers to the shapes' points, which must not change. It is safe for concurrent use.
type Model struct {
	Options Options
	// Mean has the mesh's triangles, hand, position and orientation. Each vertex is the mean of the members that have it, or NaN.
	Mean *geom.Shape
	// Members lists the shapes that make the mean.
	Members []int
	// Placements has an entry for each shape.
	Placements []Placement
	// Variances are those of the members' scores on each mode, largest first. Shapes that are all alike have no modes.
	Variances []float64
	// Variation is for each vertex the standard deviation of its position, or NaN if fewer than two members have it.
	Variation []float64
	// Weights add up to 1. They are 0 for a vertex that some member lacks, which then has no say in the alignment or the scores.
	Weights []float64
	// Shared is the share of the surface that all members have.
	Shared float64
	// Unit is the length, in the shapes' units, of a distance of 1: the members' mean Radius or, if size is kept, 1.
	Unit float64

	shapes  []Shape
	motions []linalg.Motion
	modes   [][]geom.Vec
}

// Placement is a shape's place in the model. What cannot be measured on it is NaN.
type Placement struct {
	// InMean says that it is one of the members.
	InMean bool
	// CentroidSize is the root of the summed squared distances of the vertices from their centroid, with no weights.
	// Radius is the weighted root mean square of such distances, which does not depend on how fine the mesh is; it is
	// the size that is removed. Both are over the vertices that all members have, and NaN if this shape lacks any of those.
	CentroidSize, Radius float64
	// Distance is that from the mean, over what the shape has.
	Distance float64
	// Scores has an entry for each mode. It is nil for a shape that lacks a part, since that part would have to be guessed.
	Scores []float64
}

// Build's answers if there is nothing to compare.
var (
	ErrTooFew        = errors.New("a mean and its modes need at least two whole shapes")
	ErrNothingShared = errors.New("the shapes have no part of the surface in common")
)

var nowhere = geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}

// Build aligns shapes that have the vertices of a mesh, and finds their mean and modes. But for rounding, no distance or
// score depends on the shapes' order or poses. It takes time in proportion to the vertices and to the square of the
// shapes' number, and makes no copy of the shapes.
func Build(ctx context.Context, mesh *geom.Shape, shapes []Shape, options Options) (_ *Model, err error) {
	defer work.Catch(&err)
	if mesh == nil {
		return nil, errors.New("there is no mesh")
	}
	if err := mesh.Validate(); err != nil {
		return nil, err
	}
	m := &Model{Options: options, shapes: slices.Clone(shapes), motions: make([]linalg.Motion, len(shapes))}
	for k, shape := range shapes {
		if shape.Points != nil && len(shape.Points) != len(mesh.Points) {
			return nil, fmt.Errorf("shape %d has %d vertices, but the mesh has %d", k+1, len(shape.Points), len(mesh.Points))
		}
		isMember := shape.Points != nil && !shape.KeptOut
		if isMember {
			m.Members = append(m.Members, k)
		}
		m.Placements = append(m.Placements, Placement{InMean: isMember, CentroidSize: math.NaN(), Radius: math.NaN(), Distance: math.NaN()})
	}
	if len(m.Members) < 2 {
		return nil, ErrTooFew
	}
	if err := m.weigh(ctx, mesh); err != nil {
		return nil, err
	}
	if err := m.superimpose(ctx, mesh); err != nil {
		return nil, err
	}
	m.measureVariation(ctx)
	if err := m.decompose(ctx); err != nil {
		return nil, err
	}
	for k, shape := range shapes {
		if shape.Points != nil && shape.KeptOut {
			m.place(ctx, k)
		}
	}
	return m, nil
}

// Aligned returns a shape's points as they lie on the mean, or nil if it has too few to be aligned.
func (m *Model) Aligned(shape int) []geom.Vec {
	if math.IsNaN(m.Placements[shape].Distance) {
		return nil
	}
	points := make([]geom.Vec, len(m.Weights))
	for v, p := range m.shapes[shape].Points {
		points[v] = m.Align(shape, p)
	}
	return points
}

// Align takes a place in a shape's own coordinates to the mean's. It returns NaN if the shape could not be aligned.
func (m *Model) Align(shape int, place geom.Vec) geom.Vec {
	if math.IsNaN(m.Placements[shape].Distance) || !place.IsFinite() {
		return nowhere
	}
	return m.motions[shape].Apply(place)
}

// residual returns the way from the mean to a shape at a vertex. It is zero, with false, if either lacks the vertex.
func (m *Model) residual(shape, v int) (geom.Vec, bool) {
	r := m.motions[shape].Apply(m.shapes[shape].Points[v]).Sub(m.Mean.Points[v])
	if !r.IsFinite() {
		return geom.Vec{}, false
	}
	return r, true
}

// vertexGrain is the number of vertices whose residuals, for all shapes, fit in the cache.
const vertexGrain = 128

func (m *Model) measureVariation(ctx context.Context) {
	m.Variation = make([]float64, len(m.Weights))
	work.Each(ctx, len(m.Weights), vertexGrain, func(v int) {
		squares, count := 0.0, 0
		for _, k := range m.Members {
			if r, ok := m.residual(k, v); ok {
				squares, count = squares+r.Dot(r), count+1
			}
		}
		if m.Variation[v] = math.NaN(); count > 1 {
			m.Variation[v] = math.Sqrt(squares / float64(count-1))
		}
	})
}
