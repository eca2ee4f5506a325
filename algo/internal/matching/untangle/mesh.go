package untangle

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/work"
)

// Mesh is a surface made ready to be laid on another, and to be walked on. It is never changed once made.
type Mesh struct {
	*surface.Surface
	// points and normals are the surface's, less any noise.
	points, normals []geom.Vec
	// across is the triangle beyond the edge opposite each corner, or -1.
	across [][3]int32
	rest   []restShape
}

// restShape is a triangle as the energy reads it.
type restShape struct {
	// stiffness is the cotangent at each corner over twice the area. Summing each, times the squared length
	// of the opposite edge's image, gives the squared norm of the map's Jacobian.
	stiffness [3]float64
	// inverse is one over twice the area, and weight is what the triangle counts for. Both are 0 if it
	// has no area, and the weight is also if it is folded under its neighbours already.
	inverse, weight float64
}

// NewMesh prepares a surface.
func NewMesh(ctx context.Context, s *surface.Surface) *Mesh {
	m := &Mesh{Surface: s, across: make([][3]int32, len(s.Triangles)), rest: make([]restShape, len(s.Triangles))}
	m.points, m.normals = denoised(ctx, s)
	work.Each(ctx, len(s.Triangles), 4096, func(t int) {
		c := s.Triangles[t]
		m.across[t] = [3]int32{m.withEdge(c[2], c[1]), m.withEdge(c[0], c[2]), m.withEdge(c[1], c[0])}
		m.rest[t] = m.restShapeOf(int32(t))
	})
	return m
}

// withEdge returns the triangle that runs from one vertex to another, or -1. Of a cloud's several it is the surest.
func (m *Mesh) withEdge(from, to int32) int32 {
	best := int32(-1)
	for _, t := range m.Around.Row(from) {
		c := &m.Triangles[t]
		runs := c[0] == from && c[1] == to || c[1] == from && c[2] == to || c[2] == from && c[0] == to
		if runs && (best < 0 || m.Share[t] > m.Share[best]) {
			best = t
		}
	}
	return best
}

func (m *Mesh) restShapeOf(t int32) (r restShape) {
	c, p := m.Triangles[t], m.corners(t)
	normal := p[1].Sub(p[0]).Cross(p[2].Sub(p[0]))
	twice := normal.Len()
	up := m.normals[c[0]].Add(m.normals[c[1]]).Add(m.normals[c[2]]).Unit()
	longest := max(p[0].Dist2(p[1]), p[1].Dist2(p[2]), p[2].Dist2(p[0]))
	if !(twice > tuning.thinnest*longest) {
		return r
	}
	if r.inverse = 1 / twice; normal.Dot(up) >= tuning.leastFacing*twice {
		r.weight = float64(m.Share[t]) * twice / 2
	}
	for k := range 3 {
		r.stiffness[k] = p[(k+1)%3].Sub(p[k]).Dot(p[(k+2)%3].Sub(p[k])) / (twice * twice)
	}
	return r
}

func (m *Mesh) corners(t int32) [3]geom.Vec {
	c := &m.Triangles[t]
	return [3]geom.Vec{m.points[c[0]], m.points[c[1]], m.points[c[2]]}
}

// Place is a point of a surface.
type Place struct {
	// Triangle is -1 for no point.
	Triangle int32
	Weights  [3]float64
}

// Nowhere is the place of a vertex that has none.
var Nowhere = Place{Triangle: -1}

// blend returns the value at a place of a vector that the vertices have.
func (m *Mesh) blend(values []geom.Vec, p *Place) geom.Vec {
	c := &m.Triangles[p.Triangle]
	return values[c[0]].Scale(p.Weights[0]).AddScaled(p.Weights[1], values[c[1]]).AddScaled(p.Weights[2], values[c[2]])
}

// At returns where a place lies, on the surface less its noise.
func (m *Mesh) At(p Place) geom.Vec { return m.blend(m.points, &p) }

// Point returns where a vertex lies on that surface.
func (m *Mesh) Point(v int32) geom.Vec { return m.points[v] }

// PlaceOf returns the place of a vertex, which is [Nowhere] if it is in no triangle.
func (m *Mesh) PlaceOf(v int32) Place {
	if len(m.Around.Row(v)) == 0 {
		return Nowhere
	}
	p := Place{Triangle: m.Around.Row(v)[0]}
	p.Weights[slices.Index(m.Triangles[p.Triangle][:], v)] = 1
	return p
}

// slopes returns the gradients of a triangle's barycentric weights. They are zero if it has no area.
func (m *Mesh) slopes(t int32) (slopes [3]geom.Vec) {
	c := &m.Triangles[t]
	a, b := m.points[c[1]].Sub(m.points[c[0]]), m.points[c[2]].Sub(m.points[c[0]])
	aa, ab, bb := a.Dot(a), a.Dot(b), b.Dot(b)
	det := aa*bb - ab*ab
	if !(det > 1e-14*aa*bb) {
		return slopes
	}
	det = 1 / det
	slopes[1], slopes[2] = a.Scale(bb*det).AddScaled(-ab*det, b), b.Scale(aa*det).AddScaled(-ab*det, a)
	slopes[0] = slopes[1].Add(slopes[2]).Scale(-1)
	return slopes
}

// walk follows the straightest path from a place, which unfolds each triangle into the plane of the last
// (Polthier and Schmies, 1998). At a rim it slides along the edge.
func (m *Mesh) walk(p Place, step geom.Vec) Place {
	const mostTriangles = 64
	slopes := m.slopes(p.Triangle)
	for range mostTriangles {
		rates := [3]float64{slopes[0].Dot(step), slopes[1].Dot(step), slopes[2].Dot(step)}
		share, exit := 1.0, -1
		for k, rate := range rates {
			if p.Weights[k]+share*rate < 0 {
				share, exit = -p.Weights[k]/rate, k
			}
		}
		for k, rate := range rates {
			p.Weights[k] = max(0, p.Weights[k]+share*rate)
		}
		if exit < 0 {
			return p
		}
		c, i, j := &m.Triangles[p.Triangle], (exit+1)%3, (exit+2)%3
		edge := m.points[c[j]].Sub(m.points[c[i]])
		along := (1 - share) * step.Dot(edge) / edge.Dot(edge)
		next := m.across[p.Triangle][exit]
		if next < 0 {
			p.Weights[j] = min(max(p.Weights[j]+along, 0), 1)
			p.Weights[exit], p.Weights[i] = 0, 1-p.Weights[j]
			return p
		}
		beyond := -(1 - share) * rates[exit] / slopes[exit].Len()
		n, far := &m.Triangles[next], 0
		for n[(far+1)%3] != c[j] {
			far++
		}
		toward := min(p.Weights[j], 1)
		p = Place{Triangle: next}
		p.Weights[(far+1)%3], p.Weights[(far+2)%3] = toward, 1-toward
		slopes = m.slopes(next)
		step = edge.Scale(along).AddScaled(beyond/math.Sqrt(slopes[far].Dot(slopes[far])+1e-300), slopes[far])
	}
	return p
}
