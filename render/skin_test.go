//go:build cgo

package render

import (
	"image"
	"image/color"
	"testing"

	"kedge/algo/geom"
	"kedge/render/scene"
)

func TestATextureIsUprightAndBareTrianglesKeepTheirColours(t *testing.T) {
	blue, pixels := color.NRGBA{B: 255, A: 255}, image.NewNRGBA(image.Rect(0, 0, 16, 16))
	for i := range 16 * 16 {
		pixels.SetNRGBA(i%16, i/16, []color.NRGBA{red, blue}[i/128])
	}
	frame := squareFrame(image.Pt(200, 200))
	pane := &frame.Panes[0]
	shape := &geom.Shape{Points: make([]geom.Vec, 4), Triangles: pane.Body.Triangles}
	pane.Skin = scene.Unwrap(shape, &geom.Texture{
		Materials:  []geom.Material{{Picture: &geom.Picture{Pixels: pixels}, Color: geom.White}},
		MaterialOf: []int32{0, geom.NoMaterial}, UVs: [][3]geom.UV{{{0, 0}, {1, 0}, {1, 1}}, {}},
	}).On(pane.Body, []color.NRGBA{green, green, green, green})
	picture := draw(t, newRenderer(t), frame)
	if top, bottom, bare := picture.RGBAAt(142, 75), picture.RGBAAt(142, 125), picture.RGBAAt(60, 75); top.R < 200 || bottom.B < 200 || bare.G < 200 || bottom.R > 40 {
		t.Errorf("the top is %v, the bottom %v and the bare triangle %v", top, bottom, bare)
	}
}
