package batch

import (
	"bytes"
	"cmp"

	"kedge/app/chart"
)

var plotExtensions = []string{".svg", ".pdf"}

// A figure is a chart with the name of its files. The chart is nil if no method has a curve.
type figure struct {
	file  string
	chart *chart.Chart
}

func curveFiles() []string {
	files := []string{curvesFile, distortionFile}
	for _, f := range new(Summary).figures() {
		for _, extension := range plotExtensions {
			files = append(files, f.file+extension)
		}
	}
	return files
}

// curveStyles keep a method's line the same whichever others it is compared with.
var curveStyles = map[Method]int{"": 0, Mesh: 0, Auto: 1, Cloud: 2, Uncompleted: 3, SHOT: 4}

// figures returns the cumulative errors, as ratios to each divisor, and the cumulative distortion.
func (s *Summary) figures() []figure {
	var figures []figure
	for by, divisor := range divisors {
		axes := chart.Chart{Kind: chart.ErrorCurve, XLabel: "geodesic error / " + divisor.title, YLabel: "% of vertices"}
		shares := func(m MethodSummary) curve { return m.curves[by] }
		figures = append(figures, figure{divisor.file, withCurves(axes, threshold, s.scoredMethods(), shares)})
	}
	axes := chart.Chart{Kind: chart.DistortionCurve, XLabel: "local distortion", YLabel: "% of matched vertices"}
	shares := func(m MethodSummary) curve { return *m.distortion }
	return append(figures, figure{"curves-distortion", withCurves(axes, distortionThreshold, s.measuredMethods(), shares)})
}

func withCurves(c chart.Chart, x func(int) float64, methods []MethodSummary, shares func(MethodSummary) curve) *chart.Chart {
	if len(methods) == 0 {
		return nil
	}
	for i := range curveIntervals + 1 {
		c.X = append(c.X, x(i))
	}
	for _, m := range methods {
		line := chart.Curve{Label: m.Title, Style: curveStyles[m.Method]}
		for _, share := range shares(m) {
			line.Y = append(line.Y, 100*share)
		}
		c.Curves = append(c.Curves, line)
	}
	return &c
}

// writeCurves also removes those that this run lacks, as an earlier run's would pass for its own.
func (b *Batch) writeCurves(s *Summary) error {
	errs := []error{b.writeCurveTable(s.scoredMethods()), b.writeDistortionTable(s.measuredMethods())}
	for _, f := range s.figures() {
		for _, extension := range plotExtensions {
			path := b.inFolder(f.file + extension)
			if f.chart == nil {
				errs = append(errs, remove(path))
			} else {
				errs = append(errs, f.chart.Save(path))
			}
		}
	}
	return cmp.Or(errs...)
}

// element returns the plot as an svg element for a page.
func (f figure) element() (string, error) {
	var svg bytes.Buffer
	if err := f.chart.Write(&svg, ".svg"); err != nil {
		return "", err
	}
	_, element, _ := bytes.Cut(svg.Bytes(), []byte("<svg"))
	return "<svg" + string(element), nil
}
