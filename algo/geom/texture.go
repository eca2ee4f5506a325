package geom

import (
	"fmt"
	"image"
	"image/color"
	"math"
)

// UV is a place in a picture, from (0, 0) at its bottom left to (1, 1) at its top right.
type UV [2]float32

// Wrap says how a picture goes on beyond its edge.
type Wrap uint8

// The ways to wrap.
const (
	Repeat Wrap = iota
	Clamp
	Mirror
)

// Picture is an image of at least one pixel.
type Picture struct {
	Pixels *image.NRGBA
	// Encoded is the PNG or JPEG file that the pixels came from, or nil. It spares encoding them again.
	Encoded []byte
}

// AlphaMode says what a material's alpha means. The modes are glTF's.
type AlphaMode uint8

// The modes, from the least to the most that a viewer must do.
const (
	// Opaque ignores alpha.
	Opaque AlphaMode = iota
	// Mask cuts holes where alpha is below the cutoff.
	Mask
	// Blend takes alpha for opacity.
	Blend
)

// Material is a picture, a plain colour, or their product.
type Material struct {
	// Picture may be nil.
	Picture *Picture
	Color   color.NRGBA
	// Wrap is for U and for V.
	Wrap [2]Wrap
	// Alpha is kept for the files that are written; Kedge draws all materials opaque.
	Alpha AlphaMode
	// Cutoff, from 0 to 1, counts for Mask only.
	Cutoff float32
}

// Opacity returns how opaque a viewer shows one of the material's colours.
func (m *Material) Opacity(c color.NRGBA) uint8 {
	switch {
	case m.Alpha == Blend:
		return c.A
	case m.Alpha == Mask && float32(c.A) < 255*m.Cutoff:
		return 0
	}
	return 255
}

// White is the Color that leaves a material's picture as it is.
var White = color.NRGBA{R: 255, G: 255, B: 255, A: 255}

// NoMaterial marks a triangle that a texture leaves bare.
const NoMaterial int32 = -1

// Texture lays materials on a mesh. Its coordinates belong to the corners of
// triangles, so a seam splits no vertex.
type Texture struct {
	Materials []Material
	// MaterialOf has an index of Materials, or NoMaterial, for each triangle.
	MaterialOf []int32
	// UVs has an entry for each triangle.
	UVs [][3]UV
}

// Validate returns an error unless the texture fits a mesh with so many triangles.
func (t *Texture) Validate(triangles int) error {
	if len(t.MaterialOf) != triangles || len(t.UVs) != triangles {
		return fmt.Errorf("the texture has %d materials and %d coordinates for %d triangles", len(t.MaterialOf), len(t.UVs), triangles)
	}
	for triangle, m := range t.MaterialOf {
		if m < NoMaterial || int(m) >= len(t.Materials) {
			return fmt.Errorf("triangle %d uses material %d, but there are %d", triangle, m, len(t.Materials))
		}
	}
	for i, m := range t.Materials {
		if max(m.Wrap[0], m.Wrap[1]) > Mirror || m.Alpha > Blend || m.Picture != nil && (m.Picture.Pixels == nil || m.Picture.Pixels.Rect.Empty()) {
			return fmt.Errorf("material %d has an empty picture, or an unknown way to wrap or to blend it", i)
		}
	}
	return nil
}

// UVAt returns the coordinates of a point of a triangle, given by barycentric weights.
func (t *Texture) UVAt(triangle int32, weights [3]float32) (at UV) {
	for k, corner := range t.UVs[triangle] {
		at[0] += weights[k] * corner[0]
		at[1] += weights[k] * corner[1]
	}
	return at
}

// ColorAt returns the colour at a point of a triangle, and false if the triangle is bare.
func (t *Texture) ColorAt(triangle int32, weights [3]float32) (color.NRGBA, bool) {
	m := t.MaterialOf[triangle]
	if m == NoMaterial {
		return color.NRGBA{}, false
	}
	return t.Materials[m].At(t.UVAt(triangle, weights)), true
}

// At returns the colour at a place, interpolated between the four nearest pixels.
func (m *Material) At(uv UV) color.NRGBA {
	if m.Picture == nil {
		return m.Color
	}
	pixels := m.Picture.Pixels
	columns, across := m.Wrap[0].between(float64(uv[0]), pixels.Rect.Dx())
	rows, down := m.Wrap[1].between(1-float64(uv[1]), pixels.Rect.Dy())
	var sum [4]float64
	for j, row := range rows {
		for i, column := range columns {
			for c, value := range pixels.Pix[row*pixels.Stride+4*column:][:4] {
				sum[c] += across[i] * down[j] * float64(value)
			}
		}
	}
	tinted := func(value float64, tint uint8) uint8 { return uint8(value*float64(tint)/255 + 0.5) }
	return color.NRGBA{tinted(sum[0], m.Color.R), tinted(sum[1], m.Color.G), tinted(sum[2], m.Color.B), tinted(sum[3], m.Color.A)}
}

// between returns the two pixels round a coordinate, and their weights.
func (w Wrap) between(at float64, size int) (pixels [2]int, weights [2]float64) {
	if !(math.Abs(at) < 1e4) {
		at = 0
	}
	position := at*float64(size) - 0.5
	first := math.Floor(position)
	for k := range pixels {
		i := int(first) + k
		switch w {
		case Clamp:
			i = min(max(i, 0), size-1)
		case Mirror:
			i = (i%(2*size) + 2*size) % (2 * size)
			i = min(i, 2*size-1-i)
		default:
			i = (i%size + size) % size
		}
		pixels[k] = i
	}
	return pixels, [2]float64{1 - (position - first), position - first}
}
