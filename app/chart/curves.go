package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"kedge/app/view"
	"kedge/render/scene"
)

// Curves differ in dash as well as in Okabe and Ito's colours, for print and for colour-blind readers.
var (
	curveColours = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0x56b4e9, 0x808080, 0xcc79a7, 0xe69f00}
	curveDashes  = [][]vg.Length{nil, nil, {6, 2, 1.5, 2}, {5, 2}, {1.5, 2}, {9, 3}}
)

// CurveColour returns the colour of a [Curve.Style]. With the dashes, 42 styles in a row differ.
func CurveColour(style int) color.NRGBA { return scene.Hex(curveColours[style%len(curveColours)]) }

func (c *Chart) addCurves(p *plot.Plot, look view.Look) {
	p.Legend.Top, p.Legend.Left, p.Legend.ThumbnailWidth, p.Legend.Padding = true, true, 22, 2
	p.Legend.TextStyle.Font, p.Legend.TextStyle.Color = sans(10), look.Text
	p.Legend.TextStyle.Handler = usersText{Handler: p.Legend.TextStyle.Handler}
	for _, curve := range c.Curves {
		style := draw.LineStyle{Color: CurveColour(curve.Style), Width: 1.6, Dashes: curveDashes[curve.Style%len(curveDashes)]}
		line := &plotter.Line{XYs: c.points(curve.Y), LineStyle: style}
		p.Add(line)
		p.Legend.Add(" "+shortened(curve.Label), line)
	}
}

// shortened cuts the middle out of a label that would crowd the curves out.
func shortened(label string) string {
	const end = 13
	if letters := []rune(label); len(letters) > 2*end+1 {
		return string(letters[:end]) + "…" + string(letters[len(letters)-end:])
	}
	return label
}

// takeLegend returns a plot's legend, which is to be drawn beside it: within, it would cover the curves of poor maps.
func takeLegend(p *plot.Plot) plot.Legend {
	legend := p.Legend
	p.Legend = plot.NewLegend()
	return legend
}
