package view

import (
	"image/color"
	"slices"

	"kedge/app/session"
	"kedge/render/scene"
)

// LengthUnit is what errors and differences are measured in.
const LengthUnit = "% of sqrt(area)"

// modeInfo describes a mode; span is zero unless it shows a number.
type modeInfo struct {
	name, title string
	span        session.Range
}

var modes = map[session.Mode]modeInfo{
	session.Colours:    {name: "Colours"},
	session.Checker:    {name: "Checker"},
	session.OwnColours: {name: "Own colours"},
	session.Anchors:    {name: "Anchors"},
	session.Distortion: {"Distortion", "Local distortion", session.Range{High: 1.5}},
	session.Confidence: {"Confidence", "Confidence of the final map", session.Range{High: 1}},
	session.Error:      {"Error", "Geodesic error, " + LengthUnit, session.Range{High: 10}},
	session.Overlay:    {name: "Overlay"},
	session.Coverage:   {name: "Coverage"},
	session.Difference: {"Compare", "Distance between the maps, " + LengthUnit, session.Range{High: 10}},
}

// ModeName returns a mode's name for display.
func ModeName(mode session.Mode) string { return modes[mode].name }

// IsScalar reports whether a mode shows a number through a colour map.
func IsScalar(mode session.Mode) bool { return modes[mode].span != session.Range{} }

// Unavailable says why a mode has nothing to show, or returns "".
func (v *Viewer) Unavailable(mode session.Mode) string {
	step := v.Step()
	switch {
	case mode == session.Colours || mode == session.Checker:
		return ""
	case mode == session.OwnColours:
		if v.coat(session.Source) == nil && !v.hasTable() && !v.Subjects[session.Target].HasTexture() {
			return "the source's file has no vertex colours and no texture"
		}
	case step == nil:
		return "there is no map yet"
	case mode == session.Anchors && step.Anchors == nil:
		return "only a match made by Kedge has anchors"
	case mode == session.Distortion && step.Distortion == nil:
		return "the distortion of this map was not measured"
	case mode == session.Confidence && (v.Result() == nil || v.Result().Confidence == nil):
		return "only a finished match has a confidence"
	case mode == session.Error && v.Session.Truth == nil:
		return "no truth is loaded"
	case mode == session.Difference && len(v.Session.Runs) == 1 && len(v.Session.Run().Steps) == 1:
		return "there is no second map or step to compare with"
	}
	return ""
}

// Mode returns the mode on show: the chosen one, or Colours while that has nothing to show.
func (v *Viewer) Mode() session.Mode {
	if mode := v.Session.View.Mode; v.Unavailable(mode) == "" {
		return mode
	}
	return session.Colours
}

// Range returns the ends of the colour bar. They never depend on the step, so that steps compare.
func (v *Viewer) Range() session.Range {
	if fixed, ok := v.Session.View.Ranges[v.Mode()]; ok {
		return fixed
	}
	return modes[v.Mode()].span
}

// FitRange fixes the range to all but the extremes of the values on show.
func (v *Viewer) FitRange() {
	values := slices.DeleteFunc(slices.Clone(v.values(v.Mode())), func(x float32) bool { return !isFinite(x) })
	if len(values) == 0 {
		return
	}
	slices.Sort(values)
	trim := len(values) / 100
	for _, cut := range []int{trim, 0} {
		fitted := session.Range{Low: twoDigits(values[cut]), High: twoDigits(values[len(values)-1-cut])}
		if fitted.Validate() == nil {
			v.Session.View.SetRange(v.Mode(), fitted)
			return
		}
	}
}

// colormap runs from light for good to dark for bad, unless the user reverses it.
func (v *Viewer) colormap() scene.Colormap {
	highIsGood := v.Mode() == session.Confidence
	return scene.ColormapNamed(v.Session.View.Colormap, v.Session.View.Reversed == highIsGood)
}

// Swatch names a colour.
type Swatch struct {
	Color color.NRGBA
	Label string
}

// Legend explains the colours on show. It may be empty.
type Legend struct {
	Title string
	// Bar is nil unless the colours stand for numbers, which run over Range.
	Bar      *scene.Colormap
	Range    session.Range
	Swatches []Swatch
}

// Legend returns the legend of the mode on show.
func (v *Viewer) Legend() Legend {
	legend := v.paint().legend
	legend.Swatches = v.paint().swatches
	if mode := v.Mode(); IsScalar(mode) {
		bar := v.colormap()
		legend.Title, legend.Bar, legend.Range = modes[mode].title, &bar, v.Range()
		legend.Swatches = []Swatch{{Neutral, "no value"}}
	}
	if s := v.sparseTruth(); s != nil {
		legend.Swatches[0].Label = "far from the " + Count(len(s.known)) + " samples"
	}
	if v.Mode() == session.Overlay {
		legend.Swatches = []Swatch{{Neutral, "ghosted: outside the match"}}
	} else {
		legend.Swatches = slices.Concat(legend.Swatches, v.asideSwatch())
	}
	return legend
}
