//go:build cgo

package render

import (
	"image/color"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

// quads are the inputs of overlay.vert: marks and lines, two triangles each.
type quads struct {
	spots    []scene.Spot
	outlines []mgl32.Vec4
	colors   []color.NRGBA
}

var quadCorners = [6]mgl32.Vec2{{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}}

func (q *quads) add(at scene.Spot, shift mgl32.Vec2, outline mgl32.Vec4, c color.NRGBA) {
	q.spots = append(q.spots, scene.Spot{X: at.X + shift[0], Y: at.Y + shift[1], Depth: at.Depth})
	q.outlines, q.colors = append(q.outlines, outline), append(q.colors, c)
}

// addDisc adds a dot whose rim is some pixels wide.
func (q *quads) addDisc(at scene.Spot, radius, rim float32, c color.NRGBA) {
	for _, corner := range quadCorners {
		shift := corner.Mul(radius + 1)
		q.add(at, shift, shift.Vec4(radius, rim), c)
	}
}

func (q *quads) addLine(l scene.Line) {
	across := mgl32.Vec2{l.From.Y - l.To.Y, l.To.X - l.From.X}
	if across.Len() == 0 {
		return
	}
	for _, corner := range quadCorners {
		end, offset := l.From, corner[1]*(l.Width/2+1)
		if corner[0] > 0 {
			end = l.To
		}
		q.add(end, across.Normalize().Mul(offset), mgl32.Vec4{offset, 0, l.Width / 2, 0}, l.Color)
	}
}

func (p *painter) paintOverlay(frame *scene.Frame) {
	var q quads
	for _, line := range frame.Lines {
		q.addLine(line)
	}
	for _, line := range frame.Lines {
		if line.Dot > 0 {
			line.Color.A = 0xff
			q.addDisc(line.From, line.Dot, 0.28*line.Dot, line.Color)
			q.addDisc(line.To, line.Dot, 0.28*line.Dot, line.Color)
		}
	}
	firstMark := int32(len(q.spots))
	for _, mark := range frame.Marks {
		q.addDisc(mark.At, mark.Radius, 0.36*mark.Radius, mark.Color)
	}
	all := int32(len(q.spots))
	if all == 0 {
		return
	}
	p.feed(&scene.Pane{Body: &scene.Body{}})
	attribute(&p.buffers, 0, 3, gl.FLOAT, q.spots)
	attribute(&p.buffers, 1, 4, gl.FLOAT, q.outlines)
	attribute(&p.buffers, 2, 4, gl.UNSIGNED_BYTE, q.colors)
	p.overlay.use()
	p.overlay.setMatrix("projection", scene.Clip(p.tile))
	translucently(func() {
		gl.DepthFunc(gl.GREATER)
		p.overlay.setFloat("opacity", 0.45)
		gl.DrawArrays(gl.TRIANGLES, firstMark, all-firstMark)
		gl.DepthFunc(gl.LEQUAL)
		p.overlay.setFloat("opacity", 1)
		gl.DrawArrays(gl.TRIANGLES, 0, all)
	})
}
