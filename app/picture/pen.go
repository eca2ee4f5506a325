package picture

import (
	"image"
	"image/color"
	"image/draw"

	"kedge/app/internal/typeface"
	"kedge/app/view"
	"kedge/render/scene"
)

// pen writes along a baseline. With no picture it only measures.
type pen struct {
	picture *image.RGBA
	face    *typeface.Face
	scale   float32
	x, y    int
}

func newPen(picture *image.RGBA, size, scale float32) pen {
	return pen{picture: picture, face: typeface.NewFace(size * scale), scale: scale}
}

// fitted cuts the middle out of a name until it is no wider than some pixels.
func (p *pen) fitted(name string, width int) string {
	letters := []rune(name)
	for keep := min(len(letters)/2, width); keep > 0 && p.face.Width(name) > width; keep-- {
		name = string(letters[:keep]) + "…" + string(letters[len(letters)-keep+1:])
	}
	return name
}

func (p *pen) pixels(units float32) int { return int(units*p.scale + 0.5) }

func (p *pen) write(text string, ink color.Color) {
	if p.picture != nil {
		p.face.Draw(p.picture, image.Pt(p.x, p.y), text, ink)
	}
	p.x += p.face.Width(text)
}

// block draws a bar as high as a letter, whose colour may change from 0 at the left to 1.
func (p *pen) block(width float32, colour func(t float32) color.NRGBA) {
	columns := p.pixels(width)
	for i := 0; p.picture != nil && i < columns; i++ {
		column := image.Rect(p.x+i, p.y-p.pixels(12), p.x+i+1, p.y+p.pixels(1))
		draw.Draw(p.picture, column, image.NewUniform(colour(float32(i)/float32(columns-1))), image.Point{}, draw.Src)
	}
	p.x += columns
}

// centred draws a line round x, once it has measured it.
func (p pen) centred(x, y int, line func(*pen)) {
	measure := pen{face: p.face, scale: p.scale}
	line(&measure)
	p.x, p.y = max(x-measure.x/2, 0), y
	line(&p)
}

func (p *pen) legend(legend view.Legend, look view.Look) {
	if legend.Title != "" {
		p.write(legend.Title+"    ", look.Muted)
	}
	if legend.Bar != nil {
		p.write(view.Number(legend.Range.Low)+" ", look.Muted)
		p.block(200, legend.Bar.At)
		p.write(" "+view.Number(legend.Range.High)+"     ", look.Muted)
	}
	for i, swatch := range legend.Swatches {
		if i > 0 {
			p.x += p.pixels(20)
		}
		if p.picture != nil { // a rim, for a colour that is as pale as the ground
			rim := image.Rect(p.x, p.y-p.pixels(12), p.x+p.pixels(13), p.y+p.pixels(1)).Inset(-1)
			draw.Draw(p.picture, rim, image.NewUniform(scene.Mix(look.Muted, look.Stage, 0.5)), image.Point{}, draw.Src)
		}
		p.block(13, func(float32) color.NRGBA { return swatch.Color })
		p.write(" "+swatch.Label, look.Muted)
	}
}

// writeToFit draws a line in the middle of a picture, smaller if it would be too wide.
func writeToFit(picture *image.RGBA, y int, size, scale float32, line func(*pen)) {
	measure := newPen(nil, size, scale)
	line(&measure)
	if room := picture.Rect.Dx() * 96 / 100; measure.x > room {
		scale *= 0.97 * float32(room) / float32(measure.x)
	}
	newPen(picture, size, scale).centred(picture.Rect.Dx()/2, y, line)
}
