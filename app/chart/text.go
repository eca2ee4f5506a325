package chart

import (
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"kedge/app/internal/typeface"
)

// usersText draws a level line that may be in any script. gonum/plot has one font for a
// text, and in a PDF only its Western letters, so all but ASCII is drawn as outlines.
type usersText struct {
	text.Handler
	// asText leaves the letters to the viewer's fonts, as SVG can.
	asText bool
}

func isASCII(line string) bool {
	return !strings.ContainsFunc(line, func(letter rune) bool { return letter > unicode.MaxASCII })
}

func outlineLength(x fixed.Int26_6, size vg.Length) vg.Length {
	return vg.Length(x) / vg.Length(fixed.I(typeface.OutlineEm)) * size
}

func (u usersText) Box(line string, f font.Font) (width, height, depth vg.Length) {
	width, height, depth = u.Handler.Box(line, f)
	if !isASCII(line) {
		_, advance := typeface.Outline(line)
		width = outlineLength(advance, f.Size)
	}
	return width, height, depth
}

func (u usersText) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	if isASCII(line) {
		u.Handler.Draw(c, line, style, at)
		return
	}
	size := style.Font.Size
	width, ascent, _ := u.Box(line, style.Font)
	at.X += vg.Length(style.XAlign) * width
	if u.asText {
		style.XAlign = text.XLeft
		u.Handler.Draw(c, line, style, at)
		return
	}
	at.Y += vg.Length(style.YAlign)*style.Height(line) - ascent + size
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + outlineLength(p.X, size), Y: at.Y - outlineLength(p.Y, size)}
	}
	outline, _ := typeface.Outline(line)
	var path vg.Path
	for _, segment := range outline {
		switch to := segment.Args; segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(point(to[0]))
		case sfnt.SegmentOpLineTo:
			path.Line(point(to[0]))
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(point(to[0]), point(to[1]))
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(point(to[0]), point(to[1]), point(to[2]))
		}
	}
	c.SetColor(style.Color)
	c.Fill(path)
}
