package picture

import (
	"image"
	"image/draw"
	"slices"

	"kedge/algo"
	"kedge/app/internal/typeface"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render"
	"kedge/render/scene"
)

// The sizes of text and the room for it, at a scale of 1.
const (
	headingSize, headingHeight     = 26, 40
	titleSize, titleHeight         = 16, 40
	narrationSize, narrationHeight = 19, 26
	// footerHeight is for the step's figures and the legend.
	footerSize, footerHeight = 14, 66
)

// page is a picture's layout, with the room for its words. That is the same for all steps of a run, so that the shapes stay put.
type page struct {
	view.Layout
	narration pen
}

func newPage(v *view.Viewer, options Options) page {
	// Marks, lines and text keep their proportion to a picture of 1280 by 720, but stay legible.
	size := options.Size
	p := page{Layout: view.Layout{Size: size, Scale: max(min(float32(size.X)/1280, float32(size.Y)/720), 0.75)}}
	if !options.Labels {
		return p
	}
	p.narration = newPen(nil, narrationSize, p.Scale)
	lines := len(p.lines(v.Narration()))
	if run := v.Session.Run(); run != nil && v.Session.Titles.Caption == "" {
		longest := slices.MaxFunc(run.Steps, func(a, b algo.Step) int { return p.narration.face.Width(a.Summary) - p.narration.face.Width(b.Summary) })
		lines = max(lines, len(p.lines(longest.Summary)))
	}
	p.Top, p.Bottom = p.narration.pixels(titleHeight), min(p.narration.pixels(float32(footerHeight+lines*narrationHeight)), size.Y*2/3)
	if v.Session.Titles.Heading != "" {
		p.Top += p.narration.pixels(headingHeight)
	}
	return p
}

func (p *page) lines(text string) []string {
	if text == "" {
		return nil
	}
	return typeface.WrapEvenly(text, 0.9*float32(p.Size.X), func(line string) float32 { return float32(p.narration.face.Width(line)) })
}

// label writes the titles, the narration, the step's figures and the legend.
func (p *page) label(picture *image.RGBA, v *view.Viewer) {
	titles, narration, look := newPen(picture, titleSize, p.Scale), p.narration, v.Look
	if heading := v.Session.Titles.Heading; heading != "" {
		writeToFit(picture, titles.pixels(headingHeight), headingSize, p.Scale, func(p *pen) { p.write(heading, look.Text) })
	}
	edges := [3]int{0, int(v.Split() * float32(p.Size.X)), p.Size.X}
	for _, side := range session.Sides {
		title := titles.fitted(v.TitleOnShow(side), edges[side+1]-edges[side])
		titles.centred((edges[side]+edges[side+1])/2, p.Top-titles.pixels(10), func(p *pen) { p.write(title, look.Muted) })
	}
	narration.picture = picture
	lines := p.lines(v.Narration())
	for i, line := range lines {
		above := footerHeight + float32(len(lines)-1-i)*narrationHeight
		narration.centred(p.Size.X/2, p.Size.Y-narration.pixels(above), func(p *pen) { p.write(line, look.Text) })
	}
	caption, legend := v.Caption(), v.Legend()
	writeToFit(picture, p.Size.Y-titles.pixels(42), footerSize, p.Scale, func(p *pen) { p.write(caption, look.Muted) })
	writeToFit(picture, p.Size.Y-titles.pixels(16), footerSize, p.Scale, func(p *pen) { p.legend(legend, look) })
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
