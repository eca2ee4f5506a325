package algo

import (
	"context"
	"errors"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/morph"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Surface is a shape with all that has been derived from it. Each quantity is computed when it
// is first needed and then kept, so a Surface makes later matches of the shape quicker. It is
// safe for concurrent use. Its methods use the shape's own vertex numbers and units; a vertex
// that repair set aside answers as the nearest one that was kept.
type Surface struct {
	shape *geom.Shape
	// usual is for the default options, other for the last ones that differed, and cut for the last
	// with vertices left out: such a match needs the whole shape too.
	usual, other, cut preparation
	derived           pipeline.Derived
	morphNodes        work.Cache[struct{}, *morph.Nodes]
}

// NewSurface checks a shape, which must not be changed afterwards.
func NewSurface(shape *geom.Shape) (*Surface, error) {
	if err := shape.Validate(); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(shape.Points, geom.Vec.IsFinite) {
		return nil, errors.New("no point of the shape has finite coordinates")
	}
	if size := shape.Diagonal(); size > 1e60 || size > 0 && size < 1e-60 {
		return nil, errors.New("the shape's size is outside 1e-60 to 1e60, so its areas cannot be computed")
	}
	return &Surface{shape: shape}, nil
}

// Shape returns the shape as it was given.
func (s *Surface) Shape() *geom.Shape { return s.shape }

// Clutter marks the vertices that a match sets aside as no part of the object: stray points, a table, an
// inner wall. Treat it as read-only.
func (s *Surface) Clutter() []bool { return s.ownSifted().Aside }

// Area returns the area; for a cloud, that of its local meshes.
func (s *Surface) Area() float64 {
	own := s.own()
	return own.Area * own.Frame.Unit * own.Frame.Unit
}

// perVertex spreads values from a prepared surface to the shape's vertices; those that are not finite get missing.
func perVertex[T any](s *surface.Surface, missing T, value func(inner int32) T) []T {
	out := make([]T, len(s.Inner))
	for v, inner := range s.Inner {
		out[v] = missing
		if inner >= 0 {
			out[v] = value(inner)
		}
	}
	return out
}

// Normals returns an outward unit normal for each vertex, estimated if the shape is a cloud.
func (s *Surface) Normals() []geom.Vec {
	own := s.own()
	normals := perVertex(own, geom.Vec{}, func(v int32) geom.Vec { return own.Frame.Axes.ApplyTransposed(own.Normals[v]) })
	if len(own.Floating) == 0 && (own.IsCloud || !slices.Contains(own.Aside, true)) {
		return normals
	}
	asWound := surface.VertexNormals(s.shape.Points, s.shape.Triangles)
	for v, isAside := range own.Aside {
		if isAside {
			normals[v] = asWound[v]
		}
	}
	for _, v := range own.Floating {
		normals[v] = asWound[v]
	}
	return normals
}

// Spacing returns the typical distance from each vertex to its neighbours.
func (s *Surface) Spacing() []float64 {
	own := s.own()
	return perVertex(own, 0, func(v int32) float64 {
		lengths, sum := own.Graph.Length[own.Graph.Start[v]:own.Graph.Start[v+1]], 0.0
		for _, length := range lengths {
			sum += float64(length) / float64(len(lengths))
		}
		// A stray point's only edge is as long as it is far away.
		return min(sum, 3*max(own.Spacing(v), 0.3/math.Sqrt(float64(own.Len())))) * own.Frame.Unit
	})
}

// VertexAreas returns the share of Area that each vertex stands for: 0 if repair set it aside.
func (s *Surface) VertexAreas() []float64 {
	own := s.own()
	areas := make([]float64, len(own.Inner))
	for inner, v := range own.FileVertex {
		areas[v] = own.Mass[inner] * own.Frame.Unit * own.Frame.Unit
	}
	return areas
}

// Distances returns each vertex's distance from one, along edges. Separate pieces count as joined
// where they come closest; only a point that is not finite is at +Inf.
func (s *Surface) Distances(from int32) []float64 {
	own := s.own()
	if own.Inner[from] < 0 {
		return linalg.Filled(len(own.Inner), math.Inf(1))
	}
	distance := geodesic.NewSearch(own.Graph).All(own.Inner[from])
	return perVertex(own, math.Inf(1), func(v int32) float64 { return float64(distance[v]) * own.Frame.Unit })
}

// PairDistances returns the distance from each vertex of from to the one at the same place in to,
// or NaN where either is None. Pairs that are close cost little.
func (s *Surface) PairDistances(from, to []int32) []float64 {
	own, distances := s.own(), make([]float64, len(from))
	work.EachWith(context.Background(), len(from), 64, func() func(int) {
		search := geodesic.NewSearch(own.Graph)
		return func(k int) {
			switch {
			case from[k] < 0 || to[k] < 0:
				distances[k] = math.NaN()
			case own.Inner[from[k]] < 0 || own.Inner[to[k]] < 0:
				distances[k] = math.Inf(1)
			default:
				distances[k] = float64(search.Between(own.Inner[from[k]], own.Inner[to[k]])) * own.Frame.Unit
			}
		}
	})
	return distances
}

// Walk goes along the surface from a vertex to the point that is nearest to a goal. Unlike a search
// in space, it does not end on another limb or on the far side of a thin wall.
func (s *Surface) Walk(from int32, goal geom.Vec) SurfacePoint {
	own := s.own()
	point := SurfacePoint{None, [3]int32{from, from, from}, [3]float32{1}}
	if from == None || own.Inner[from] < 0 {
		return SurfacePoint{None, [3]int32{None, None, None}, [3]float32{}}
	}
	goal = own.Frame.FromFile(goal)
	triangle, weights := own.Project(own.Descend(own.Inner[from], goal), goal)
	if triangle >= 0 {
		point = surfacePoint(own, s.shape, triangle, weights)
	}
	return point
}

// Ball returns, in ascending order, the vertices within a distance of one.
func (s *Surface) Ball(centre int32, radius float64) (vertices []int32) {
	own := s.own()
	if own.Inner[centre] < 0 {
		return nil
	}
	inside := make([]bool, own.Len())
	for _, v := range geodesic.NewSearch(own.Graph).Ball(own.Inner[centre], float32(radius/own.Frame.Unit), nil) {
		inside[v] = true
	}
	for v, inner := range own.Inner {
		if inner >= 0 && inside[inner] {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// Diameter returns the longest distance along edges, as found from the shape's eight extremities.
func (s *Surface) Diameter() float64 {
	own := s.own()
	search, longest := geodesic.NewSearch(own.Graph), float32(0)
	for _, tip := range geodesic.Farthest(context.Background(), own.Graph, 0, 9)[0].Vertices {
		longest = max(longest, slices.Max(search.All(tip)))
	}
	return float64(longest) * own.Frame.Unit
}
