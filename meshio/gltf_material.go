package meshio

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"path/filepath"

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

// gltfWraps is indexed by geom.Wrap.
var gltfWraps = [...]int{geom.Repeat: gltf.Repeat, geom.Clamp: gltf.ClampToEdge, geom.Mirror: gltf.MirroredRepeat}

func wrapOf(number int) geom.Wrap {
	for wrap, known := range gltfWraps {
		if known == number {
			return geom.Wrap(wrap)
		}
	}
	return geom.Repeat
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
	array, err := r.attribute(accessor, 2, vertices)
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
	material := &geom.Material{Color: geom.White}
	factor, use := m.BaseColor()
	if factor != nil {
		material.Color = color.NRGBA{byteChannel(toSRGB(factor[0])), byteChannel(toSRGB(factor[1])), byteChannel(toSRGB(factor[2])), 255}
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
