package transfer

import (
	"image/color"
	"math"

	"kedge/algo"
	"kedge/algo/geom"
)

// Values carries rows of numbers, one for each source vertex, to the target's vertices, and
// interpolates them. It gives NaN where there is no counterpart, or the nearest vertex has NaN.
func (m *Map) Values(values []float64, columns int) []float64 {
	carried := make([]float64, 0, len(m.target.Points)*columns)
	for _, origin := range m.Origins() {
		for column := range columns {
			carried = append(carried, interpolate(origin, func(v int32) float64 { return values[int(v)*columns+column] }))
		}
	}
	return carried
}

func interpolate(p algo.SurfacePoint, valueAt func(vertex int32) float64) float64 {
	nearest := NearestVertex(p)
	if nearest == algo.None {
		return math.NaN()
	}
	// As differences from the nearest, so that equal values come out exactly.
	base, change := valueAt(nearest), 0.0
	for k, v := range p.Vertices {
		if difference := valueAt(v) - base; difference*0 == 0 {
			change += float64(p.Weights[k]) * difference
		}
	}
	return base + change
}

// Voters carries labels, which are never mixed. It returns, for each target vertex, a source vertex
// with the label that has most weight where it comes from, or None. Same compares two vertices' labels.
func (m *Map) Voters(same func(a, b int32) bool) []int32 {
	voters := make([]int32, len(m.target.Points))
	for t, origin := range m.Origins() {
		voters[t] = NearestVertex(origin)
		if voters[t] == algo.None {
			continue
		}
		for k := range 3 {
			a, b := (k+1)%3, (k+2)%3
			if origin.Weights[k] < 0.5 && same(origin.Vertices[a], origin.Vertices[b]) {
				voters[t] = origin.Vertices[a]
			}
		}
	}
	return voters
}

// Colors returns the colour that a texture or vertex colours of the source bring to each
// target vertex. Either may be nil, and the texture wins. Where there is none the colour is zero.
func (m *Map) Colors(texture *geom.Texture, colors []color.NRGBA) []color.NRGBA {
	carried := make([]color.NRGBA, len(m.target.Points))
	for t, origin := range m.Origins() {
		carried[t] = colorAt(origin, texture, colors)
	}
	return carried
}

func colorAt(p algo.SurfacePoint, texture *geom.Texture, colors []color.NRGBA) color.NRGBA {
	if texture != nil && p.Triangle != algo.None {
		if c, painted := texture.ColorAt(p.Triangle, p.Weights); painted {
			c.A = 255
			return c
		}
	}
	if len(colors) == 0 || NearestVertex(p) == algo.None {
		return color.NRGBA{}
	}
	r, g, b := float32(0.5), float32(0.5), float32(0.5)
	for k, v := range p.Vertices {
		c, weight := colors[v], p.Weights[k]
		r, g, b = r+weight*float32(c.R), g+weight*float32(c.G), b+weight*float32(c.B)
	}
	return color.NRGBA{uint8(min(r, 255)), uint8(min(g, 255)), uint8(min(b, 255)), 255}
}
