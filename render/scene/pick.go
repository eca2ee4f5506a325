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
	k := picker{pane: p, projector: *p.Projector()}
	// The place becomes the origin.
	for column := 0; column < len(k.projector); column += 4 {
		k.projector[column] -= x * k.projector[column+3]
		k.projector[column+1] -= y * k.projector[column+3]
	}
	// A little beyond the splat, or the far side would be picked through the gaps.
	wide := 1.4 * max(p.SplatScale(), 1) / p.UnitsPerPixel()
	k.survey(reach, wide)
	if p.Body.IsCloud() {
		vertex, found = k.frontSplat(wide)
		if exact, hit := k.frontSplat(p.SplatScale() / p.UnitsPerPixel()); hit && found &&
			p.Body.Positions[exact].Sub(p.Body.Positions[vertex]).Len() < 4*p.Body.Radii[vertex] {
			vertex = exact
		}
	} else {
		vertex, found = k.frontCorner()
	}
	if found {
		return vertex, true
	}
	nearest := reach * reach
	for _, v := range k.near {
		if s, shown := k.spot(v); shown && s.offset2() < nearest {
			nearest, vertex, found = s.offset2(), v, true
		}
	}
	return vertex, found
}

// PickBetween is [Pane.Pick] for the place between vertices: the corners of a triangle, and their weights.
// On a cloud, or beside the body, all three are one vertex.
func (p *Pane) PickBetween(x, y, reach float32) (corners [3]int32, weights [3]float32, found bool) {
	vertex, found := p.Pick(x, y, reach)
	if !found {
		return corners, weights, false
	}
	corners, weights = [3]int32{vertex, vertex, vertex}, [3]float32{1, 0, 0}
	projector, front := p.Projector(), float32(math.MaxFloat32)
	for _, t := range p.Body.Triangles {
		if t[0] != vertex && t[1] != vertex && t[2] != vertex {
			continue
		}
		var spots [3]Spot
		for i, v := range t {
			spots[i] = projector.Spot(p.Body.Positions[v])
			spots[i].X, spots[i].Y = spots[i].X-x, spots[i].Y-y
		}
		if shares, depth, covers := atOrigin(spots); covers && depth < front {
			front, corners, weights = depth, t, shares
		}
	}
	return corners, weights, true
}

// picker finds what lies at the origin of its projector.
type picker struct {
	pane      *Pane
	projector Projector
	// sides has, for each vertex, a bit for each side of the origin that it lies on. A triangle
	// whose corners share one cannot cover the origin, which rules nearly all out at a glance.
	sides []uint8
	// near lists the vertices that are within reach, or whose splats may be.
	near []int32
}

func (k *picker) survey(reach, splatPixelsPerUnit float32) {
	body, m := k.pane.Body, &k.projector
	k.sides = make([]uint8, len(body.Positions))
	count, solid, isCloud := len(body.Positions), k.pane.Solid, body.IsCloud()
	if solid != nil {
		count = len(solid.Vertices)
	}
	for i := range int32(count) {
		v := i
		if solid != nil {
			v = solid.Vertices[i]
		}
		p := &body.Positions[v]
		x := m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12]
		y := m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13]
		w := m[3]*p[0] + m[7]*p[1] + m[11]*p[2] + m[15]
		k.sides[v] = bitIf(x < 0) | bitIf(x > 0)<<1 | bitIf(y < 0)<<2 | bitIf(y > 0)<<3
		radius := reach
		if isCloud {
			radius = max(reach, body.Radii[v]*splatPixelsPerUnit)
		}
		if x*x+y*y <= radius*radius*w*w {
			k.near = append(k.near, v)
		}
	}
}

func bitIf(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

// spot returns where a vertex appears, and whether it does.
func (k *picker) spot(v int32) (Spot, bool) {
	position := k.pane.Body.Positions[v]
	s := k.projector.Spot(position)
	return s, mgl32.Abs(s.Depth) <= 1 && !k.pane.IsCutAway(position)
}

func (s Spot) offset2() float32 { return s.X*s.X + s.Y*s.Y }

// frontSplat returns the nearest of the splats that cover the origin.
func (k *picker) frontSplat(pixelsPerUnit float32) (vertex int32, found bool) {
	front := float32(math.MaxFloat32)
	for _, v := range k.near {
		s, shown := k.spot(v)
		if r := k.pane.Body.Radii[v] * pixelsPerUnit; shown && s.offset2() <= r*r && s.Depth < front {
			front, vertex, found = s.Depth, v, true
		}
	}
	return vertex, found
}

// frontCorner returns the closest corner of the nearest triangle that covers the origin.
func (k *picker) frontCorner() (vertex int32, found bool) {
	triangles := k.pane.Body.Triangles
	if k.pane.Solid != nil {
		triangles = k.pane.Solid.Triangles
	}
	front := float32(math.MaxFloat32)
	for i := range triangles {
		t := &triangles[i]
		if k.sides[t[0]]&k.sides[t[1]]&k.sides[t[2]] != 0 {
			continue
		}
		if corner, depth, covers := k.hit(*t); covers && depth < front {
			front, vertex, found = depth, corner, true
		}
	}
	return vertex, found
}

// hit returns a triangle's closest corner to the origin, and its depth there.
func (k *picker) hit(t [3]int32) (corner int32, depth float32, covers bool) {
	var spots [3]Spot
	closest := 0
	for i, v := range t {
		var shown bool
		spots[i], shown = k.spot(v)
		if !shown {
			return 0, 0, false
		}
		if spots[i].offset2() < spots[closest].offset2() {
			closest = i
		}
	}
	_, depth, covers = atOrigin(spots)
	return t[closest], depth, covers
}

// atOrigin returns the weights of a triangle's corners at the origin, and its depth there.
func atOrigin(spots [3]Spot) (weights [3]float32, depth float32, covers bool) {
	a, b, c := spots[0], spots[1], spots[2]
	wa, wb, wc := b.X*c.Y-b.Y*c.X, c.X*a.Y-c.Y*a.X, a.X*b.Y-a.Y*b.X
	sum := wa + wb + wc
	if wa*wb < 0 || wb*wc < 0 || wc*wa < 0 || sum == 0 {
		return weights, 0, false
	}
	return [3]float32{wa / sum, wb / sum, wc / sum}, (wa*a.Depth + wb*b.Depth + wc*c.Depth) / sum, true
}
