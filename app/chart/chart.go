// Package chart makes the plots of a match or a batch, draws them with gonum/plot and exports them.
package chart

import (
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/view"
)

// Kind is one of the plots.
type Kind string

// The plots.
const (
	AnchorsByStep    Kind = "anchors"
	DistortionByStep Kind = "distortion"
	Histogram        Kind = "histogram"
	ErrorCurve       Kind = "error"
	ErrorByStep      Kind = "error-by-step"
	// AllErrorCurves has the cumulative error of every map.
	AllErrorCurves Kind = "all-errors"
	// DistortionCurve is drawn for a batch.
	DistortionCurve Kind = "cumulative-distortion"
)

// Kinds lists the plots of the step on show, in the order of the inspector.
var Kinds = []Kind{ErrorCurve, ErrorByStep, AnchorsByStep, DistortionByStep, Histogram}

// Title returns the plot's heading.
func (k Kind) Title() string {
	return map[Kind]string{
		AnchorsByStep: "Anchors by step", DistortionByStep: "Distortion by step",
		Histogram: "Distortion histogram", ErrorCurve: "Cumulative error", DistortionCurve: "Cumulative distortion",
		ErrorByStep: "Error where matched, by step", AllErrorCurves: "Cumulative error of each map",
	}[k]
}

// NeedsTruth reports whether the plot is of errors.
func (k Kind) NeedsTruth() bool { return k == ErrorCurve || k == ErrorByStep || k == AllErrorCurves }

// Chart is a plot's data. It shares nothing that changes, so it can be drawn on any goroutine.
type Chart struct {
	Kind           Kind
	XLabel, YLabel string
	X, Y           []float64
	// Steps names each point of a plot by step, and Current is the one on show.
	Steps   []string
	Current int
	// Curves stand in for Y where several are compared over the same X.
	Curves []Curve
}

// Curve is one of several lines in a chart.
type Curve struct {
	Label string
	Y     []float64
	// Style chooses the colour and the dashes: see [CurveColour].
	Style int
}

func (c Curve) equal(other Curve) bool {
	return c.Label == other.Label && c.Style == other.Style && slices.Equal(c.Y, other.Y)
}

// Equal reports whether two charts, either of which may be nil, would be drawn alike.
func (c *Chart) Equal(other *Chart) bool {
	if c == nil || other == nil {
		return c == other
	}
	return c.Kind == other.Kind && c.Current == other.Current && slices.Equal(c.Y, other.Y) && slices.Equal(c.Steps, other.Steps) &&
		slices.EqualFunc(c.Curves, other.Curves, Curve.equal)
}

// Of returns a plot for the step on show, or nil if there is nothing to plot.
func Of(v *view.Viewer, kind Kind) *Chart {
	step := v.Step()
	switch {
	case step == nil:
		return nil
	case kind == Histogram:
		return histogram(step.Distortion)
	case kind == ErrorCurve:
		return errorCurve(v.ErrorCurve())
	case kind == AllErrorCurves:
		return allErrorCurves(v)
	case len(v.Session.Run().Steps) < 2:
		return nil
	case kind == ErrorByStep:
		return errorByStep(v)
	case kind == AnchorsByStep:
		return byStep(v, kind, "anchors, %", func(_ int, s *algo.Step) float64 { return 100 * float64(s.AnchorCount) / float64(len(s.Map)) })
	}
	return byStep(v, kind, "mean distortion", func(_ int, s *algo.Step) float64 {
		if s.MeanDistortion == 0 && !slices.ContainsFunc(s.Distortion, func(d float32) bool { return d >= 0 }) { // keys have no neighbours
			return math.NaN()
		}
		return s.MeanDistortion
	})
}

// leastAnchors is the share, in percent, below which a plot of anchors would be a flat line.
const leastAnchors = 2

func byStep(v *view.Viewer, kind Kind, label string, value func(int, *algo.Step) float64) *Chart {
	c := &Chart{Kind: kind, XLabel: "step", YLabel: label, Current: -1}
	steps := v.Session.Run().Steps
	for i := range steps {
		y := value(i, &steps[i])
		if math.IsNaN(y) || math.IsInf(y, 0) {
			continue
		}
		if i == v.Session.View.At.Step && v.Session.View.Landing == nil {
			c.Current = len(c.X)
		}
		c.X, c.Y, c.Steps = append(c.X, float64(i)), append(c.Y, y), append(c.Steps, steps[i].Name)
	}
	if len(c.X) == 0 || kind == AnchorsByStep && slices.Max(c.Y) < leastAnchors {
		return nil
	}
	return c
}

// The histogram's bins are the same at every step. The last also takes all beyond it.
const (
	bins        = 30
	binsPerUnit = 20
)

func histogram(distortion []float32) *Chart {
	c := &Chart{Kind: Histogram, XLabel: "local distortion", YLabel: "vertices, %", X: make([]float64, bins), Y: make([]float64, bins)}
	total := 0.0
	for _, d := range distortion {
		if d >= 0 {
			c.Y[int(min(d*binsPerUnit, bins-1))]++
			total++
		}
	}
	if total == 0 {
		return nil
	}
	for i := range bins {
		c.X[i], c.Y[i] = float64(i)/binsPerUnit, 100*c.Y[i]/total
	}
	return c
}

func errorCurve(curve metrics.Curve) *Chart {
	if len(curve.Shares) == 0 {
		return nil
	}
	c := &Chart{Kind: ErrorCurve, XLabel: "geodesic error, " + view.LengthUnit, YLabel: "vertices, %"}
	for i, share := range curve.Shares {
		c.X, c.Y = append(c.X, 100*curve.Thresholds[i]), append(c.Y, 100*share)
	}
	return c
}

func errorByStep(v *view.Viewer) *Chart {
	means := v.StepErrors()
	if means == nil {
		return nil
	}
	return byStep(v, ErrorByStep, "sampled error, %", func(i int, _ *algo.Step) float64 { return means[i] })
}

// allErrorCurves gives each run the style of its index.
func allErrorCurves(v *view.Viewer) *Chart {
	var all *Chart
	for i, curve := range v.ErrorCurves() {
		one := errorCurve(curve)
		if one == nil {
			continue
		}
		if all == nil {
			all = &Chart{Kind: AllErrorCurves, XLabel: one.XLabel, YLabel: one.YLabel, X: one.X}
		}
		all.Curves = append(all.Curves, Curve{Label: v.Session.Runs[i].Name, Y: one.Y, Style: i})
	}
	return all
}
