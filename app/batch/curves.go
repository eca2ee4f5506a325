package batch

import (
	"bytes"
	"errors"
	"image/color"
	"io"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"kedge/algo/metrics"
	"kedge/meshio"
)

var plotFormats = []string{"svg", "pdf"}

func curveFiles() []string {
	files := []string{curvesFile}
	for _, divisor := range divisors {
		for _, format := range plotFormats {
			files = append(files, divisor.file+"."+format)
		}
	}
	return files
}

func (b *Batch) writeCurves(s *Summary) error {
	methods := s.scoredMethods()
	if len(methods) == 0 { // those of an earlier run would pass for this one's
		var errs []error
		for _, name := range curveFiles() {
			errs = append(errs, remove(b.inFolder(name)))
		}
		return errors.Join(errs...)
	}
	for by, divisor := range divisors {
		for _, format := range plotFormats {
			if err := meshio.WriteFile(b.inFolder(divisor.file+"."+format), func(w io.Writer) error { return drawCurves(w, methods, by, format) }); err != nil {
				return err
			}
		}
	}
	return b.writeCurveTable(methods)
}

// lineStyles differ in dash as well as in Okabe and Ito's colours, for print and for colour-blind readers.
var lineStyles = map[Method]draw.LineStyle{
	"":          {Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}},
	Mesh:        {Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}},
	Uncompleted: {Color: color.RGBA{0x56, 0xb4, 0xe9, 0xff}, Dashes: []vg.Length{5, 2}},
	Cloud:       {Color: color.RGBA{0x00, 0x9e, 0x73, 0xff}, Dashes: []vg.Length{6, 2, 1.5, 2}},
	SHOT:        {Color: color.RGBA{0x66, 0x66, 0x66, 0xff}, Dashes: []vg.Length{1.5, 2}},
	Auto:        {Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}},
}

// drawCurves plots the methods' cumulative errors as papers do, with the error as a ratio.
func drawCurves(w io.Writer, methods []MethodSummary, by int, format string) error {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "geodesic error / "+divisors[by].title, "% of vertices"
	p.X.Tick.Marker, p.Y.Tick.Marker = fiveIntervals(metrics.CurveLimit), fiveIntervals(100)
	// Labels to the right of their lines stay clear of them in a viewer that lacks the font.
	p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs = true, 5.2*vg.Centimeter, 6
	p.Legend.TextStyle.Font, p.Legend.ThumbnailWidth, p.Legend.Padding = sans, 26, 2
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Padding, axis.Tick.Length, axis.Label.Padding = sans, sans, 0, 3, 3
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid)
	for _, m := range methods {
		line := &plotter.Line{LineStyle: lineStyles[m.Method]}
		line.Width = 1.6
		for i, share := range m.curves[by] {
			line.XYs = append(line.XYs, plotter.XY{X: threshold(i), Y: 100 * share})
		}
		p.Add(line)
		p.Legend.Add(m.Title, line)
	}
	p.Y.Min, p.Y.Max = 0, 102
	drawing, err := p.WriterTo(12*vg.Centimeter, 8.5*vg.Centimeter, format)
	if err != nil {
		return err
	}
	_, err = drawing.WriteTo(w)
	return err
}

func fiveIntervals(end float64) (ticks plot.ConstantTicks) {
	for i := range 6 {
		value := end * float64(i) / 5
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 3, 64)})
	}
	return ticks
}

// curvesAsElement returns the plot as an svg element for a page.
func curvesAsElement(methods []MethodSummary, by int) (string, error) {
	var svg bytes.Buffer
	if err := drawCurves(&svg, methods, by, "svg"); err != nil {
		return "", err
	}
	_, element, _ := bytes.Cut(svg.Bytes(), []byte("<svg"))
	return "<svg" + string(element), nil
}
