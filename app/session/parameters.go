package session

import (
	"fmt"
	"strconv"
	"strings"

	"kedge/algo"
)

// Parameter describes a tunable field of [algo.Options], for the command line's
// flags and the window's Advanced panel alike. Exactly one accessor is set.
type Parameter struct {
	Flag, Label, Help string

	Int   func(*algo.Options) *int
	Float func(*algo.Options) *float64
	Bool  func(*algo.Options) *bool
}

// Parameters lists the numeric parameters and the stage switches. The preset,
// Partial, Points, landmarks, the initial map and the hypothesis have controls
// and flags of their own.
var Parameters = []Parameter{
	{
		Flag: "rounds", Label: "Rounds", Help: "most rounds of anchor growth",
		Int: func(o *algo.Options) *int { return &o.Rounds },
	},
	{
		Flag: "first-tolerance", Label: "First tolerance", Help: "most local distortion of an anchor when growth begins",
		Float: func(o *algo.Options) *float64 { return &o.FirstTolerance },
	},
	{
		Flag: "last-tolerance", Label: "Last tolerance", Help: "most local distortion of an anchor when growth ends",
		Float: func(o *algo.Options) *float64 { return &o.LastTolerance },
	},
	{
		Flag: "test-ring", Label: "Test ring", Help: "neighbourhood, in edges, over which distortion is measured",
		Int: func(o *algo.Options) *int { return &o.TestRing },
	},
	{
		Flag: "candidate-ring", Label: "Candidate ring", Help: "neighbourhood of an anchor, in edges, that gives candidates",
		Int: func(o *algo.Options) *int { return &o.CandidateRing },
	},
	{
		Flag: "solver-steps", Label: "Solver steps", Help: "projected gradient steps in a round",
		Int: func(o *algo.Options) *int { return &o.SolverSteps },
	},
	{
		Flag: "mass-weight", Label: "Mass weight", Help: "weight of the mass term against the stiffness term",
		Float: func(o *algo.Options) *float64 { return &o.MassWeight },
	},
	{
		Flag: "shot-radius", Label: "SHOT radius", Help: "support of the SHOT descriptor on a shape of unit area",
		Float: func(o *algo.Options) *float64 { return &o.SHOTRadius },
	},
	{
		Flag: "eigenfunctions", Label: "Eigenfunctions", Help: "size of the basis of the paper preset's heat kernel",
		Int: func(o *algo.Options) *int { return &o.Eigenfunctions },
	},
	{
		Flag: "heat-time", Label: "Heat time", Help: "diffusion time of that kernel, times the last eigenvalue",
		Float: func(o *algo.Options) *float64 { return &o.HeatTime },
	},
	{
		Flag: "skip-global-seed", Label: "Skip the global seed", Help: "seed from SHOT descriptors alone",
		Bool: func(o *algo.Options) *bool { return &o.SkipGlobalSeed },
	},
	{
		Flag: "skip-grow", Label: "Skip growth", Help: "leave out anchor growth",
		Bool: func(o *algo.Options) *bool { return &o.SkipGrow },
	},
	{
		Flag: "skip-complete", Label: "Skip completion", Help: "leave out completion from the anchors",
		Bool: func(o *algo.Options) *bool { return &o.SkipComplete },
	},
	{
		Flag: "skip-refine", Label: "Skip refinement", Help: "leave out the final alignment",
		Bool: func(o *algo.Options) *bool { return &o.SkipRefine },
	},
}

// Text returns the parameter's value in options, or "" if it is left to the preset.
func (p Parameter) Text(options algo.Options) string {
	switch {
	case p.Int != nil && *p.Int(&options) != 0:
		return strconv.Itoa(*p.Int(&options))
	case p.Float != nil && *p.Float(&options) != 0:
		return strconv.FormatFloat(*p.Float(&options), 'g', -1, 64)
	case p.Bool != nil && *p.Bool(&options):
		return "true"
	}
	return ""
}

// Set is the inverse of Text. It leaves options alone if the text is not a valid value.
func (p Parameter) Set(options *algo.Options, text string) error {
	if text = strings.TrimSpace(text); text == "" {
		text = "0"
	}
	changed := *options
	var (
		err  error
		kind string
	)
	switch {
	case p.Int != nil:
		kind = "a whole number"
		*p.Int(&changed), err = strconv.Atoi(text)
	case p.Float != nil:
		kind = "a number"
		*p.Float(&changed), err = strconv.ParseFloat(text, 64)
	default:
		kind = "true or false"
		*p.Bool(&changed), err = strconv.ParseBool(text)
	}
	if err != nil {
		return fmt.Errorf("%s: %q is not %s", p.Label, text, kind)
	}
	if err := changed.Validate(); err != nil {
		return err
	}
	*options = changed
	return nil
}

// SetPreset changes the preset. Parameters that held the old preset's values take the new one's.
func SetPreset(options *algo.Options, preset algo.Preset) {
	old := algo.Defaults(options.Preset)
	for _, p := range Parameters {
		if p.Text(*options) == p.Text(old) {
			_ = p.Set(options, "") // which is always valid
		}
	}
	options.Preset = preset
}
