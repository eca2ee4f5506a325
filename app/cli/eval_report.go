package cli

import (
	"fmt"
	"io"

	"kedge/algo/metrics"
)

type evalReport struct {
	Source  shapeReport    `json:"source"`
	Target  shapeReport    `json:"target"`
	Map     *mapFileReport `json:"map"`
	Truth   *mapFileReport `json:"truth,omitempty"`
	Reverse *mapFileReport `json:"reverse,omitempty"`

	Matched    int                       `json:"matched"`
	Coverage   float64                   `json:"coverage"`
	Distortion metrics.DistortionSummary `json:"distortion"`
	Folds      *metrics.FoldSummary      `json:"folds,omitempty"`
	Stretch    *metrics.StretchSummary   `json:"stretch,omitempty"`
	RoundTrip  *metrics.TripSummary      `json:"round_trip,omitempty"`
	Overlap    *metrics.Overlap          `json:"overlap,omitempty"`
	Error      *errorReport              `json:"error,omitempty"`
	Warnings   []string                  `json:"warnings"`
}

type errorReport struct {
	Known      int           `json:"known"`
	Missed     int           `json:"missed"`
	Exact      float64       `json:"exact"`
	BySqrtArea dividedErrors `json:"by_sqrt_area"`
	ByDiameter dividedErrors `json:"by_geodesic_diameter"`
}

type dividedErrors struct {
	metrics.Summary
	Curve metrics.Curve `json:"curve"`
}

func reportErrors(errs *metrics.Errors) *errorReport {
	divided := func(by metrics.Divisor) dividedErrors {
		return dividedErrors{errs.Summary(by), errs.Curve(by, metrics.CurveLimit, curveIntervals)}
	}
	return &errorReport{
		Known: errs.Known, Missed: errs.Missed, Exact: errs.ExactShare(),
		BySqrtArea: divided(metrics.SqrtArea), ByDiameter: divided(metrics.Diameter),
	}
}

func (r *evalReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "matched     %d of %d source vertices\n", r.Matched, r.Source.Vertices)
	fmt.Fprintf(w, "coverage    %.1f%% of the target's area\n", 100*r.Coverage)
	if d := r.Distortion; d.Measured > 0 {
		fmt.Fprintf(w, "distortion  mean %.3f, median %.3f; torn at %.1f%% of the matched vertices\n", d.Mean, d.Median, 100*d.Torn)
	}
	if f := r.Folds; f != nil {
		fmt.Fprintf(w, "folds       %.2f%% of %d triangles: %d face down, %d crushed\n", 100*f.Share, f.Measured, f.FaceDown, f.Crushed)
		if f.Mirrored {
			fmt.Fprintln(w, "mirrored    most triangles are turned over, so the others count as face down")
		}
		fmt.Fprintf(w, "stretch     median factor %.2f; 95%% of the triangles within %.2f\n", r.Stretch.Median, r.Stretch.Percentile95)
	}
	if t := r.RoundTrip; t != nil && t.Measured == 0 {
		fmt.Fprintln(w, "round trip  no vertex comes back")
	} else if t != nil {
		fmt.Fprintf(w, "round trip  mean %.3f, median %.3f, max %.3f, in %% of sqrt(area), over %d vertices\n", 100*t.Mean, 100*t.Median, 100*t.Max, t.Measured)
	}
	if o := r.Overlap; o != nil {
		fmt.Fprintf(w, "overlap     precision %.1f%%, recall %.1f%%\n", 100*o.Precision, 100*o.Recall)
	}
	if r.Error != nil {
		r.Error.writeText(w)
	}
}

func (r *errorReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "exact       %.1f%% of the %d vertices with a truth\n", 100*r.Exact, r.Known)
	if r.Missed > 0 {
		fmt.Fprintf(w, "missed      %d of them, each charged %g%% of sqrt(area)\n", r.Missed, 100*metrics.MissCost)
	}
	area, diameter := r.BySqrtArea, r.ByDiameter
	heading := func(label string) { fmt.Fprintf(w, "\n%-24s %12s %19s\n", label, "sqrt(area)", "geodesic diameter") }
	heading("geodesic error, in % of")
	fmt.Fprintf(w, "  %-22s %12.6g %19.6g\n", "which is, in units", area.Divisor, diameter.Divisor)
	row := func(label string, digits int, a, b float64) {
		fmt.Fprintf(w, "  %-22s %12.*f %19.*f\n", label, digits, 100*a, digits, 100*b)
	}
	row("mean", 3, area.Mean, diameter.Mean)
	row("median", 3, area.Median, diameter.Median)
	row("max", 3, area.Max, diameter.Max)
	heading("% of vertices within")
	for _, i := range []int{0, 4, 10, 20, 40, curveIntervals} {
		row(fmt.Sprintf("%.3g%% of", 100*area.Curve.Thresholds[i]), 1, area.Curve.Shares[i], diameter.Curve.Shares[i])
	}
}

func (r *errorReport) writeCurves(path string) error {
	area, diameter := r.BySqrtArea.Curve, r.ByDiameter.Curve
	return writeLines(path, 1+len(area.Thresholds), func(line int) string {
		if line == 0 {
			return "error,share_by_sqrt_area,share_by_geodesic_diameter"
		}
		return fmt.Sprintf("%.4f,%.6f,%.6f", area.Thresholds[line-1], area.Shares[line-1], diameter.Shares[line-1])
	})
}
