package transfer

import (
	"image/color"
	"math"

	"kedge/algo/geom"
)

// Project returns a copy of a shape with a picture cast on it, and through it, by parallel
// rays. Right and up are the picture's directions, at right angles and of equal length. The
// picture keeps its proportions and just covers the shape. A cloud gets colours for a texture.
func Project(shape *geom.Shape, picture *geom.Picture, right, up geom.Vec) *geom.Shape {
	flat := &geom.Shape{Points: make([]geom.Vec, len(shape.Points))}
	for v, p := range shape.Points {
		flat.Points[v] = geom.Vec{X: p.Dot(right), Y: p.Dot(up)}
	}
	low, high := flat.Bounds()
	width, height := float64(picture.Pixels.Rect.Dx()), float64(picture.Pixels.Rect.Dy())
	// The shape ends at the centres of the outer pixels, as not every format can say that a picture does not repeat.
	centre, pixel := low.Add(high).Scale(0.5), max((high.X-low.X)/max(width-1, 1), (high.Y-low.Y)/max(height-1, 1), math.SmallestNonzeroFloat32)
	uvOf := func(v int32) geom.UV {
		p := flat.Points[v].Sub(centre)
		if !p.IsFinite() {
			return geom.UV{}
		}
		return geom.UV{float32(0.5 + p.X/(pixel*width)), float32(0.5 + p.Y/(pixel*height))}
	}
	material := geom.Material{Picture: picture, Color: geom.White, Wrap: [2]geom.Wrap{geom.Clamp, geom.Clamp}}
	painted := *shape
	if shape.IsCloud() {
		painted.Colors = make([]color.NRGBA, len(shape.Points))
		for v := range painted.Colors {
			painted.Colors[v] = material.At(uvOf(int32(v)))
			painted.Colors[v].A = 255
		}
		return &painted
	}
	painted.Texture = &geom.Texture{Materials: []geom.Material{material}, MaterialOf: make([]int32, len(shape.Triangles))}
	for _, t := range shape.Triangles {
		painted.Texture.UVs = append(painted.Texture.UVs, [3]geom.UV{uvOf(t[0]), uvOf(t[1]), uvOf(t[2])})
	}
	return &painted
}
