// Package tint turns a shape's vertex colours or texture into descriptors that lighting changes little.
package tint

import (
	"context"
	"image/color"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
)

// channel is a combination of the logarithms of red, green and blue. A light multiplies the colours, so it adds
// to each channel something that varies slowly. Taking off the local mean removes that.
type channel struct {
	mix geom.Vec
	// reach is the length of that mean, on a shape of unit area.
	reach float64
}

// channels are two of hue, which only a light's own colour changes, and one of brightness, which shading changes too.
var channels = [...]channel{
	{geom.Vec{X: 1, Y: -1}.Unit(), 0.25},
	{geom.Vec{X: 1, Y: 1, Z: -2}.Unit(), 0.25},
	{geom.Vec{X: 1, Y: 1, Z: 1}.Unit().Scale(0.7), 0.04},
}

// Colours returns the logarithms of the colour round each vertex of a shape's prepared surface.
// A texture goes before vertex colours, and what has neither is white.
func Colours(shape *geom.Shape, s *surface.Surface) []geom.Vec {
	logs := make([]geom.Vec, s.Len())
	if len(shape.Colors) > 0 {
		for v, own := range s.FileVertex[:s.FromFile()] {
			logs[v] = logarithm(shape.Colors[own])
		}
		for k, edge := range s.Halved {
			logs[s.FromFile()+k] = logs[edge[0]].Add(logs[edge[1]]).Scale(0.5)
		}
	}
	switch {
	case shape.Texture == nil:
	case s.IsCloud:
		paintPoints(shape, s, logs)
	default:
		paintTriangles(shape, s, logs)
	}
	return logs
}

// logarithm is bounded near black, where hue is only noise.
func logarithm(c color.NRGBA) geom.Vec {
	const dark = 20
	of := func(x uint8) float64 { return math.Log((float64(x) + dark) / (255 + dark)) }
	return geom.Vec{X: of(c.R), Y: of(c.G), Z: of(c.B)}
}

// paintTriangles gives each vertex the mean of the texture on the triangles round it.
func paintTriangles(shape *geom.Shape, s *surface.Surface, logs []geom.Vec) {
	counts := make([]float64, s.Len())
	for t, own := range s.FileTriangle {
		if own < 0 {
			continue
		}
		for k, v := range s.Triangles[t] {
			near := [3]float64{0.2, 0.2, 0.2}
			near[k] = 0.6
			w := s.OnFileTriangle(shape.Triangles[own], int32(t), near)
			if c, ok := shape.Texture.ColorAt(own, [3]float32{float32(w[0]), float32(w[1]), float32(w[2])}); ok {
				counts[v]++
				logs[v] = logs[v].AddScaled(1/counts[v], logarithm(c).Sub(logs[v]))
			}
		}
	}
}

// paintPoints serves a textured mesh that is matched as a cloud.
func paintPoints(shape *geom.Shape, s *surface.Surface, logs []geom.Vec) {
	for t, corners := range shape.Triangles {
		for k, v := range corners {
			var weights [3]float32
			weights[k] = 1
			if c, ok := shape.Texture.ColorAt(int32(t), weights); ok && s.Inner[v] >= 0 && !s.Aside[v] {
				logs[s.Inner[v]] = logarithm(c)
			}
		}
	}
}

// Rows returns the descriptor of each vertex, given the [Colours]. Their spread is 1, unless the shape is nearly of one colour.
func Rows(ctx context.Context, p *proxy.Proxy, logs []geom.Vec) [][]float32 {
	const plain = 0.03 // the spread below which colours are noise
	level, s := p.Mid, p.Surface
	rows, variance := linalg.NewRows(s.Len(), len(channels)), plain*plain
	for c, channel := range channels {
		means := make([]float64, level.Len())
		for v, node := range level.Cell {
			means[node] += s.Mass[v] / level.Mass[node] * logs[v].Dot(channel.mix)
		}
		light := level.Blurred(ctx, channel.reach, means)
		for v, node := range level.Cell {
			rows.Row(v)[c] = float32(logs[v].Dot(channel.mix) - light[node])
		}
		for node, mean := range means {
			variance += level.Mass[node] / s.Area * (mean - light[node]) * (mean - light[node])
		}
	}
	out := make([][]float32, s.Len())
	for v := range out {
		out[v] = rows.Row(v)
		for c := range out[v] {
			out[v][c] /= float32(math.Sqrt(variance))
		}
	}
	return out
}
