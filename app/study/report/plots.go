package report

import (
	"fmt"
	"math"
	"slices"

	"kedge/app/chart"
	"kedge/app/study"
	"kedge/app/study/exhibit"
)

// The room for a plot's data, in the units of its SVG element. The page's template has the same.
const plotLeft, plotRight, plotTop, plotBottom = 62, 450, 12, 262

// plot is laid out here and drawn by the page's template, so that each dot can name its shape and lead to its card.
type plot struct {
	Title, XLabel, YLabel string
	X, Y                  axis
	Dots                  []dot
	// Line holds the points of a curve.
	Line string
}

type axis struct {
	low, high, from, to float64
	Ticks               []tick
}

type tick struct {
	At    float64
	Label string
}

type dot struct {
	X, Y         float64
	Colour, Name string
	// Number is that of a shape's card, or 0. A shape that has no say in the model is hollow.
	Number   int
	IsHollow bool
}

type swatch struct{ Colour, Name string }

func newAxis(low, high, from, to float64) axis {
	a := axis{low: low, high: high, from: from, to: to}
	for _, t := range chart.Ticks(low, high) {
		a.Ticks = append(a.Ticks, tick{a.at(t.Value), t.Label})
	}
	return a
}

func (a axis) at(value float64) float64 {
	return math.Round(10*(a.from+(value-a.low)/(a.high-a.low)*(a.to-a.from))) / 10
}

// scorePlots returns those of the first two pairs of modes. Both axes have one scale, so distances are true.
func scorePlots(r *study.Results) (plots []plot) {
	modes := len(r.Model.Variances)
	for first := 0; first < min(modes, 4) && (first == 0 || first+1 < modes); first += 2 {
		p := plot{XLabel: modeLabel(r, first), YLabel: modeLabel(r, first+1)}
		var xs, ys []float64
		for k, placement := range r.Model.Placements {
			if scores := append(slices.Clone(placement.Scores), 0); placement.Scores != nil {
				xs, ys = append(xs, scores[first]), append(ys, scores[first+1])
				p.Dots = append(p.Dots, dot{Colour: hex(exhibit.GroupColour(r, k)), Name: r.Specimens[k].Name, Number: k + 1, IsHollow: !placement.InMean})
			}
		}
		const width, height, margin = plotRight - plotLeft, plotBottom - plotTop, 1.14
		unit := margin * max((slices.Max(xs)-slices.Min(xs))/width, (slices.Max(ys)-slices.Min(ys))/height)
		x, y := (slices.Max(xs)+slices.Min(xs))/2, (slices.Max(ys)+slices.Min(ys))/2
		p.X, p.Y = newAxis(x-unit*width/2, x+unit*width/2, plotLeft, plotRight), newAxis(y-unit*height/2, y+unit*height/2, plotBottom, plotTop)
		for i := range p.Dots {
			p.Dots[i].X, p.Dots[i].Y = p.X.at(xs[i]), p.Y.at(ys[i])
		}
		plots = append(plots, p)
	}
	return plots
}

func modeLabel(r *study.Results, mode int) string {
	if mode >= len(r.Model.Variances) {
		return ""
	}
	return fmt.Sprintf("Mode %d, %.1f%% of the variance", mode+1, 100*r.Model.Share(mode))
}

func groupLegend(r *study.Results) (legend []swatch) {
	for i, group := range r.Groups {
		legend = append(legend, swatch{hex(chart.CurveColour(i)), group})
	}
	return legend
}

func curvePlots(r *study.Results) (plots []plot) {
	for _, curve := range []struct {
		title, label string
		values       []float64
	}{
		{"Compactness", "Share of the variance", r.Curves.Compactness},
		{"Generalisation", "Distance to a shape left out", r.Curves.Generalisation},
		{"Specificity", "Distance to the closest shape", r.Curves.Specificity},
	} {
		if len(curve.values) == 0 || !(slices.Max(curve.values) > 0) {
			continue
		}
		p := plot{Title: curve.title, XLabel: "Modes", YLabel: curve.label}
		p.X, p.Y = newAxis(0, float64(max(len(curve.values), 6))+0.3, plotLeft, plotRight), newAxis(0, 1.05*slices.Max(curve.values), plotBottom, plotTop)
		for j, value := range curve.values {
			d := dot{X: p.X.at(float64(j + 1)), Y: p.Y.at(value), Colour: hex(chart.CurveColour(0)), Name: fmt.Sprintf("%d: %.4g", j+1, value)}
			p.Dots, p.Line = append(p.Dots, d), p.Line+fmt.Sprintf("%g,%g ", d.X, d.Y)
		}
		plots = append(plots, p)
	}
	return plots
}
