package transfer

import (
	"context"
	"errors"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// Texture carries a texture of the source to the target's triangles, and leaves bare those
// that have a corner with no counterpart. Both shapes must be meshes.
//
// A triangle that comes from within one chart takes coordinates in the source's own picture,
// and so loses no detail. One that comes from across a seam has no such coordinates, and
// would be smeared with all that lies between the charts: it is resampled into a cell of its own.
// So is one that comes from where the source has only vertex colours, unless there are over 131,072.
func (m *Map) Texture(ctx context.Context, texture *geom.Texture) (carried *geom.Texture, err error) {
	defer work.Catch(&err)
	if m.source.IsCloud() || m.target.IsCloud() {
		return nil, errors.New("a texture needs triangles on both shapes")
	}
	if err := texture.Validate(len(m.source.Triangles)); err != nil {
		return nil, err
	}
	c := &textureCarrier{inverse: m.inverse(), texture: texture, charts: chartsOf(m.source, texture)}
	c.measure()
	count := len(m.target.Triangles)
	carried = &geom.Texture{Materials: slices.Clone(texture.Materials), MaterialOf: make([]int32, count), UVs: make([][3]geom.UV, count)}
	straddles := make([]bool, count)
	work.Each(ctx, count, 256, func(t int) {
		carried.MaterialOf[t], carried.UVs[t], straddles[t] = c.coordinates(m.target.Triangles[t])
	})
	var cells, coloured []cell
	for t, is := range straddles {
		if is {
			cells = append(cells, cell{triangle: int32(t)})
		} else if carried.MaterialOf[t] == geom.NoMaterial && len(m.source.Colors) > 0 && c.hasOrigin(m.target.Triangles[t]) {
			coloured = append(coloured, cell{triangle: int32(t)})
		}
	}
	if len(coloured)*smallestCell*smallestCell <= 2*mostPixels {
		cells = append(cells, coloured...)
	}
	if len(cells) > 0 {
		c.resample(ctx, cells, carried)
	}
	return carried, nil
}

type textureCarrier struct {
	*inverse
	texture *geom.Texture
	// charts numbers the pieces of the source within which coordinates are continuous, by triangle.
	charts []int32
	// density is the texture's pixels to a length on the target, and edge the mean laid triangle's longest.
	density, edge float64
}

// chartsOf joins the triangles that have a corner in common, with the same coordinates in the same material.
func chartsOf(shape *geom.Shape, texture *geom.Texture) []int32 {
	type corner struct {
		vertex, material int32
		uv               geom.UV
	}
	charts := make([]int32, len(shape.Triangles))
	root := func(t int32) int32 {
		for charts[t] != t {
			charts[t] = charts[charts[t]]
			t = charts[t]
		}
		return t
	}
	number, firsts := welded(shape.Points), make(map[corner]int32, len(shape.Points))
	for t, vertices := range shape.Triangles {
		charts[t] = int32(t)
		for k, v := range vertices {
			key := corner{number[v], texture.MaterialOf[t], texture.UVs[t][k]}
			if first, seen := firsts[key]; seen {
				charts[root(int32(t))] = root(first)
			} else {
				firsts[key] = int32(t)
			}
		}
	}
	for t := range charts {
		charts[t] = root(int32(t))
	}
	return charts
}

// pictureOf returns the picture of a source triangle, or nil.
func (c *textureCarrier) pictureOf(triangle int32) *geom.Picture {
	if m := c.texture.MaterialOf[triangle]; m != geom.NoMaterial {
		return c.texture.Materials[m].Picture
	}
	return nil
}

// inPixels returns coordinates as a point of their picture.
func inPixels(uv geom.UV, picture *geom.Picture) geom.Vec {
	size := picture.Pixels.Rect.Size()
	return geom.Vec{X: float64(uv[0]) * float64(size.X), Y: float64(uv[1]) * float64(size.Y)}
}

func (c *textureCarrier) measure() {
	area := func(p [3]geom.Vec) float64 { return p[1].Sub(p[0]).Cross(p[2].Sub(p[0])).Len() }
	var pixels, surface, edges, count float64
	for _, e := range c.tree.elements {
		if int(e.id) >= len(c.source.Triangles) {
			continue
		}
		edges, count = edges+longestEdge(e.corners), count+1
		if picture := c.pictureOf(e.id); picture != nil {
			uv := c.texture.UVs[e.id]
			if covered := area([3]geom.Vec{inPixels(uv[0], picture), inPixels(uv[1], picture), inPixels(uv[2], picture)}); covered*0 == 0 {
				pixels, surface = pixels+covered, surface+area(e.corners)
			}
		}
	}
	const leastAcross = 512 // pixels along the diagonal, for the borders between plain colours
	c.edge, c.density = edges/max(count, 1), leastAcross/c.size
	if surface > 0 {
		c.density = max(c.density, math.Sqrt(pixels/surface))
	}
}

func (c *textureCarrier) hasOrigin(vertices [3]int32) bool {
	return !slices.ContainsFunc(vertices[:], func(v int32) bool { return c.origins[v].Triangle == algo.None })
}

// coordinates returns a target triangle's place in the source's texture, or reports that it has none.
func (c *textureCarrier) coordinates(vertices [3]int32) (material int32, uvs [3]geom.UV, straddles bool) {
	if !c.hasOrigin(vertices) {
		return geom.NoMaterial, uvs, false
	}
	var triangles [3]int32
	for k, v := range vertices {
		triangles[k] = c.origins[v].Triangle
		uvs[k] = c.texture.UVAt(triangles[k], c.origins[v].Weights)
	}
	material = c.texture.MaterialOf[triangles[0]]
	picture := c.pictureOf(triangles[0])
	belongs := func(t int32) bool {
		return t != algo.None && c.texture.MaterialOf[t] == material && (picture == nil || c.charts[t] == c.charts[triangles[0]])
	}
	if !belongs(triangles[1]) || !belongs(triangles[2]) {
		return geom.NoMaterial, uvs, true
	}
	if triangles[0] == triangles[1] && triangles[1] == triangles[2] {
		return material, uvs, false
	}
	// The corners do not show a slit in a chart, nor an island between them: points inside do.
	var pixels [3]geom.Vec
	if picture != nil {
		pixels = [3]geom.Vec{inPixels(uvs[0], picture), inPixels(uvs[1], picture), inPixels(uvs[2], picture)}
	}
	corners := cornersOf(c.target.Points, vertices)
	const leastSlip, slipShare = 1.5, 0.1
	slip := max(leastSlip, slipShare*min(longestEdge(pixels), c.density*longestEdge(corners)))
	for weights := range probes(longestEdge(corners) / c.edge) {
		origin := c.originWithin(vertices, weights)
		if !belongs(origin.Triangle) ||
			picture != nil && !(inPixels(c.texture.UVAt(origin.Triangle, origin.Weights), picture).Dist(blend(pixels, weights)) <= slip) {
			return geom.NoMaterial, uvs, true
		}
	}
	return material, uvs, false
}

// probes yields a grid of barycentric weights without the corners, finer for a triangle that spans more source edges.
func probes(span float64) func(yield func([3]float64) bool) {
	const fewest, most = 2, 8
	steps := fewest
	if span > fewest {
		steps = int(min(span, most))
	}
	return func(yield func([3]float64) bool) {
		for i := range steps {
			for j := range min(steps, steps-i+1) {
				a, b := float64(i)/float64(steps), float64(j)/float64(steps)
				if i+j > 0 && !yield([3]float64{a, b, 1 - a - b}) {
					return
				}
			}
		}
	}
}
