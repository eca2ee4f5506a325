package exhibit

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"kedge/algo/atlas"
	"kedge/app/chart"
	"kedge/app/study"
	"kedge/app/view"
)

// GroupColour returns that of a specimen's dot in a plot: its group's, or a neutral one if there are groups and it has none.
func GroupColour(r *study.Results, specimen int) color.NRGBA {
	group := slices.Index(r.Groups, r.Specimens[specimen].Group)
	if group < 0 && len(r.Groups) > 0 {
		return view.Neutral
	}
	return chart.CurveColour(max(group, 0))
}

// Census says how many specimens there are of each status.
func Census(r *study.Results) string {
	var parts []string
	for _, status := range []atlas.Status{atlas.Whole, atlas.Fragment, atlas.Stranger, atlas.Broken, atlas.Pending} {
		if count := r.Count(status); count > 1 && (status == atlas.Fragment || status == atlas.Stranger) {
			parts = append(parts, fmt.Sprintf("%d %ss", count, status))
		} else if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, status))
		}
	}
	return fmt.Sprintf("%d shapes: %s", len(r.Specimens), strings.Join(parts, ", "))
}

// Figures returns what has been measured on a specimen.
func Figures(r *study.Results, landmarks *study.Landmarks, specimen int) (figures []view.Figure) {
	fit, placement := &r.Atlas.Fits[specimen], r.Placement(specimen)
	if fit.Points == nil {
		return nil
	}
	add := func(label, format string, value float64) {
		if !math.IsNaN(value) {
			figures = append(figures, view.Figure{Label: label, Value: fmt.Sprintf(format, value)})
		}
	}
	add("Scatter of its ways", "%.2f%%", 100*fit.MeanScatter)
	add("Confidence", "%.2f", fit.MeanConfidence)
	add("Distance from the mean", "%.3g", placement.Distance)
	add("Centroid size", "%.5g", placement.CentroidSize)
	if fit.Status == atlas.Fragment {
		add("Missing", "%.0f%%", 100*fit.Missing)
	}
	if len(landmarks.List) > 0 {
		figures = append(figures, view.Figure{Label: "Doubtful landmarks", Value: fmt.Sprintf("%d of %d", landmarks.Doubtful(specimen), len(landmarks.List))})
	}
	return figures
}

// Ways says by which shapes the mesh has come to a specimen, or is empty.
func Ways(r *study.Results, specimen int) string {
	var agreed, rejected []string
	for _, way := range r.Atlas.Fits[specimen].Ways {
		if way.IsRejected {
			rejected = append(rejected, way.Via)
		} else {
			agreed = append(agreed, way.Via)
		}
	}
	words := ""
	if agreed != nil {
		words = "Laid by way of " + strings.Join(agreed, ", ") + "."
	}
	if rejected != nil {
		words += " Outvoted: " + strings.Join(rejected, ", ") + "."
	}
	return words
}

// Caption says what is on the stage.
func (v *Viewer) Caption() string {
	switch page, pages := v.Page(); {
	case v.Show == Gallery && pages > 1:
		return fmt.Sprintf("The atlas's mesh on each shape, page %d of %d", page+1, pages)
	case v.Show == Gallery:
		return "The atlas's mesh on each shape"
	case v.Show == Mean && !v.IsDeformed():
		return fmt.Sprintf("The mean of %d shapes", len(v.Model.Members))
	case v.Show == Mean:
		var moves []string
		for mode := range v.Scores {
			if v.Scores[mode] != 0 {
				moves = append(moves, fmt.Sprintf("%+.1f SD on mode %d", v.Score(mode), mode+1))
			}
		}
		return "The mean, moved by " + strings.Join(moves, ", ")
	}
	words := v.Specimens[v.Current].Name
	if v.Atlas.Fits[v.Current].Mirrored {
		words += ", mirrored"
	}
	if v.CanShow(v.Current) && v.ownOnStage() == nil {
		words = "The atlas's mesh on " + words
	}
	if reason := v.Reason(v.Current); reason != "" {
		words += ". " + reason
	}
	return words
}
