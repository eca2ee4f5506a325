package picture

import (
	"image"
	"image/color"
	"image/draw"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"kedge/app/view"
)

// The room for text above and below the shapes, at a scale of 1.
const (
	headerHeight = 40
	footerHeight = 76
)

var typeface = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(liberationsansregular.TTF) })

// pen writes along a baseline. With no picture it only measures.
type pen struct {
	picture *image.RGBA
	face    font.Face
	scale   float32
	x, y    int
}

func (p *pen) pixels(units float32) int { return int(units*p.scale + 0.5) }

func (p *pen) write(text string, ink color.Color) {
	if p.picture != nil {
		drawer := font.Drawer{Dst: p.picture, Src: image.NewUniform(ink), Face: p.face, Dot: fixed.P(p.x, p.y)}
		drawer.DrawString(text)
	}
	p.x += font.MeasureString(p.face, text).Ceil()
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

func label(picture *image.RGBA, v *view.Viewer, scale float32) error {
	parsed, err := typeface()
	if err != nil {
		return err
	}
	var pens [2]pen
	for i, size := range []float32{19, 15} {
		face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: float64(size * scale), DPI: 72})
		if err != nil {
			return err
		}
		pens[i] = pen{picture: picture, face: face, scale: scale}
	}
	large, small, size := pens[0], pens[1], picture.Rect.Size()
	for side, shape := range v.Session.Shapes {
		if shape != nil {
			small.centred(int((v.Split()+float32(side))*float32(size.X)/2), small.pixels(30), func(p *pen) { p.write(shape.Name, v.Look.Muted) })
		}
	}
	large.centred(size.X/2, size.Y-large.pixels(48), func(p *pen) { p.write(v.Caption(), v.Look.Text) })
	legend := v.Legend()
	small.centred(size.X/2, size.Y-small.pixels(20), func(p *pen) { p.legend(legend, v.Look) })
	return nil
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
