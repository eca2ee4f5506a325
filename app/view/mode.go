package view

import (
	"slices"

	"kedge/app/session"
)

// LengthUnit is what errors and differences are measured in.
const LengthUnit = "% of sqrt(area)"

// Mode returns the mode on show: the chosen one, or Colours while that has nothing to show.
func (v *Viewer) Mode() session.Mode {
	if mode := v.Session.View.Mode; v.Unavailable(mode) == "" {
		return mode
	}
	return session.Colours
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

// Unavailable says why a mode has nothing to show, or returns "".
func (v *Viewer) Unavailable(mode session.Mode) string { return v.quantities[mode].unavailable() }

// Range returns the ends of the colour bar. They never depend on the step, so that steps compare.
func (v *Viewer) Range() session.Range { return v.rangeOf(v.Mode()) }

func (v *Viewer) rangeOf(mode session.Mode) session.Range {
	if fixed, ok := v.Session.View.Ranges[mode]; ok {
		return fixed
	}
	return kindOf(mode).span
}
