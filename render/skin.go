//go:build cgo

package render

import (
	"image"
	"image/color"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/mathgl/mgl32"
	xdraw "golang.org/x/image/draw"

	"kedge/algo/geom"
	"kedge/render/scene"
)

// pictureUnit is the texture unit of a skin's picture. The shadow keeps unit 0.
const pictureUnit = 1

// pictures owns the GPU's copies of a scene's pictures, which never change once drawn.
type pictures struct {
	held  map[*image.NRGBA]*buffer
	frame int
	// white stands in for a plain colour's picture.
	white *image.NRGBA
}

func newPictures() pictures {
	white := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	white.SetNRGBA(0, 0, geom.White)
	return pictures{held: map[*image.NRGBA]*buffer{}, white: white}
}

var wrapModes = [...]int32{geom.Repeat: gl.REPEAT, geom.Clamp: gl.CLAMP_TO_EDGE, geom.Mirror: gl.MIRRORED_REPEAT}

// bind makes a part's picture the current one, uploading it if it is new.
func (p *pictures) bind(part *scene.Part) {
	gl.ActiveTexture(gl.TEXTURE0 + pictureUnit)
	defer gl.ActiveTexture(gl.TEXTURE0)
	picture := part.Picture
	if picture == nil {
		picture = p.white
	}
	held, known := p.held[picture]
	if !known {
		held = &buffer{}
		gl.GenTextures(1, &held.id)
		p.held[picture] = held
	}
	held.lastUsed = p.frame
	gl.BindTexture(gl.TEXTURE_2D, held.id)
	if !known {
		upload(picture)
	}
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrapModes[part.Wrap[0]])
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrapModes[part.Wrap[1]])
}

func upload(picture *image.NRGBA) {
	// Coarser mipmaps would mix an atlas's charts, and show its seams.
	const coarsestLevel = 3
	var longest int32
	gl.GetIntegerv(gl.MAX_TEXTURE_SIZE, &longest)
	if size := picture.Rect.Size(); max(size.X, size.Y) > int(longest) {
		smaller := image.NewNRGBA(image.Rect(0, 0, min(size.X, int(longest)), min(size.Y, int(longest))))
		xdraw.ApproxBiLinear.Scale(smaller, smaller.Rect, picture, picture.Rect, xdraw.Src, nil)
		picture = smaller
	}
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(picture.Stride/4))
	defer gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 0)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(picture.Rect.Dx()), int32(picture.Rect.Dy()), 0, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(picture.Pix))
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, coarsestLevel)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST)
	gl.GenerateMipmap(gl.TEXTURE_2D)
}

// endFrame frees what has gone out of use. A picture is dear to upload, so it outlasts a drag that shows a stand-in.
func (p *pictures) endFrame() {
	const keptFrames, mostKept = 600, 4
	for picture, held := range p.held {
		if unused := p.frame - held.lastUsed; unused >= keptFrames || unused > 0 && len(p.held) > mostKept {
			gl.DeleteTextures(1, &held.id)
			delete(p.held, picture)
		}
	}
	p.frame++
}

func (p *painter) paintSkin(pane *scene.Pane, l layer) {
	skin := pane.Skin
	p.feed(&scene.Pane{Body: &scene.Body{Positions: skin.Positions, Normals: skin.Normals}, Colors: skin.Colors, Checker: skin.UVs})
	defer p.feed(pane) // for the wires
	p.prepare(p.skin, pane, l)
	gl.Uniform1i(p.skin.uniform("picture"), pictureUnit)
	for i := range skin.Parts {
		part := &skin.Parts[i]
		if len(part.Triangles) == 0 {
			continue
		}
		p.pictures.bind(part)
		p.skin.setVector("tint", tintOf(part.Color, part.Bare))
		p.drawList(pane, part.Triangles)
	}
}

// tintOf has the texture's share in place of alpha.
func tintOf(c color.NRGBA, bare bool) mgl32.Vec4 {
	if bare {
		return mgl32.Vec4{}
	}
	return mgl32.Vec4{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
}
