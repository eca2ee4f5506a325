package algo

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/matching/refine"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

// innerMap converts a map between the shapes to one between the prepared surfaces.
func (r *run) innerMap(mapping []int32) []int32 {
	inner := linalg.Gather(mapping, r.source.FileVertex)
	for v, image := range inner {
		inner[v] = None
		if image >= 0 && !r.target.Aside[image] && v < r.source.FromFile() {
			inner[v] = r.target.Inner[image]
		}
	}
	return inner
}

// fileMap undoes innerMap. Landmarks hold exactly, even on vertices that repair set aside.
func (r *run) fileMap(inner []int32) []int32 {
	inner = slices.Clone(inner)
	for _, l := range r.Landmarks {
		inner[r.source.Inner[l.Source]] = r.target.Inner[l.Target]
	}
	mapping := perVertex(r.source.Surface, None, func(v int32) int32 {
		if inner[v] < 0 {
			return None
		}
		return r.target.FileVertex[inner[v]]
	})
	r.mapFloating(inner, mapping)
	blank(mapping, r.source.Aside, None)
	for _, l := range r.Landmarks {
		mapping[l.Source] = l.Target
	}
	return mapping
}

func (r *run) fileValues(inner []float32) []float32 {
	values := perVertex(r.source.Surface, float32(math.NaN()), func(v int32) float32 { return inner[v] })
	blank(values, r.source.Aside, float32(math.NaN()))
	return values
}

// blank gives one value to all vertices that are set aside.
func blank[T any](values []T, aside []bool, value T) {
	for v, isAside := range aside {
		if isAside {
			values[v] = value
		}
	}
}

// eachFloating visits the source's floating vertices, each with where it lands if it moves
// rigidly with the surface next to it. place gives a vertex's image, if it has one.
func (r *run) eachFloating(place func(inner int32) (geom.Vec, bool), visit func(v int32, landed geom.Vec)) {
	rings := geodesic.NewRings(&r.source.Graph.Pattern)
	for _, v := range r.source.Floating {
		if _, ok := place(r.source.Inner[v]); !ok {
			continue
		}
		var fit linalg.MotionFit
		for _, w := range rings.Around(3, r.source.Inner[v]) {
			if image, ok := place(w); ok {
				fit.Add(1, r.source.Points[w], image)
			}
		}
		motion := fit.Rigid()
		visit(v, motion.Apply(r.source.Frame.FromFile(r.source.file.Points[v])))
	}
}

// mapFloating matches small pieces, such as eyes and teeth, to the target's where it has one nearby.
func (r *run) mapFloating(inner, mapping []int32) {
	const nearby = 0.02
	if len(r.source.Floating) == 0 || len(r.target.Floating) == 0 {
		return
	}
	points := linalg.Gather(r.target.file.Points, r.target.Floating)
	for k, p := range points {
		points[k] = r.target.Frame.FromFile(p)
	}
	tree := spatial.NewTree(context.Background(), points)
	image := func(v int32) (geom.Vec, bool) { return r.target.Points[max(0, inner[v])], inner[v] >= 0 }
	r.eachFloating(image, func(v int32, landed geom.Vec) {
		hit := tree.Closest(landed)
		if hit.Dist2 < nearby*nearby {
			mapping[v] = r.target.Floating[hit.Index]
		}
	})
}

var nowhere = geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}

// filePlaces takes where the prepared source's vertices lie, and returns where its file's do, in the target's coordinates.
func (r *run) filePlaces(place func(inner int32) geom.Vec) []geom.Vec {
	places := perVertex(r.source.Surface, nowhere, func(v int32) geom.Vec { return r.target.Frame.ToFile(place(v)) })
	r.eachFloating(func(v int32) (geom.Vec, bool) { return place(v), true }, func(v int32, landed geom.Vec) { places[v] = r.target.Frame.ToFile(landed) })
	return places
}

// finish converts the final state to the shapes' own numbers and units.
func (r *run) finish(ctx context.Context, outcome pipeline.Outcome) {
	res := &r.result
	for _, seed := range outcome.Seeds {
		h := Hypothesis{Cost: seed.Cost, Map: r.fileMap(seed.Map), Reason: seed.Reason}
		if seed.Landing != nil {
			h.Landing = new(r.fileStep(ctx, *seed.Landing))
			h.Landing.Stage, h.Landing.MeanDistortion = StageSeed, math.NaN()
		}
		res.Hypotheses = append(res.Hypotheses, h)
	}
	r.fill(ctx, outcome.Way)
	r.judge(outcome.Final.Map, outcome.Confidence, outcome.Signs)
	if outcome.Reverse.Final.Map == nil {
		return
	}
	reverse := r.reversed()
	reverse.fill(ctx, outcome.Reverse)
	reverse.judge(outcome.Reverse.Final.Map, outcome.Reverse.Confidence, outcome.Signs)
	res.Reverse = &reverse.result
}

// fill puts a map into the result, with its confidence and what it covers if it has those.
func (r *run) fill(ctx context.Context, way pipeline.Way) {
	res, final := &r.result, way.Final
	res.Map = r.fileMap(final.Map)
	res.Deformed = r.filePlaces(func(v int32) geom.Vec { return final.Placed[v] })
	r.carryAside(final)
	r.locate(ctx, final)
	for _, seam := range final.Seams {
		res.Seams = append(res.Seams, slices.Compact(linalg.Gather(r.source.FileVertex, seam)))
	}
	if way.Covered != nil {
		res.Covered = perVertex(r.target.Surface, false, func(v int32) bool { return way.Covered[v] })
		blank(res.Covered, r.target.Aside, false)
	}
	r.locateFloating(ctx)
	if way.Confidence != nil {
		res.Confidence = make([]float32, len(res.Map))
	}
	for v, image := range res.Map {
		if image != None && res.Covered != nil {
			res.Covered[image] = true
		}
		if image != None && res.Confidence != nil {
			res.Confidence[v] = way.Confidence[r.source.Inner[v]]
		}
	}
}

// carryAside moves what is set aside with the source as a whole, so that it keeps its form.
func (r *run) carryAside(final refine.Dense) {
	if !slices.Contains(r.source.Aside, true) {
		return
	}
	var fit linalg.MotionFit
	for v, p := range r.source.Points {
		fit.Add(r.source.Mass[v], p, final.Placed[v])
	}
	motion := fit.Rigid()
	for v, isAside := range r.source.Aside {
		if isAside {
			r.result.Deformed[v] = r.target.Frame.ToFile(motion.Apply(r.source.Frame.FromFile(r.source.file.Points[v])))
		}
	}
}

// locate fills in the positions between vertices, on the target's triangles as its file has them.
func (r *run) locate(ctx context.Context, final refine.Dense) {
	res := &r.result
	res.Positions = make([]SurfacePoint, len(res.Map))
	work.Each(ctx, len(res.Map), 4096, func(v int) {
		inner, image, point := r.source.Inner[v], res.Map[v], &res.Positions[v]
		*point = SurfacePoint{None, [3]int32{image, image, image}, [3]float32{}}
		if image == None {
			return
		}
		point.Weights[0] = 1
		if final.Map[inner] < 0 || r.target.Inner[image] != r.target.Inner[r.target.FileVertex[final.Map[inner]]] {
			return
		}
		if place := final.Place(r.target.Surface, inner); place.Triangle >= 0 {
			*point = surfacePoint(r.target.Surface, r.target.file, place.Triangle, place.Weights)
		}
	})
}

// surfacePoint converts a point of a prepared surface to one on its file's triangles.
func surfacePoint(s *surface.Surface, file *geom.Shape, triangle int32, weights [3]float64) SurfacePoint {
	point := SurfacePoint{Triangle: s.FileTriangle[triangle]}
	if point.Triangle == None {
		for k, corner := range s.Triangles[triangle] {
			point.Vertices[k] = s.FileVertex[corner]
		}
	} else {
		point.Vertices = file.Triangles[point.Triangle]
		weights = s.OnFileTriangle(point.Vertices, triangle, weights)
	}
	point.Weights = [3]float32{float32(weights[0]), float32(weights[1]), float32(weights[2])}
	return point
}
