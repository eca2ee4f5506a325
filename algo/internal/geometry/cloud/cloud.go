// Package cloud gives a point cloud normals and local meshes (Lai, Liang and Zhao, 2013),
// after which the matcher treats it as it does a mesh.
package cloud

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

const (
	// mostNeighbours is where the paper's adaptive neighbourhood starts.
	mostNeighbours = 200
	// fewNeighbours is a later member of the same shrinking series.
	fewNeighbours = mostNeighbours - 30*shrinkStep
	// fewestNeighbours is the lower bound.
	fewestNeighbours = 8
)

// Method says how to build the local meshes. The zero value is the method as printed: the Delaunay
// triangles of the shrunk neighbourhood's projections on its plane.
type Method struct {
	// StartSmall starts from fewNeighbours, and widens only a neighbourhood that is a line or leaves a gap.
	StartSmall bool
	// Unshrunk builds a local mesh from the neighbours that the plane's fit started with.
	Unshrunk bool
	// Guarded takes out noise first, keeps a neighbourhood from becoming a strip, measures the
	// Delaunay condition in space, and leaves out neighbours that face the other way.
	Guarded bool
}

// Robust is the quickest method, and the surest.
var Robust = Method{StartSmall: true, Unshrunk: true, Guarded: true}

// meshing tunes the guards. Thickness is the smallest variance of a neighbourhood over the largest.
var meshing = struct {
	// reach bounds a Voronoi cell, as a share of the neighbourhood's radius. Higher spans wider gaps.
	reach float64
	// Two points whose normals' cosine is above alike are on one sheet, and below opposed on two. Below
	// wary they are on two unless the chord's cosine with the change of normal is above convex.
	alike, wary, opposed, convex float64
	// noisy is the thickness of the flattest tenth of the neighbourhoods above which noise is taken out,
	// and damping the share of the way to its plane that a point moves each time.
	noisy, damping float64
}{reach: 0.6, alike: 0.3, wary: -0.1, opposed: -0.7, convex: 0.5, noisy: 0.015, damping: 0.8}

// Mesh is the union of all local meshes. It need not be a manifold.
type Mesh struct {
	// Points are the input's, with noise across the surface taken out if there is any.
	Points  []geom.Vec
	Normals []geom.Vec
	// Triangles are wound outward. Each has a Share of a third for each corner whose local mesh has it.
	Triangles [][3]int32
	Share     []float32
	// Rim marks the points on a boundary.
	Rim []bool
}

type builder struct {
	Mesh
	tree   *spatial.Tree
	method Method
	fans   [][][2]int32
	// kept is the size of each point's shrunk neighbourhood.
	kept []int
}

// Build meshes distinct, finite points.
func Build(ctx context.Context, points []geom.Vec, method Method) Mesh {
	n := len(points)
	b := builder{tree: spatial.NewTree(ctx, points), method: method, fans: make([][][2]int32, n), kept: make([]int, n)}
	b.Mesh = Mesh{Points: points, Normals: make([]geom.Vec, n), Rim: make([]bool, n)}
	least := fewestNeighbours
	if method.Guarded && b.isNoisy() {
		b.denoise(ctx)
		least += shrinkStep
	}
	b.eachNeighbourhood(ctx, func(i int32, hits []spatial.Hit, s *scratch) bool {
		fit := adaptivePlane(b.Points, hits, least, method.Guarded)
		b.Normals[i], b.kept[i] = fit.normal, fit.count
		return b.buildFan(i, hits, s, false) && fit.width > lineRatio
	})
	isOpen := orient(ctx, b.Points, b.Normals, b.fans)
	// Now that sides are known, a sheet that faces the other way can be left out.
	b.eachNeighbourhood(ctx, func(i int32, hits []spatial.Hit, s *scratch) bool {
		return b.buildFan(i, hits, s, method.Guarded)
	})
	if method.Guarded && isOpen {
		b.dropSpans(ctx)
	}
	b.mergeFans(ctx)
	b.confirmRim(ctx, isOpen)
	return b.Mesh
}

type scratch struct {
	star       star
	hits       []spatial.Hit
	neighbours []int32
}

// eachNeighbourhood visits every point with its nearest points, and again with more of
// them if visit finds them too few.
func (b *builder) eachNeighbourhood(ctx context.Context, visit func(i int32, hits []spatial.Hit, s *scratch) (enough bool)) {
	first := mostNeighbours
	if b.method.StartSmall {
		first = fewNeighbours
	}
	work.EachWith(ctx, len(b.Points), 128, func() func(int) {
		var s scratch
		return func(i int) {
			for k := first; ; k = min(k+10*shrinkStep, mostNeighbours) {
				s.hits = b.tree.Nearest(b.Points[i], k, s.hits)
				if visit(int32(i), s.hits, &s) || k >= mostNeighbours {
					return
				}
			}
		}
	})
}

// buildFan reports whether the point's local mesh closes.
func (b *builder) buildFan(i int32, hits []spatial.Hit, s *scratch, oriented bool) bool {
	reach := meshing.reach * math.Sqrt(hits[min(len(hits), mostNeighbours/2)-1].Dist2)
	if !b.method.Unshrunk {
		hits = hits[:b.kept[i]]
	}
	s.neighbours = s.neighbours[:0]
	for _, hit := range hits {
		if hit.Dist2 > 0 && (!oriented || !b.facesAway(i, hit.Index)) {
			s.neighbours = append(s.neighbours, hit.Index)
		}
	}
	s.star.build(b.Points, i, b.Normals[i], s.neighbours, reach, b.method.Guarded)
	b.fans[i], b.Rim[i] = s.star.fan(slices.Grow(b.fans[i][:0], 8), reach)
	return !b.Rim[i]
}

// facesAway reports whether two points lie on different sheets: their normals are opposed,
// and not as they are round the edge of something thin.
func (b *builder) facesAway(i, j int32) bool {
	ni, nj := b.Normals[i], b.Normals[j]
	if ni.Dot(nj) > meshing.alike {
		return false
	}
	bend := nj.Sub(ni).Unit().Dot(b.Points[j].Sub(b.Points[i]).Unit())
	return ni.Dot(nj) < meshing.opposed || ni.Dot(nj) < meshing.wary && bend < meshing.convex
}

// isNoisy reports whether even the flattest small neighbourhoods are thick.
func (b *builder) isNoisy() bool {
	var thickness []float64
	var hits []spatial.Hit
	for i := 0; i < len(b.Points); i += len(b.Points)/500 + 1 {
		hits = b.tree.Nearest(b.Points[i], 10, hits)
		thickness = append(thickness, adaptivePlane(b.Points, hits, len(hits), true).thickness)
	}
	slices.Sort(thickness)
	return len(b.Points) > mostNeighbours && thickness[len(thickness)/10] > meshing.noisy
}

// denoise moves each point onto the plane of its neighbours, twice.
func (b *builder) denoise(ctx context.Context) {
	for range 2 {
		moved := make([]geom.Vec, len(b.Points))
		b.eachNeighbourhood(ctx, func(i int32, hits []spatial.Hit, _ *scratch) bool {
			fit := adaptivePlane(b.Points, hits[:fewNeighbours], fewNeighbours-shrinkStep, true)
			moved[i] = b.Points[i].AddScaled(meshing.damping*fit.centre.Sub(b.Points[i]).Dot(fit.normal), fit.normal)
			return true
		})
		b.Points, b.tree = moved, spatial.NewTree(ctx, moved)
	}
}

// mergeFans lists each triangle once, with its share.
func (b *builder) mergeFans(ctx context.Context) {
	var all [][3]int32
	for i, fan := range b.fans {
		for _, pair := range fan {
			t := [3]int32{int32(i), pair[0], pair[1]}
			for t[0] > min(t[1], t[2]) {
				t = [3]int32{t[1], t[2], t[0]}
			}
			all = append(all, t)
		}
	}
	byFirst := linalg.Group(ctx, len(b.Points), func(add func(row, entry int32)) {
		for k, t := range all {
			add(t[0], int32(k))
		}
	})
	for i := range int32(len(b.Points)) {
		work.Tick(ctx, i)
		row := byFirst.Row(i)
		slices.SortFunc(row, func(k, l int32) int { return cmp.Or(int(all[k][1]-all[l][1]), int(all[k][2]-all[l][2])) })
		for place, k := range row {
			if place == 0 || all[k] != all[row[place-1]] {
				b.Triangles, b.Share = append(b.Triangles, all[k]), append(b.Share, 0)
			}
			b.Share[len(b.Share)-1] += 1.0 / 3
		}
	}
}
