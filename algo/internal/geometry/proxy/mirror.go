package proxy

import (
	"slices"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/simd"
)

// Mirrored returns the proxy of the surface's mirror image, which is given. It has the same nodes, and costs far less than a new one.
func (p *Proxy) Mirrored(image *surface.Surface) *Proxy {
	return &Proxy{Surface: image, Coarse: p.Coarse.mirrored(), Mid: p.Mid.mirrored(), Fine: p.Fine.mirrored(), Table: p.Table.mirrored()}
}

func (l *Level) mirrored() *Level {
	c := *l
	c.Points, c.Normals, c.Slopes = surface.Reflected(l.Points), surface.Reflected(l.Normals), slices.Clone(l.Slopes)
	for k := range c.Slopes {
		c.Slopes[k][1] *= -1
	}
	c.orient()
	return &c
}

func (t *Table) mirrored() *Table {
	c := *t
	c.bearings = slices.Clone(t.bearings)
	for at := 2 * simd.Lanes; at < len(c.bearings); at += 3 * simd.Lanes {
		for k := range simd.Lanes {
			c.bearings[at+k] *= -1
		}
	}
	return &c
}
