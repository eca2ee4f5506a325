package scene

import (
	"image"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"

	"kedge/algo/geom"
)

// Skin is a body with a texture. It has vertices of its own, as a seam splits the body's.
type Skin struct {
	*Unwrapping
	Positions, Normals []mgl32.Vec3
	// Colors is what the texture is mixed with. Alpha is the texture's share.
	Colors []color.NRGBA
}

// Unwrapping is the part of a skin that stays when its body moves.
type Unwrapping struct {
	// Vertices holds the body's vertex for each of the skin's.
	Vertices []int32
	// UVs count from the picture's top left, and have a third coordinate that is 0.
	UVs   []mgl32.Vec3
	Parts []Part
}

// Part is the triangles of one material.
type Part struct {
	Triangles [][3]int32
	// Bare triangles show their vertices' colours.
	Bare bool
	// Picture is nil for a plain colour.
	Picture *image.NRGBA
	Color   color.NRGBA
	Wrap    [2]geom.Wrap
}

// Unwrap splits a mesh's vertices where its texture has seams. It leaves out triangles that are not finite.
func Unwrap(shape *geom.Shape, texture *geom.Texture) *Unwrapping {
	type corner struct {
		vertex int32
		uv     geom.UV
	}
	u, numbers := &Unwrapping{Parts: []Part{{Bare: true}}}, make(map[corner]int32, len(shape.Points))
	for _, m := range texture.Materials {
		part := Part{Color: m.Color, Wrap: m.Wrap}
		if m.Picture != nil {
			part.Picture = m.Picture.Pixels
		}
		u.Parts = append(u.Parts, part)
	}
	for t, vertices := range shape.Triangles {
		if !shape.Points[vertices[0]].Add(shape.Points[vertices[1]]).Add(shape.Points[vertices[2]]).IsFinite() {
			continue
		}
		var split [3]int32
		for k, v := range vertices {
			c := corner{v, texture.UVs[t][k]}
			number, known := numbers[c]
			if !known {
				number = int32(len(u.Vertices))
				numbers[c], u.Vertices, u.UVs = number, append(u.Vertices, v), append(u.UVs, mgl32.Vec3{c.uv[0], 1 - c.uv[1]})
			}
			split[k] = number
		}
		part := &u.Parts[texture.MaterialOf[t]-geom.NoMaterial]
		part.Triangles = append(part.Triangles, split)
	}
	return u
}

// On returns the skin of a body, given a colour for each of its vertices.
func (u *Unwrapping) On(body *Body, colors []color.NRGBA) *Skin {
	return &Skin{u, pick(body.Positions, u.Vertices), pick(body.Normals, u.Vertices), pick(colors, u.Vertices)}
}

func pick[T any](values []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}
