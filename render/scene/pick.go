package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// Pick returns the visible vertex under a place in the frame. Off the body it takes
// the nearest vertex within reach pixels, so that thin limbs are easy to hit.
func (p *Pane) Pick(x, y, reach float32) (vertex int32, found bool) {
	if p.Body == nil || !p.Contains(x, y) {
		return 0, false
	}
	projector := p.Projector()
	spots := make([]Spot, len(p.Body.Positions))
	nan := float32(math.NaN())
	place := func(v int32) {
		position := p.Body.Positions[v]
		s := projector.Spot(position)
		spots[v] = Spot{s.X - x, s.Y - y, s.Depth}
		if mgl32.Abs(s.Depth) > 1 || p.IsCutAway(position) {
			spots[v] = Spot{nan, nan, nan}
		}
	}
	triangles := p.Body.Triangles
	if p.Solid == nil {
		for v := range int32(len(spots)) {
			place(v)
		}
	} else {
		triangles = p.Solid.Triangles
		for v := range spots {
			spots[v] = Spot{nan, nan, nan}
		}
		for _, v := range p.Solid.Vertices {
			place(v)
		}
	}
	if p.Body.IsCloud() {
		// A little beyond the splat, or the far side would be picked through the gaps.
		vertex, found = frontSplat(spots, p.Body.Radii, 1.4*max(p.SplatScale(), 1)/p.UnitsPerPixel())
		if exact, hit := frontSplat(spots, p.Body.Radii, p.SplatScale()/p.UnitsPerPixel()); hit && found &&
			p.Body.Positions[exact].Sub(p.Body.Positions[vertex]).Len() < 4*p.Body.Radii[vertex] {
			vertex = exact
		}
	} else {
		vertex, found = frontCorner(spots, triangles)
	}
	if found {
		return vertex, true
	}
	nearest := reach * reach
	for v, s := range spots {
		if d := s.offset2(); d < nearest {
			nearest, vertex, found = d, int32(v), true
		}
	}
	return vertex, found
}

func (s Spot) offset2() float32 { return s.X*s.X + s.Y*s.Y }

// frontSplat returns the nearest of the splats that cover the origin.
func frontSplat(spots []Spot, radii []float32, pixelsPerUnit float32) (vertex int32, found bool) {
	front := float32(math.MaxFloat32)
	for v, s := range spots {
		if r := radii[v] * pixelsPerUnit; s.offset2() <= r*r && s.Depth < front {
			front, vertex, found = s.Depth, int32(v), true
		}
	}
	return vertex, found
}

// frontCorner returns the closest corner of the nearest triangle that covers the origin.
func frontCorner(spots []Spot, triangles [][3]int32) (vertex int32, found bool) {
	front := float32(math.MaxFloat32)
	for _, t := range triangles {
		a, b, c := spots[t[0]], spots[t[1]], spots[t[2]]
		wa, wb, wc := b.X*c.Y-b.Y*c.X, c.X*a.Y-c.Y*a.X, a.X*b.Y-a.Y*b.X
		if wa*wb < 0 || wb*wc < 0 || wc*wa < 0 || wa+wb+wc == 0 {
			continue
		}
		if depth := (wa*a.Depth + wb*b.Depth + wc*c.Depth) / (wa + wb + wc); depth < front {
			front, vertex, found = depth, t[0], true
			for _, corner := range t[1:] {
				if spots[corner].offset2() < spots[vertex].offset2() {
					vertex = corner
				}
			}
		}
	}
	return vertex, found
}
