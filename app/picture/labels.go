package picture

import (
	"image"
	"image/color"
	"image/draw"

	"kedge/app/internal/typeface"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render"
	"kedge/render/scene"
)

// The room for text above and below the shapes, at a scale of 1.
const (
	headerHeight = 40
	footerHeight = 76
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

func label(picture *image.RGBA, v *view.Viewer, scale float32) {
	large, small, size := newPen(picture, 19, scale), newPen(picture, 15, scale), picture.Rect.Size()
	for side, shape := range v.Session.Shapes {
		if shape != nil {
			small.centred(int((v.Split()+float32(side))*float32(size.X)/2), small.pixels(30), func(p *pen) { p.write(v.NameOnShow(session.Side(side)), v.Look.Muted) })
		}
	}
	large.centred(size.X/2, size.Y-large.pixels(48), func(p *pen) { p.write(v.Caption(), v.Look.Text) })
	legend := v.Legend()
	small.centred(size.X/2, size.Y-small.pixels(20), func(p *pen) { p.legend(legend, v.Look) })
}

// Draw returns a frame's picture, with its marks' labels written beside them.
func Draw(renderer *render.Renderer, frame *scene.Frame) (*image.RGBA, error) {
	picture, err := renderer.Draw(frame)
	if err != nil {
		return nil, err
	}
	var face *typeface.Face
	for _, mark := range frame.Marks {
		if mark.Label == "" {
			continue
		}
		if face == nil {
			face = typeface.NewFace(1.6 * mark.Radius)
		}
		// Dark on a white tag can be read over any colour.
		height := int(1.8 * mark.Radius)
		corner := image.Pt(int(mark.At.X+0.8*mark.Radius), int(mark.At.Y-0.5*mark.Radius)-height)
		tag := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(face.Width(mark.Label)+height/2, height))}
		draw.Draw(picture, tag, image.NewUniform(view.Light.Muted), image.Point{}, draw.Src)
		draw.Draw(picture, tag.Inset(max(height/14, 1)), image.White, image.Point{}, draw.Src)
		face.Draw(picture, image.Pt(tag.Min.X+height/4, tag.Max.Y-height/5), mark.Label, view.Light.Text)
	}
	return picture, nil
}

func (p *pen) legend(legend view.Legend, look view.Look) {
	if legend.Bar != nil {
		p.write(legend.Title+"    "+view.Number(legend.Range.Low)+" ", look.Muted)
		p.block(200, legend.Bar.At)
		p.write(" "+view.Number(legend.Range.High)+"     ", look.Muted)
	}
	for i, swatch := range legend.Swatches {
		if i > 0 {
			p.x += p.pixels(20)
		}
		p.block(13, func(float32) color.NRGBA { return swatch.Color })
		p.write(" "+swatch.Label, look.Muted)
	}
}
