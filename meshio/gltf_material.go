package meshio

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// glTF gives colours in linear light, and pictures in sRGB.
func toSRGB(linear float64) float64 {
	if linear <= 0.0031308 {
		return 12.92 * max(linear, 0)
	}
	return 1.055*math.Pow(min(linear, 1), 1/2.4) - 0.055
}

func toLinear(channel uint8) float64 {
	unit := float64(channel) / 255
	if unit <= 0.04045 {
		return unit / 12.92
	}
	return min(math.Pow((unit+0.055)/1.055, 2.4), 1)
}

func colorOf(linear geom.Vec) color.NRGBA {
	return color.NRGBA{byteChannel(toSRGB(linear.X)), byteChannel(toSRGB(linear.Y)), byteChannel(toSRGB(linear.Z)), 255}
}

// gltfWraps is indexed by geom.Wrap, and gltfAlphaModes by geom.AlphaMode.
var (
	gltfWraps      = []int{geom.Repeat: gltf.Repeat, geom.Clamp: gltf.ClampToEdge, geom.Mirror: gltf.MirroredRepeat}
	gltfAlphaModes = []string{geom.Opaque: "OPAQUE", geom.Mask: "MASK", geom.Blend: "BLEND"}
)

func wrapOf(number int) geom.Wrap { return geom.Wrap(max(slices.Index(gltfWraps, number), 0)) }

// addColors gives a part's vertices COLOR_0 times its material's colour, as a viewer does.
func (r *gltfReader) addColors(p gltfPart) (err error) {
	factor := &[4]float64{1, 1, 1, 1}
	if p.Material != nil {
		own, _ := r.file.Materials[*p.Material].BaseColor()
		factor = cmp.Or(own, factor)
	}
	var colors *gltf.Array
	if p.Has("COLOR_0") {
		if colors, err = r.file.Attribute(p.Attributes["COLOR_0"], 3, p.count); err != nil {
			return err
		}
	}
	set := func(vertex int) {
		c := geom.Vec{X: 1, Y: 1, Z: 1}
		if colors != nil {
			const white = 0.996 // which rounds to 255
			c = colors.Vec(vertex - p.first)
			r.isTinted = r.isTinted || min(c.X, c.Y, c.Z) < white
		}
		r.Colors[vertex] = colorOf(geom.Vec{X: factor[0] * c.X, Y: factor[1] * c.Y, Z: factor[2] * c.Z})
		if colors == nil && p.Material == nil {
			r.Colors[vertex] = bareColor
		}
	}
	if p.first == len(r.Colors) {
		r.Colors = append(r.Colors, make([]color.NRGBA, p.count)...)
		for v := range p.count {
			set(p.first + v)
		}
		return nil
	}
	// An earlier part has the same vertices, and keeps those that this one does not use.
	for _, t := range r.Triangles[p.from:p.to] {
		for _, v := range t {
			set(int(v))
		}
	}
	return nil
}

// coordinates returns a primitive's material and the texture coordinates of its vertices.
func (r *gltfReader) coordinates(p gltf.Primitive, vertices int) (int32, func(int32) geom.UV, error) {
	nowhere := func(int32) geom.UV { return geom.UV{} }
	if p.Material == nil {
		return geom.NoMaterial, nowhere, nil
	}
	material, err := gltf.Item(r.file.Materials, *p.Material, "material")
	if err != nil {
		return 0, nil, err
	}
	_, use := material.BaseColor()
	if use == nil {
		return int32(*p.Material), nowhere, nil
	}
	transform := cmp.Or(use.Extensions.Transform, &gltf.TextureTransform{})
	accessor, has := p.Attributes[fmt.Sprint("TEXCOORD_", *cmp.Or(transform.TexCoord, &use.TexCoord))]
	if !has {
		return geom.NoMaterial, nowhere, nil
	}
	array, err := r.file.Attribute(accessor, 2, vertices)
	scale := cmp.Or(transform.Scale, &[2]float64{1, 1})
	sin, cos := math.Sincos(transform.Rotation)
	return int32(*p.Material), func(vertex int32) geom.UV {
		u, v := scale[0]*array.At(int(vertex), 0), scale[1]*array.At(int(vertex), 1)
		// glTF counts v from the top.
		return geom.UV{float32(transform.Offset[0] + cos*u + sin*v), float32(1 - (transform.Offset[1] - sin*u + cos*v))}
	}, err
}

func (r *gltfReader) loadMaterials(from *assets) []*geom.Material {
	materials := make([]*geom.Material, len(r.file.Materials))
	isLoaded := make([]bool, len(materials))
	for _, i := range r.materialOf {
		if i != geom.NoMaterial && !isLoaded[i] {
			materials[i], isLoaded[i] = r.loadMaterial(&r.file.Materials[i], from), true
		}
	}
	return materials
}

func (r *gltfReader) loadMaterial(m *gltf.Material, from *assets) *geom.Material {
	material := &geom.Material{Color: geom.White, Alpha: geom.AlphaMode(max(slices.Index(gltfAlphaModes, m.AlphaMode), 0))}
	if material.Alpha == geom.Mask {
		material.Cutoff = float32(min(max(*cmp.Or(m.AlphaCutoff, new(0.5)), 0), 1))
	}
	factor, use := m.BaseColor()
	if factor != nil {
		material.Color = colorOf(geom.Vec{X: factor[0], Y: factor[1], Z: factor[2]})
		if material.Alpha != geom.Opaque {
			material.Color.A = byteChannel(factor[3])
		}
	}
	if use == nil {
		return material
	}
	texture, err := gltf.Item(r.file.Textures, use.Index, "texture")
	if err == nil {
		material.Picture, err = r.loadPicture(cmp.Or(texture.Source, texture.Extensions.WebP.Source), from)
	}
	if err != nil {
		from.warnOfPicture(fmt.Sprint("number ", use.Index), err)
	}
	if material.Picture == nil {
		return nil
	}
	if texture.Sampler != nil {
		if sampler, err := gltf.Item(r.file.Samplers, *texture.Sampler, "sampler"); err == nil {
			material.Wrap = [2]geom.Wrap{wrapOf(sampler.WrapS), wrapOf(sampler.WrapT)}
		}
	}
	return material
}

func (r *gltfReader) loadPicture(index *int, from *assets) (*geom.Picture, error) {
	if index == nil {
		return nil, errors.New("it has no PNG, JPEG or WebP picture")
	}
	image, err := gltf.Item(r.file.Images, *index, "image")
	if err != nil {
		return nil, err
	}
	if image.BufferView == nil && !gltf.IsDataURI(image.URI) {
		return from.pictureFile(filepath.Dir(from.owner), image.URI), nil
	}
	return from.picture(fmt.Sprint("image ", *index), func() ([]byte, error) {
		if image.BufferView != nil {
			return r.file.View(*image.BufferView)
		}
		return r.file.Content(image.URI)
	}), nil
}
