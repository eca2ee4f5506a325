package session

import (
	"fmt"
	"image/color"

	"kedge/algo/geom"
	"kedge/meshio"
)

// Projection is a picture that is cast on the source, in place of its own colours. It never changes once made.
type Projection struct {
	Name    string
	Picture *geom.Picture
	// Right and Up are the picture's directions in the source's coordinates.
	Right, Up geom.Vec
}

// picture stores a picture once, however many materials use it.
func (a *archiveWriter) picture(picture *geom.Picture) member {
	if picture == nil || a.err != nil {
		return ""
	}
	if a.pictures[picture] == "" {
		var (
			data      []byte
			extension string
		)
		data, extension, a.err = meshio.EncodePicture(picture)
		a.pictures[picture] = put(a, fmt.Sprintf("pictures/%d%s", len(a.pictures), extension), data)
	}
	return a.pictures[picture]
}

func (a *archiveWriter) texture(folder string, texture *geom.Texture) *textureRecord {
	if texture == nil {
		return nil
	}
	coordinates := flatten(texture.UVs, 6, func(uvs [3]geom.UV, row []float32) {
		for k, uv := range uvs {
			copy(row[2*k:], uv[:])
		}
	})
	r := &textureRecord{Coordinates: put(a, folder+"coordinates.f32", coordinates), MaterialOf: put(a, folder+"material_of.i32", texture.MaterialOf)}
	for _, m := range texture.Materials {
		wrap := [2]uint8{uint8(m.Wrap[0]), uint8(m.Wrap[1])}
		r.Materials = append(r.Materials, materialRecord{Picture: a.picture(m.Picture), Colour: [4]uint8{m.Color.R, m.Color.G, m.Color.B, m.Color.A}, Wrap: wrap, Alpha: uint8(m.Alpha), Cutoff: m.Cutoff})
	}
	return r
}

func (a *archiveWriter) projection(p *Projection) *projectionRecord {
	if p == nil {
		return nil
	}
	return &projectionRecord{p.Name, a.picture(p.Picture), [3]float64{p.Right.X, p.Right.Y, p.Right.Z}, [3]float64{p.Up.X, p.Up.Y, p.Up.Z}}
}

func (d *decoder) picture(name member) *geom.Picture {
	if picture, known := d.pictures[name]; known || name == "" {
		return picture
	}
	data := d.bytes(name, anySize)
	if d.err != nil {
		return nil
	}
	// As many pixels as two shapes and a projection may have, but none that a small file could not hold.
	const freePixels, pixelsPerByte = 3 << 24, 200
	picture, err := meshio.DecodePicture(data, int(min(3*meshio.MaxPixels, freePixels+pixelsPerByte*d.size))-d.pixels)
	if err != nil {
		d.failf("%s: %w", name, err)
		return nil
	}
	d.pictures[name], d.pixels = picture, d.pixels+len(picture.Pixels.Pix)/4
	return picture
}

func (d *decoder) texture(r *textureRecord, triangles int) *geom.Texture {
	if r == nil {
		return nil
	}
	texture := &geom.Texture{MaterialOf: get[int32](d.archiveReader, r.MaterialOf, triangles, 1)}
	texture.UVs = gather(get[float32](d.archiveReader, r.Coordinates, triangles, 6), 6, func(row []float32) [3]geom.UV {
		return [3]geom.UV{geom.UV(row[0:]), geom.UV(row[2:]), geom.UV(row[4:])}
	})
	for _, m := range r.Materials {
		colour := color.NRGBA{R: m.Colour[0], G: m.Colour[1], B: m.Colour[2], A: m.Colour[3]}
		wrap := [2]geom.Wrap{geom.Wrap(m.Wrap[0]), geom.Wrap(m.Wrap[1])}
		texture.Materials = append(texture.Materials, geom.Material{Picture: d.picture(m.Picture), Color: colour, Wrap: wrap, Alpha: geom.AlphaMode(m.Alpha), Cutoff: m.Cutoff})
	}
	d.check(texture.Validate(triangles))
	return texture
}

func (d *decoder) projection(r *projectionRecord) *Projection {
	if r == nil {
		return nil
	}
	if r.Picture == "" || d.sources == 0 {
		d.failf("the projected picture, or the source, is missing")
	}
	vec := func(v [3]float64) geom.Vec { return geom.Vec{X: v[0], Y: v[1], Z: v[2]} }
	return &Projection{Name: r.Name, Picture: d.picture(r.Picture), Right: vec(r.Right), Up: vec(r.Up)}
}
