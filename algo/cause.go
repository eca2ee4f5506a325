package algo

// Cause is a reason to doubt a map.
type Cause string

// The causes.
const (
	// CauseMirror: the source's mirror image fits clearly better.
	CauseMirror Cause = "mirror"
	// CauseUnits: in a partial match, the source fits better at another size.
	CauseUnits Cause = "units"
	// CausePartial: one shape seems to lack parts of the other, and the match was not partial.
	CausePartial Cause = "partial"
	// CauseGlue: limbs that touch are fused, and the map is unsure round them.
	CauseGlue Cause = "glue"
	// CauseSymmetry: another way round fits about as well, or better.
	CauseSymmetry Cause = "symmetry"
	// CauseDifferent: nothing fits well.
	CauseDifferent Cause = "different"
)

// Explanation returns a clause that says what may be wrong, with no capital and no full stop.
func (c Cause) Explanation() string {
	switch c {
	case CauseMirror:
		return "one shape seems to be the mirror image of the other"
	case CauseUnits:
		return "the shapes seem to differ in units or in size"
	case CausePartial:
		return "one shape seems to lack parts of the other"
	case CauseGlue:
		return "limbs that touch seem to be fused"
	case CauseSymmetry:
		return "another way round fits about as well, or better"
	case CauseDifferent:
		return "the shapes may be of different things"
	}
	return ""
}

// Warning returns the sentence that Result.Warnings has for a doubt with this cause.
func (c Cause) Warning() string { return "This map is doubtful: " + c.Explanation() + "." }

// Remedy returns the options with which to match again. It reports false if only landmarks can help.
func (c Cause) Remedy(options Options) (_ Options, found bool) {
	switch c {
	case CauseMirror:
		options.Mirror, options.Hypothesis = MirrorAuto, 0
	case CauseUnits:
		options.Scale, options.AutoScale, options.Hypothesis = 0, true, 0
	case CausePartial:
		options.Partial, options.Scale, options.AutoScale, options.Hypothesis = true, 0, true, 0
	case CauseSymmetry: // to the runner-up, or back from one
		options.Hypothesis = 1 - min(options.Hypothesis, 1)
	case CauseGlue, CauseDifferent:
		return options, false
	}
	return options, c != ""
}

// Remedy is that of the result's cause, or the options with Colours if those may help.
func (r *Result) Remedy(options Options) (_ Options, found bool) {
	if r.ColoursMayHelp && !options.Colours {
		options.Colours = true
		return options, true
	}
	return r.Cause.Remedy(options)
}
