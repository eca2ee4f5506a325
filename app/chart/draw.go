package chart

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"kedge/app/view"
)

// Image draws the chart without its title and its legend, for a place of some pixels with scale of them to a point.
func (c *Chart) Image(size image.Point, scale float32, look view.Look) image.Image {
	dpi := int(math.Round(72 * float64(scale)))
	length := func(pixels int) vg.Length { return vg.Length(pixels) * vg.Inch / vg.Length(dpi) }
	canvas := vgimg.NewWith(vgimg.UseWH(length(size.X), length(size.Y)), vgimg.UseDPI(dpi), vgimg.UseBackgroundColor(look.Panel))
	p := c.plot(look)
	takeLegend(p)
	p.Draw(draw.Crop(draw.New(canvas), 0, -4, 0, -2))
	return canvas.Image()
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (c *Chart) plot(look view.Look) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = look.Panel
	p.Title.TextStyle.Font, p.Title.TextStyle.Color, p.Title.Padding = sans(12), look.Text, 6
	p.X.Label.Text, p.Y.Label.Text = c.XLabel, c.YLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color, axis.Padding, axis.Label.Padding = look.Rule, 0, 2
		axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = sans(10), look.Muted
		axis.Tick.Label.Font, axis.Tick.Label.Color = sans(10), look.Muted
		axis.Tick.Color, axis.Tick.Length, axis.Tick.Marker = look.Rule, 3, roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, look.Rule
	p.Add(grid)
	switch {
	case c.Kind == Histogram:
		c.addBars(p, look)
	case c.Curves != nil:
		c.addCurves(p, look)
	default:
		c.addLine(p, look)
	}
	if c.Steps != nil {
		p.X.Min, p.X.Max, p.X.Tick.Marker = 0, max(p.X.Max, 1), roundTicks{least: 1}
	}
	p.Y.Min, p.Y.Max = 0, max(1.05*p.Y.Max, 0.01)
	if c.Kind == AnchorsByStep || c.Kind == ErrorCurve || c.Curves != nil {
		p.Y.Max = 103
	}
	if c.Curves != nil { // such a plot is tall enough for more ticks
		p.Y.Tick.Marker = roundTicks{intervals: 6}
	}
	return p
}

func (c *Chart) addBars(p *plot.Plot, look view.Look) {
	bars := &plotter.Histogram{FillColor: look.Accent, LineStyle: draw.LineStyle{Color: look.Panel, Width: 0.5}}
	for i, x := range c.X {
		if c.Y[i] > 0 {
			bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: x, Max: x + 1.0/binsPerUnit, Weight: c.Y[i]})
		}
	}
	p.Add(bars)
	p.X.Min, p.X.Max = 0, float64(bins)/binsPerUnit
}

func (c *Chart) points(y []float64) plotter.XYs {
	points := make(plotter.XYs, len(c.X))
	for i := range points {
		points[i] = plotter.XY{X: c.X[i], Y: y[i]}
	}
	return points
}

func (c *Chart) addLine(p *plot.Plot, look view.Look) {
	points := c.points(c.Y)
	wash := color.NRGBA{R: look.Accent.R, G: look.Accent.G, B: look.Accent.B, A: 0x28}
	p.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: look.Accent, Width: 1.6}, FillColor: wash})
	if c.Steps != nil && c.Current >= 0 {
		p.Add(&plotter.Scatter{
			XYs:        points[c.Current : c.Current+1],
			GlyphStyle: draw.GlyphStyle{Color: view.PickColour, Radius: 3.5, Shape: draw.CircleGlyph{}},
		})
	}
}

// Ticks returns a few round numbers between two, as the plots' axes have them.
func Ticks(low, high float64) []plot.Tick { return roundTicks{intervals: 6}.Ticks(low, high) }

// roundTicks puts a few ticks at multiples of 1, 2 or 5, at least some way apart. gonum's own crowd a small plot.
type roundTicks struct {
	least float64
	// intervals is the most that there are, 5 unless set.
	intervals float64
}

func (r roundTicks) Ticks(low, high float64) []plot.Tick {
	rough := max((high-low)/cmp.Or(r.intervals, 5), r.least)
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	spacing := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*power >= rough {
			spacing = multiple * power
		}
	}
	var ticks []plot.Tick
	for i := int(math.Ceil(low / spacing)); float64(i)*spacing <= high+spacing/1000; i++ {
		at := float64(i) * spacing
		ticks = append(ticks, plot.Tick{Value: min(at, high), Label: strconv.FormatFloat(at, 'g', 4, 64)})
	}
	return ticks
}
